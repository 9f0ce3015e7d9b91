package io.infocommit.internal.input.form;

import static io.infocommit.internal.input.source.Headings.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.number.NumberSyntax;
import io.infocommit.internal.protocol.encoding.Description;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A product of powers of named variables, as an expression or a table's label has it. */
public record Monomial(Map<String, Long> powers) {
    public static final Monomial ONE = new Monomial(Map.of());
    static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    /** {@code ^2}, {@code **2}, {@code ^{2}}, {@code ^(2)} or {@code ²}. */
    public static final Pattern EXPONENT = Pattern.compile(
            "(?:\\^|\\*\\*) *+(?:\\d++|\\{ *+\\d++ *+}|\\( *+\\d++ *+\\))|[" + SUPERSCRIPTS + "]{1,20}+");

    /** This times a power. {@code exponent} is an {@link #EXPONENT} or digits. */
    public Monomial times(String variable, String exponent, Function<String, BadInputException> refuse) {
        String digits = Normalizer.normalize(exponent, Normalizer.Form.NFKC).replaceAll("\\D", "");
        long power = (long) Math.min(Double.parseDouble(digits), Description.MAX_COEFFICIENTS);
        var product = new LinkedHashMap<>(powers);
        if (product.merge(variable, power, Long::sum) >= Description.MAX_COEFFICIENTS) {
            throw refuse.apply("an exponent is past the limit of 2^32 - 1.");
        }
        return new Monomial(product);
    }

    public long degree() {
        return powers.values().stream().reduce(0L, Long::sum);
    }

    /** Turns the terms of one file into degrees, and holds them all to one variable. */
    public static final class OneVariable {
        private String name = "";

        /** Empty until a term has had a variable. */
        public String name() {
            return name;
        }

        public long degree(Monomial term, Function<String, BadInputException> refuse) {
            for (String variable : term.powers().keySet()) {
                if (NumberSyntax.isMissing(variable)) {
                    throw refuse.apply(quoted(variable) + " " + NumberSyntax.fault(variable));
                } else if (!name.isEmpty() && !name.equals(variable)) {
                    String why = " would be a second variable beside " + quoted(name) + ". Keep only powers of one.";
                    throw refuse.apply(quoted(variable) + why);
                }
                name = variable;
            }
            return term.degree();
        }
    }
}
