package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.verifier.client.Client;
import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "audit", description = "Asks at random points: can the prover still obtain all of the data?")
final class AuditCommand extends ClientFlags implements Callable<Integer> {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The polynomial, archive or folder.")
    private @Nullable String name;

    @Option(
            names = "--all",
            description = "Every archive and folder at `none` that you hold a key for. It exits with 3 if any fails.")
    private boolean all;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description =
                    "The number of points, for each segment of a folder. Default: enough for the key's soundness.")
    private @Nullable Integer rounds;

    @Override
    public Integer call() throws IOException {
        if (all == (name != null)) {
            throw new BadInputException("Give either a NAME or --all.");
        }
        try (var client = open()) {
            if (name == null) {
                auditAll(client);
            } else {
                try {
                    audit(client, name);
                } catch (Failure | BadInputException e) {
                    if (report.isJson()) {
                        failed(name, Failure.of(e));
                    }
                    throw e;
                }
            }
        }
        return 0;
    }

    private void auditAll(Client client) throws IOException {
        if (rounds != null) {
            Setting.ROUNDS.requireWithin(rounds, 1, Client.MOST_ROUNDS);
        }
        List<String> names =
                keys().names().stream().filter(client.storage()::mayHoldData).toList();
        if (names.isEmpty()) {
            throw new Failure(
                    Reason.NO_KEY,
                    party.data(Role.VERIFIER)
                            + " has no key for an archive or a folder, so nothing was audited. Check --data.");
        }
        int failures = 0;
        for (String one : names) {
            try {
                audit(client, one);
            } catch (Failure | BadInputException e) {
                failed(one, Failure.of(e));
                failures++;
            }
        }
        if (failures > 0) {
            throw new Failure(
                    Reason.WRONG_ANSWER, failures + " of " + Report.count(names.size(), "audit") + " failed.");
        }
    }

    private void audit(Client client, String one) {
        int passed;
        try (var progress = Progress.of("Auditing")) {
            passed = client.audit(one, rounds == null ? OptionalInt.empty() : OptionalInt.of(rounds), progress);
        }
        report.result(
                "'" + one + "' passed its audit, at " + Report.count(passed, "random point") + ".",
                Json.of("name", one).with("passed", true).with("rounds", passed));
    }

    private void failed(String one, Failure failure) {
        String error = Report.explain(failure);
        report.result(
                "'" + one + "' failed its audit: " + Printable.of(error),
                Json.of("name", one)
                        .with("passed", false)
                        .with("reason", failure.reason())
                        .with("error", error)
                        .with("code", failure.exitCode()));
    }
}
