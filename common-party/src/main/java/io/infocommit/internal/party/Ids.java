package io.infocommit.internal.party;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.protocol.Parts;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The ids of pins, commitments and stored files: 128 random bits, in hex. For a split, users see its parts' ids as one. */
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

    /** One id, or those of a split's three parts, joined by dots. */
    public static List<String> parts(String kind, String joined) {
        List<String> ids = List.of(joined.split("\\.", Parts.COUNT + 1));
        return (ids.size() == Parts.COUNT ? ids : List.of(joined))
                .stream().map(id -> check(kind, id)).toList();
    }

    /** The same, where there must be so many. */
    public static List<String> parts(String kind, String joined, int count) {
        List<String> ids = parts(kind, joined);
        if (ids.size() != count) {
            throw new BadInputException(
                    count == 1
                            ? "With one initializer, the id of a " + kind + " is 32 of 0-9 a-f, with no dots."
                            : "With three initializers, the id of a " + kind + " is their three ids, joined by dots.");
        }
        return ids;
    }

    public static String join(Stream<String> ids) {
        return ids.collect(Collectors.joining("."));
    }
}
