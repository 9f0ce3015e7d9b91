package io.infocommit.scheme;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.remedy.Wording;
import java.math.BigInteger;
import java.util.function.Supplier;

/** Turns a caller's arguments into the core's values, and the core's refusals into the JDK's exception. */
final class Arguments {
    private static final Wording WORDING = new Wording(Arguments.class);

    private Arguments() {}

    static <T> T parse(Supplier<T> parser) {
        try {
            return parser.get();
        } catch (BadInputException e) {
            throw new IllegalArgumentException(WORDING.explain(e.getMessage(), e.fixes()));
        }
    }

    /** The number may be a secret, so a refusal names it by {@code what}, and does not quote it. */
    static Element element(Field field, BigInteger n, Supplier<String> what) {
        BigInteger q = field.modulus();
        if (n.abs().compareTo(q) >= 0) {
            throw new IllegalArgumentException(what.get() + " is not in the field: its size must be below q = " + q
                    + ". Reduce it modulo q first.");
        }
        return field.element(n.mod(q));
    }
}
