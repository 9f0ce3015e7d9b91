package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.protocol.encoding.Description;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A sum of terms in one variable, as people, SymPy, PARI, Sage and LaTeX write it. Like terms add. */
final class ExpressionReader {
    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private static final String NUMBER = "0[xX]\\p{XDigit}++|(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?";

    private static final Pattern OPENING = Text.pattern("(?:Pure)?Poly\\(|\\$++");
    private static final Pattern PLUS = Text.pattern("\\+");
    private static final Pattern MINUS = Text.pattern("-|−|–");
    private static final Pattern TIMES = Text.pattern("\\*(?!\\*)|·|⋅|×|\\\\cdot|\\\\times");
    private static final Pattern COEFFICIENT = Text.pattern(
            "(" + NUMBER + ")|\\( *+((?:-|−)?(?:" + NUMBER + ")) *+\\)|Mod\\(\\s*+(-?\\d++)\\s*+,\\s*+(\\d++)\\s*+\\)");

    /** ASCII, or one Greek letter. */
    private static final Pattern VARIABLE = Text.pattern("(?!mod\\b)(?:[A-Za-z_]\\w*+|[\\xce\\xcf][\\x80-\\xbf])");

    private static final Pattern POWER =
            Text.pattern("(?:\\^|\\*\\*) *+(?:(\\d++)|\\{ *+(\\d++) *+}|\\( *+(\\d++) *+\\))" + "|((?:"
                    + String.join("|", SUPERSCRIPTS.split("")) + "){1,20})");
    private static final Pattern SYMPY_END = Text.pattern(",\\s*+([^,\\s()]++)\\s*+(?:,\\s*+(?:modulus=(\\d++)"
            + "|domain='?(?:(?:GF|FF)\\((\\d++)\\)|ZZ|QQ|RR)'?))?\\s*+\\)");
    private static final Pattern MODULUS = Text.pattern("\\(mod\\s++(\\w++)\\)|mod\\s++(\\w++)");
    private static final Pattern TERMINATOR = Text.pattern("\\$++|;");
    private static final Pattern ALONE = Text.pattern("[^\\r\\n]*+\\s*+(?:\\z|#|```)");
    private static final Pattern CONTINUED =
            Text.pattern("[^\\r\\n]*?[-+*][ \\t]*+[\\r\\n]|[^\\r\\n]*+\\s*+(?:[-+]|−)");

