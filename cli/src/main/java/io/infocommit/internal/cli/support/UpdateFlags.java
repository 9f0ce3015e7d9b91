package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.encoding.Description;
import java.util.Optional;
import picocli.CommandLine.Option;

/** Whether an update inherits the input flags of the version before it. */
public final class UpdateFlags {
    @Option(
            names = Reading.FRESH,
            description = "Inherit no input flags from the current version. Only its field and decimals stay.")
    private boolean fresh;

    /** For a command that lacks the flag which makes it an update. */
    public void refuseWithout(String flag) {
        if (fresh) {
            throw new BadInputException(Reading.FRESH + " is for an update. Add " + flag + ", or leave it out.");
        }
    }

    /** {@code stored} is the reading that was stored with {@code current}, if any was. */
    public Successor successor(InputFlags input, Description current, Optional<String> stored) {
        return new Successor(
                input.given().with(Reading.FRESH, fresh),
                current,
                stored.map(Reading::parse).orElse(Reading.NONE));
    }

    /** The same, after a version that was pinned at its first use, and so from no file. */
    public Successor firstReading(InputFlags input, Description current) {
        return new Successor(input.given().with(Reading.FRESH, fresh), current, Successor.ofUnread(current));
    }
}
