package io.infocommit.internal.protocol;

import io.infocommit.internal.base.BadInputException;
import java.util.Locale;

/** How much of f a commitment hides. The levels differ only in the shape of H and B. */
public enum Privacy {
    /** H = A + (Y − Xˢ)·R + B. Within its budget, a verifier learns the values that it asks for and nothing else. */
    EXACT,
    /** H = A + B, the paper's §IV. m points reveal m² + c² elements. */
    PAPER,
    /** H = A, the paper's §III-A. */
    NONE;

    public static Privacy parse(String text) {
        for (Privacy privacy : values()) {
            if (privacy.toString().equalsIgnoreCase(text)) {
                return privacy;
            }
        }
        throw new BadInputException("The privacy level must be exact, paper or none.");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
