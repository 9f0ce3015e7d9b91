package io.infocommit.internal.input.form;

import static io.infocommit.internal.input.source.Headings.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.TextCursor;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A sum of terms, as people, SymPy, PARI, Sage and LaTeX write it. Like terms add. */
public final class ExpressionReader {
    private static final String NUMBER =
            "0[xX]\\p{XDigit}++|(?:\\d++(?:,\\d++|\\.?+\\d*+)|\\.\\d++)(?:[eE][-+]?\\d++)?";

    private static final Pattern POLY = Pattern.compile("(?:Pure)?Poly\\(");
    private static final Pattern SIGN = Pattern.compile("[-−–+]");
    private static final Pattern MINUS = Pattern.compile("[-−–]");
    private static final Pattern TIMES = Pattern.compile("\\*(?!\\*)|[·⋅×]|\\\\cdot|\\\\times");
    private static final Pattern COEFFICIENT = Pattern.compile(
            "(" + NUMBER + ")|\\( *+([-−]?(?:" + NUMBER + ")) *+\\)|Mod\\(\\s*+(-?\\d++)\\s*+,\\s*+(\\d++)\\s*+\\)");
    private static final Pattern VARIABLE = Pattern.compile("(?!mod\\b)(?:[A-Za-z_]\\w*+|\\p{InGreek})");
    private static final Pattern LOST_CARET = Pattern.compile("\\p{L}\\d+");

    /** The end of SymPy's Poly, whose variable is group 1, or of the galois package's. */
    private static final Pattern POLY_END =
            Pattern.compile(",\\s*+(?:GF\\((\\d++)\\)|([^,\\s()]++)\\s*+(?:,\\s*+(?:modulus=(\\d++)"
                    + "|domain='?(?:(?:GF|FF)\\((\\d++)\\)|ZZ|QQ|RR)'?))?)\\s*+\\)");

    private static final Pattern ENDING =
            Pattern.compile("(?:\\(mod\\s++(\\w++)\\)|mod\\s++(\\w++))?\\s*+(?:\\$++|;)?");

    /** Nothing follows the line, or only one such as a trendline's {@code R² = 0.99}. */
    private static final Pattern ALONE =
            Pattern.compile("[^\\r\\n]*+\\s*+(?:R\\S{1,2} ?= ?[\\d.,]++\\s*+)?(?:\\z|#|```)");

    private static final Pattern CONTINUED = Pattern.compile("[^\\r\\n]*?[-+*][ \\t]*+[\\r\\n]|[^\\r\\n]*+\\s*+[-+−]");

