package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.util.Arrays;
import java.util.Locale;

/** The values of {@code --format}. */
public enum Format {
    TEXT,
    NPY,
    BYTES,
    EIP4844;

    public static Format parse(String spelling) {
        return Arrays.stream(values())
                .filter(format -> format.name().equalsIgnoreCase(spelling))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "There is no format " + Printable.quoted(spelling) + ". Use text, npy, bytes or eip4844."));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
