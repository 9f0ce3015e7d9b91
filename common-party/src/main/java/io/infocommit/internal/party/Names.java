package io.infocommit.internal.party;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.util.regex.Pattern;

/** The one rule for names of parties and polynomials. A name that passes is safe in a path, a log and a terminal. */
public final class Names {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

    private Names() {}

    public static boolean isValid(String name) {
        return NAME.matcher(name).matches();
    }

    /** Returns {@code name}, or refuses it as a name for a {@code kind}. */
    public static String check(String kind, String name) {
        if (!isValid(name)) {
            throw new BadInputException(Printable.quoted(name) + " is not a valid " + kind
                    + " name. Use 1 to 64 of A-Z a-z 0-9 . _ -, starting with a letter or digit.");
        }
        return name;
    }
}