    private static final Pattern NOT_VARIABLES =
            Pattern.compile("Mod\\([^)]*\\)?|\\(?\\bmod \\w+\\)?|\\\\cdot|\\\\times"
                    + "|(?<=\\^|\\*\\*)\\d++|(?<![\\p{L}\\w])(?:" + NUMBER + ")");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\w]*");
    private static final Pattern OPERATOR = Pattern.compile("[*^+" + Monomial.SUPERSCRIPTS + "]");
    private static final String CELLS = "(?s).*(,|[;\\t|].).*";
    private static final String DIFFERENCE = "(?s).*[^-−–\\s]\\s*[-−–].*";
    private static final String LINEAR_TERM = "[-−]?\\s*(?!0[xX])[\\d.,]* ?[xX]";

    private final TextCursor text;
    private final ReadContext context;
    private final Numeral coefficient;
    private final Monomial.OneVariable variable = new Monomial.OneVariable();
    private boolean sawExponent;

    public ExpressionReader(TextCursor text, ReadContext context) {
        this.text = text;
        this.context = context;
        coefficient = Numeral.in(context.file());
    }

    /** A lone word or a number with a unit is no expression, and nor is a heading with a hyphen above a list. */
    public static boolean starts(TextCursor text, boolean underTitle) {
        String line = text.restOfLine().replaceFirst("#.*", "").strip();

        String rest = NOT_VARIABLES.matcher(line).replaceAll("0");
        var words = NAME.matcher(rest).results();
        long names = words.map(MatchResult::group).distinct().count();
        // Under a header, "x -7" is a table's row.
        if (names == 0 || rest.matches(CELLS) || (underTitle && !hasOperator(rest)) || text.sees(POLY)) {
            return text.sees(POLY);
        }
        boolean arithmetic = hasOperator(rest) || (names == 1 && rest.matches(DIFFERENCE));
        boolean alone = text.sees(ALONE);
        return arithmetic ? alone || (names == 1 && text.sees(CONTINUED)) : alone && line.matches(LINEAR_TERM);
    }

    public static boolean hasOperator(String line) {
        return OPERATOR.matcher(line).find();
    }

    /** Reads terms in one variable, by their degrees. */
    public void read() {
        readTerms((term, number) -> context.sink().accept(number, variable.degree(term, text::refuse)));
    }

    /** Reads terms in any variables. */
    public void readTerms(BiConsumer<Monomial, Numeral> terms) {
        var findings = context.findings();
        findings.foundPolynomial("an expression");
        findings.heedsOnly(Findings.FLAGS_OF_A_LIST);
        findings.foundDegrees();
        boolean inPoly = take(Pattern.compile(POLY + "|\\$++")).orElse("").endsWith("(");
        readTerm(terms, !take(SIGN).orElse("+").equals("+"));
        for (var sign = take(SIGN); sign.isPresent(); sign = take(SIGN)) {
            readTerm(terms, sign.orElseThrow().equals("+") == take(MINUS).isPresent());
        }
        if (inPoly) {
            var end = text.take(POLY_END).orElseThrow(this::unexpected);
            firstGroup(end, 2).ifPresent(name -> variable.degree(new Monomial(Map.of(name, 0L)), text::refuse));
            foundModulus(end, 1, 3, 4);
        }
        text.skipBlanks();
        text.take(ENDING).ifPresent(match -> foundModulus(match, 1, 2));
        if (text.skipBlanks() != TextCursor.END) {
            throw unexpected();
        }
        findings.foundForm("an expression" + (variable.name().isEmpty() ? "" : " in " + quoted(variable.name())));
        if (LOST_CARET.matcher(variable.name()).matches() && !sawExponent && !inPoly) {
            throw text.refuse(quoted(variable.name()) + " may be a power that lost its ^. Write "
                    + quoted(variable.name().replaceFirst("\\d", "^$0")) + ", or rename the variable.");
        }
    }

    /** At most one number, and powers of variables. A product needs no sign between a number and a variable. */
    private void readTerm(BiConsumer<Monomial, Numeral> terms, boolean negative) {
        boolean hasCoefficient = false;
        var term = Monomial.ONE;
        do {
            if (!hasCoefficient && readCoefficient()) {
                hasCoefficient = true;
                long line = text.line();
                text.skipBlanks();
                term = text.line() == line && text.sees(VARIABLE) ? timesPower(term, true) : term;
            } else {
                term = timesPower(term, false);
            }
            // Checked at each factor, so that no term grows without limit.
            FeaturesEncoding.checkSize(Math.max(1, term.powers().size()), 1);
        } while (take(TIMES).isPresent());
        if (!hasCoefficient) {
            coefficient.read("1", text.line());
        }
        terms.accept(term, negative ? coefficient.negate() : coefficient);
    }

    private boolean readCoefficient() {
        text.skipBlanks();
        long character = text.character();
        coefficient.atCharacter(character);
        var match = text.take(COEFFICIENT).orElse(null);
        if (match == null) {
            return false;
        }
        foundModulus(match, 4);
        String typed = firstGroup(match, 1, 2, 3).orElseThrow();
        boolean comma = context.options().decimalComma();
        if (typed.contains(comma ? "." : ",")) {
            String why = comma ? "a point, which does not fit" : "a comma. If it marks decimals, give";
            throw text.refuse("the number at character " + character + " has " + why + " --decimal-comma.");
        }
        coefficient.read(typed.replace(',', '.'), text.line());
        return true;
    }

    private Monomial timesPower(Monomial term, boolean afterNumber) {
        String name = take(VARIABLE).orElseThrow(this::unexpected);
        if (afterNumber && LOST_CARET.matcher(name).matches()) {
            throw text.refuse(quoted(name) + " may be a power that lost its ^. Write ^, or * before such a variable.");
        }
        var exponent = take(Monomial.EXPONENT);
        sawExponent |= exponent.isPresent();
        return term.times(name, exponent.orElse("1"), text::refuse);
    }

    private Optional<String> take(Pattern pattern) {
        text.skipBlanks();
        return text.take(pattern).map(MatchResult::group);
    }

    private void foundModulus(MatchResult match, int... groups) {
        firstGroup(match, groups).ifPresent(modulus -> context.findings().foundField(modulus, text.line()));
    }

    private static Optional<String> firstGroup(MatchResult match, int... groups) {
        var found = IntStream.of(groups).mapToObj(match::group);
        return found.filter(Objects::nonNull).findFirst();
    }

    private BadInputException unexpected() {
        return switch (text.skipBlanks()) {
            case TextCursor.END -> text.refuse("the expression stops short. Check that the file is complete.");
            case '/' -> text.refuseRest("makes a fraction. Scale to integers, or write decimals and give --decimals.");
            case '(' -> text.refuseRest("is in brackets. Expand it, as NumPy's polynomial.convert() does.");
            default -> text.refuseRest("is not understood here. Keep only a sum of terms such as 5*x^2.");
        };
    }
}
