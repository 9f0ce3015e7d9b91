package io.infocommit.internal.party;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Entropy;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** The ids of pins, commitments and stored files: 128 random bits, in hex. */
public final class Ids {
    private static final Pattern ID = Pattern.compile("[0-9a-f]{32}");

    private Ids() {}

    public static String draw() {
        return draw(Entropy.system());
    }

    public static String draw(Entropy entropy) {
        return HexFormat.of().formatHex(entropy.bytes(16));
    }

    /** Returns {@code id}, or refuses it as the id of a {@code kind}. */
    public static String check(String kind, String id) {
        if (!ID.matcher(id).matches()) {
            throw new BadInputException(
                    Printable.quoted(id) + " is not the id of a " + kind + ", which is 32 of 0-9 a-f.");
        }
        return id;
    }
}
