package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Field;
import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a file's headings, comments and JSON keys say about its modulus and its order. */
final class Remarks {
    private static final String POWER = "(\\d{1,160}+)(?:(?:\\^|\\*\\*)(\\d{1,3}+))?+";
    private static final Pattern TERM = Pattern.compile("([-+]?) *" + POWER);
    private static final Pattern SUM = Pattern.compile(POWER + "(?: *[-+] *" + POWER + "){0,8}+");
    private static final Pattern MODULUS = Pattern.compile("(?i)(?<![\\p{L}\\d])"
            + "(?:(?<word>mod|modulo|modulus|GF)(?!\\p{L})|prime(?!\\d)|field(?= *[=:,;(]| +\\p{L})|over(?= +\\p{L})"
            + "|(?<doubtful>field |(?-i:[FZ]_))|(?<letter>[pq])(?= *[=:,;]))"
            + "(?:[\\s=:,;({\"']|is\\b|[pq] *=)*+(?<value>0x\\p{XDigit}++|" + SUM.pattern()
            + "|goldilocks|babybear|koalabear|mersenne[36]1|bn254|bls12-381|secp256k1|p256|ed25519)"
            + "(?!\\w|\\.\\d| *[*^])");

    /** What may stand before and after a modulus in a comment that plainly states it. */
    private static final Pattern LEAD = Pattern.compile("(?i)(.*[,;])?\\W*((coef\\w*|values|over|in|prime)\\W+){0,3}");

    private static final Pattern TAIL = Pattern.compile("[\\s)}\"'.]*([,;].*)?");

    private static final Pattern HIGH_FIRST = Pattern.compile("(?i)(?<!\\p{L})(?:"
            + "(?:high(?:est|er)?|leading|top|largest)[-_ ]?(?:\\p{L}++[-_ ]){0,3}(?:first|(?:to|->|→)[-_ ]?(?:the )?(?:low|const))"
            + "|(?:low(?:est)?|constant)[-_ ]?(?:\\p{L}++[-_ ]){0,3}last"
            + "|(?:from|start\\p{L}* (?:with|at)) (?:the )?(?:highest|leading)"
            + "|descending|decreasing[-_ ](?:order|degree|power)|reversed?(?:[-_ ]order|: true)|polyfit|all_coeffs"
            + "|(?:low(?:est)?[-_ ]?(?:\\p{L}++[-_ ])?first|ascending|increasing): false)(?!\\p{L}*: false)");

    /** Below this, p or q may as well be a degree or a count. */
    private static final int LEAST_BITS_OF_A_LETTER = 5;

    private record Remark(String words, long line) {}

    private record Mention(Field field, Remark remark) {}

    private final Reading reading;
    private @Nullable Remark highFirst;
    private @Nullable Mention mention;
    private boolean warned;

    Remarks(Reading reading) {
        this.reading = reading;
    }

    static boolean sayHighFirst(String words) {
        return HIGH_FIRST.matcher(words).find();
    }

    /** A title, or a column's name. */
    void heading(String words, long line) {
        see(new Remark(words, line), true);
    }

    /** Free text, whose modulus counts only where it is plainly stated. Any other needs {@code --field}. */
    void comment(String words, long line) {
        see(new Remark(words, line), false);
    }

    void heedOrder(String words, long line) {
        if (highFirst == null && sayHighFirst(words)) {
            highFirst = new Remark(words, line);
        }
    }

    /** Refuses to assume low-first against the file's words. */
    void requireNoOtherOrder() {
        if (highFirst != null) {
            throw refuse(
                    highFirst,
                    "suggests that the highest degree comes first. Give --order high-first, or --order low-first if"
                            + " it does not.");
        }
    }

    /** Refuses to assume a field against the file's words. */
    void requireNoOtherField(Field assumed) {
        if (mention != null && !mention.field().equals(assumed)) {
            throw refuse(
                    mention.remark(),
                    "may give the modulus. Give --field " + mention.field() + ", or --field " + assumed
                            + " if it does not.");
        }
    }

    private void see(Remark remark, boolean heading) {
        String words = remark.words();
        heedOrder(words, remark.line());
        var request = reading.request();
        if (!heading && (request.decimals() || request.purpose() == Reading.Purpose.POINTS)) {
            return;
        }
        for (var match = MODULUS.matcher(words); match.find(); ) {
            String value = evaluated(match.group("value"));
            var field = parse(value);
            boolean plain = LEAD.matcher(words).region(0, match.start()).matches()
                    && TAIL.matcher(words).region(match.end(), words.length()).matches();
            boolean stated = match.group("word") != null
                    ? heading || plain
                    : plain
                            && match.group("doubtful") == null
                            && field.filter(f -> heading
                                            || match.group("letter") == null
                                            || f.bits() >= LEAST_BITS_OF_A_LETTER)
                                    .isPresent();
            if (stated) {
                boolean isNew = reading.field().isEmpty();
                reading.foundField(value, remark.line());
                if (isNew && !heading) {
                    reading.note("Line " + remark.line() + " gave the modulus: " + Printable.quoted(words) + ".");
                }
            } else if (mention == null && field.isPresent()) {
                mention = new Mention(field.orElseThrow(), remark);
            } else if (plain && field.isEmpty() && !warned) {
                warned = true;
                reading.note("Warning: " + Printable.quoted(words) + " at line " + remark.line()
                        + " gives no odd prime, so it was not taken for the modulus.");
            }
        }
    }

    /** Works out a sum of powers, such as 2^61 - 1. */
    private static String evaluated(String value) {
        if (!SUM.matcher(value).matches()) {
            return value;
        }
        var sum = BigInteger.ZERO;
        for (var term = TERM.matcher(value); term.find(); ) {
            var size = new BigInteger(term.group(2)).pow(term.group(3) == null ? 1 : Integer.parseInt(term.group(3)));
            sum = term.group(1).equals("-") ? sum.subtract(size) : sum.add(size);
        }
        return sum.toString();
    }

    private static Optional<Field> parse(String nameOrPrime) {
        try {
            return Optional.of(Field.parse(nameOrPrime));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    private BadInputException refuse(Remark remark, String why) {
        return reading.file().refuse(remark.line(), Printable.quoted(remark.words()) + " " + why);
    }
}
