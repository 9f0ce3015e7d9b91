package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.folders.Prune;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.verifier.keys.UploadKey;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "prune",
        description = {
            "Keeps a folder's last puts, under their numbers, and frees the quota of the rest for good.",
            "It works at a full quota, and can be run again if it is interrupted."
        })
final class PruneCommand extends ClientFlags implements Runnable {
    @Parameters(paramLabel = "NAME", description = "The folder.")
    private String name;

    @Option(names = "--keep", required = true, paramLabel = "N", description = "How many of the last puts to keep.")
    private int keep;

    @Override
    public void run() {
        if (keep < 1) {
            throw new BadInputException(
                    "--keep must be at least 1. To keep nothing, use `infocommit verifier remove`.");
        }
        try (var client = open()) {
            Prune.Result result;
            try (var progress = Progress.of("Pruning")) {
                result = new Prune(client.storage(), party.data(Role.VERIFIER)).run(name, keep, progress);
            }
            UploadKey key = result.after();
            int dropped = result.before().puts().size() - key.puts().size();
            long freed = result.before().length() - key.length();
            boolean changed = dropped + result.deleted() + result.repacked() > 0;
            report.done(
                    String.format(
                            Locale.ROOT,
                            "'%s' keeps %s. Pruned %s and %s: deleted %s, and repacked %,d.",
                            name,
                            new UploadReport(key).range(),
                            Report.count(dropped, "put"),
                            Report.count(freed, "byte"),
                            Report.count(result.deleted(), "segment"),
                            result.repacked()),
                    Json.of("name", name)
                            .with("key_changed", changed)
                            .with("first_put", key.puts().getFirst().number())
                            .with("last_put", key.lastPut())
                            .with("pruned", dropped)
                            .with("bytes", freed)
                            .with("deleted", result.deleted())
                            .with("repacked", result.repacked()));
            if (changed) {
                report.say(UploadReport.copyAdvice(client.keys().named(name))
                        + " Older copies of the key may now restore nothing.");
            } else if (key.puts().getFirst().number() > 1) {
                // That prune may have been interrupted before it could say so.
                report.say("Copies of the key from before its last prune may restore nothing.");
            }
        }
    }
}
