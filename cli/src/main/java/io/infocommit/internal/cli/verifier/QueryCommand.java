package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.TextFlags;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "query",
        description = "Prints X, a tab and the verified value, for each point. It renews the key when it must.")
final class QueryCommand extends ClientFlags implements Runnable {
    @Parameters(index = "0", paramLabel = "NAME", description = "The polynomial. Get its key first, with `commit`.")
    private String name;

    @Parameters(
            index = "1..*",
            paramLabel = "X",
            description =
                    "A point, in decimal or 0x hex; -n means q - n. For a table, an index. For features, NAME=VALUE,NAME=VALUE.")
    private List<String> typed = new ArrayList<>();

    @Mixin
    private QueryFlags flags;

    @Mixin
    private MaxAgeFlag maxAge;

    @Mixin
    private TextFlags pointsText;

    @Override
    public void run() {
        if (typed.isEmpty() && !flags.hasPoints()) {
            throw new BadInputException("Give at least one point, or --points FILE.");
        }
        try (var client = open(flags.renewals(), maxAge, name)) {
            new QueryPrinter(client, name, flags, report).askAll(typed, pointsText.options());
        }
    }
}