    private static final Pattern NOT_VARIABLES = Pattern.compile(
            "Mod\\([^)]*\\)?|\\(?\\bmod \\w+\\)?|\\\\cdot|\\\\times|(?<![\\p{L}\\w])(?:" + NUMBER + ")");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\w]*");
    private static final Pattern OPERATOR = Pattern.compile("[*^+" + SUPERSCRIPTS + "]");
    private static final Pattern CELL_DELIMITER = Pattern.compile(",|[;\\t|].");
    private static final Pattern DIFFERENCE = Pattern.compile("[^-−–\\s]\\s*[-−–]");
    private static final Pattern LINEAR_TERM = Pattern.compile("[-−]?\\s*(?!0[xX])[\\d.]* ?[xX]");

    private final Text text;
    private final Reading reading;
    private final Numeral coefficient;
    private String variable = "";

    ExpressionReader(Text text, Reading reading) {
        this.text = text;
        this.reading = reading;
        coefficient = reading.newNumeral();
    }

    /** A lone word or a number with a unit is no expression, and nor is a heading with a hyphen above a list. */
    static boolean starts(Text text, boolean underTitle) {
        String line = text.restOfLine().replaceFirst("#.*", "").strip();
        if (line.startsWith("Poly(") || line.startsWith("PurePoly(")) {
            return true;
        }
        String rest = NOT_VARIABLES.matcher(line).replaceAll("0");
        long names =
                NAME.matcher(rest).results().map(MatchResult::group).distinct().count();
        if (names == 0 || CELL_DELIMITER.matcher(rest).find()) {
            return false;
        }
        // Under a header, "x -7" is a table's row.
        if (underTitle && !hasOperator(rest)) {
            return false;
        }
        boolean arithmetic =
                hasOperator(rest) || (names == 1 && DIFFERENCE.matcher(rest).find());
        return text.sees(ALONE)
                ? arithmetic || LINEAR_TERM.matcher(line).matches()
                : arithmetic && names == 1 && text.sees(CONTINUED);
    }

    static boolean hasOperator(String line) {
        return OPERATOR.matcher(line).find();
    }

    void read() {
        reading.foundPolynomial("an expression");
        reading.requireNoColumn();
        reading.foundDegrees();
        boolean sympy =
                text.take(OPENING).filter(match -> match.group().endsWith("(")).isPresent();
        boolean negative = skip(MINUS);
        if (!negative) {
            skip(PLUS);
        }
        readTerm(negative);
        while ((negative = skip(MINUS)) || skip(PLUS)) {
            readTerm(negative ^ skip(MINUS));
        }
        if (sympy) {
            var end = take(SYMPY_END).orElseThrow(this::unexpected);
            useVariable(Text.decode(end.group(1)));
            firstGroup(end, 2).ifPresent(modulus -> reading.foundField(modulus, text.line()));
        }
        take(MODULUS)
                .flatMap(match -> firstGroup(match, 1))
                .ifPresent(modulus -> reading.foundField(modulus, text.line()));
        skip(TERMINATOR);
        if (text.skipBlanks() != Text.END) {
            throw unexpected();
        }
        reading.foundForm(variable.isEmpty() ? "an expression" : "an expression in " + Printable.quoted(variable));
    }

    /** At most one number, and powers of the variable. A product needs no sign between a number and the variable. */
    private void readTerm(boolean negative) {
        boolean hasCoefficient = false;
        long degree = 0;
        do {
            if (!hasCoefficient && readCoefficient()) {
                hasCoefficient = true;
                long line = text.line();
                text.skipBlanks();
                if (text.line() == line && text.sees(VARIABLE)) {
                    degree += readPower(true);
                }
            } else {
                degree += readPower(false);
            }
            if (degree >= Description.MAX_COEFFICIENTS) {
                throw degreeTooHigh(Long.toString(degree));
            }
        } while (skip(TIMES));
        if (!hasCoefficient) {
            coefficient.read("1", text.line());
        }
        if (negative) {
            coefficient.negate();
        }
        reading.entries().add(degree, coefficient);
    }

    private boolean readCoefficient() {
        var match = take(COEFFICIENT).orElse(null);
        if (match == null) {
            return false;
        }
        if (match.group(4) != null) {
            reading.foundField(match.group(4), text.line());
        }
        coefficient.read(Text.decode(firstGroup(match, 1).orElseThrow()), text.line());
        return true;
    }

    private long readPower(boolean afterNumber) {
        String name = Text.decode(take(VARIABLE).orElseThrow(this::unexpected).group());
        if (afterNumber && name.matches("\\p{L}\\d+")) {
            throw text.refuse(
                    Printable.quoted(name) + " may be a power that lost its ^. Write ^ before a degree, or * before"
                            + " a variable of that name.");
        }
        useVariable(name);
        var power = take(POWER)
                .flatMap(match -> firstGroup(match, 1))
                .map(Text::decode)
                .orElse("1");
        long degree = 0;
        for (int i = 0; i < power.length(); i++) {
            char digit = power.charAt(i);
            degree = 10 * degree + (digit <= '9' ? digit - '0' : SUPERSCRIPTS.indexOf(digit));
            if (degree >= Description.MAX_COEFFICIENTS) {
                throw degreeTooHigh(power);
            }
        }
        return degree;
    }

    private void useVariable(String name) {
        if (Spelling.isMissing(name)) {
            throw text.refuse(Printable.quoted(name) + " " + Spelling.fault(name));
        }
        if (!variable.isEmpty() && !variable.equals(name)) {
            throw text.refuse(Printable.quoted(name) + " would be a second variable beside "
                    + Printable.quoted(variable) + ". An expression has one, and numbers for its coefficients.");
        }
        variable = name;
    }

    private Optional<MatchResult> take(Pattern pattern) {
        text.skipBlanks();
        return text.take(pattern);
    }

    private boolean skip(Pattern pattern) {
        return take(pattern).isPresent();
    }

    private static Optional<String> firstGroup(MatchResult match, int from) {
        return IntStream.rangeClosed(from, match.groupCount())
                .mapToObj(match::group)
                .filter(Objects::nonNull)
                .findFirst();
    }

    private BadInputException degreeTooHigh(String degree) {
        return text.refuse("the degree " + Printable.quoted(degree) + " is past the limit of 2^32 - 1.");
    }

    private BadInputException unexpected() {
        int next = text.skipBlanks();
        if (next == Text.END) {
            return text.refuse("the expression stops short. Check that the file is complete.");
        }
        String fix = next == '/'
                ? " makes a fraction. Scale the coefficients to integers first, or write decimals and give --decimals P."
                : " is not understood here. Expand the expression to a sum of terms such as 5*x^2.";
        return text.refuse(Printable.quoted(text.restOfLine()) + fix);
    }
}
