package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.TextFlags;
import io.infocommit.internal.verifier.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "lookup",
        description = {
            "Prints each row key and its verified row, between tabs. It renews the key when it must.",
            "An absent row key prints alone, and the exit code is then 6. Absence is verified too."
        })
final class LookupCommand extends ClientFlags implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "NAME", description = "The table. First run `commit`.")
    private String name;

    @Parameters(
            index = "1..*",
            paramLabel = "KEY",
            description = "A row key. Case counts. One of several columns is a CSV record, such as USA,2000.")
    private List<String> typed = new ArrayList<>();

    @Option(
            names = "--keys",
            paramLabel = "FILE",
            description =
                    "More row keys, one on each line. With -, each line of standard input is answered as it arrives.")
    private @Nullable String keys;

    @Option(
            names = "--charset",
            paramLabel = "NAME",
            description = "The character set of --keys. Default: UTF-8, or for a file also UTF-16.")
    private @Nullable String charset;

    @Option(names = "--no-renew", description = "Never call the initializer: refuse where the key would be renewed.")
    private boolean noRenew;

    @Mixin
    private MaxAgeFlag maxAge;

    @Override
    public Integer call() {
        if (keys == null && (typed.isEmpty() || charset != null)) {
            throw new BadInputException(
                    typed.isEmpty()
                            ? "Give at least one row key, or --keys FILE."
                            : "--charset says how to read --keys FILE. Leave it out.");
        }
        var renewals = noRenew
                ? Settings.Renewals.NEVER
                : "-".equals(keys) ? Settings.Renewals.AHEAD : Settings.Renewals.AS_NEEDED;
        try (var client = open(renewals, maxAge, name)) {
            return new LookupPrinter(client, name, report)
                    .lookUpAll(
                            typed,
                            Optional.ofNullable(keys),
                            Optional.ofNullable(charset).map(TextFlags::charsetNamed));
        }
    }
}
