package io.infocommit.internal.input.context;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a file's headings, comments and JSON keys say in English about its modulus and its order. The phrases are
 * frozen: a new one would change how an old file reads, so a new need gets a flag.
 */
public final class ProseHints {
    private static final String POWER = "\\d{1,160}+(?:(?:\\^|\\*\\*)\\d{1,3}+)?+";
    private static final String SUM = POWER + "(?: *[-+] *" + POWER + "){0,8}+";
    private static final Pattern MODULUS = Pattern.compile("(?i)(?<![\\p{L}\\d])"
            + "(?:(?<word>mod|modulo|modulus|GF)(?!\\p{L})|prime(?!\\d)|field(?= *[=:,;(]| +\\p{L})|over(?= +\\p{L})"
            + "|(?<doubtful>field |(?-i:[FZ]_))|(?<letter>[pq])(?= *[=:,;]))"
            + "(?:[\\s=:,;({\"']|is\\b|[pq] *=)*+(?<value>0x\\p{XDigit}++|" + SUM
            + "|goldilocks|babybear|koalabear|mersenne[36]1|bn254|bls12-381|secp256k1|p256|ed25519)"
            + "(?!\\w|\\.\\d| *[*^])");

    /** What may stand before and after a modulus in a comment that plainly states it.  */
    private static final Pattern LEAD = Pattern.compile("(?i)\\W*((coef\\w*|values|over|in|prime)\\W+){0,3}");

    private static final Pattern TAIL = Pattern.compile("[\\s)}\"'.,;]*");

    private static final Pattern HIGH_FIRST = Pattern.compile("(?i)(?<!\\p{L})(?:"
            + "(?:high(?:est|er)?|leading|top|largest)[-_ ]?(?:\\p{L}++[-_ ]){0,3}(?:first|(?:to|->|→)[-_ ]?(?:the )?(?:low|const))"
            + "|(?:low(?:est)?|constant)[-_ ]?(?:\\p{L}++[-_ ]){0,3}last"
            + "|(?:from|start\\p{L}* (?:with|at)) (?:the )?(?:highest|leading)"
            + "|descending|decreasing[-_ ](?:order|degree|power)|reversed?(?:[-_ ]order|: true)|polyfit|all_coeffs"
            + "|(?:low(?:est)?[-_ ]?(?:\\p{L}++[-_ ])?first|ascending|increasing): false)(?!\\p{L}*: false)");

    /** Below this, p or q may as well be a degree or a count. */
    private static final int LEAST_BITS_OF_A_LETTER = 5;

    private final Request request;
    private final Findings findings;
    // The refusals that are due if no flag, and nothing else in the file, gives the order or the field.
    private @Nullable BadInputException otherOrder;
    private @Nullable BadInputException otherField;

    ProseHints(Findings findings) {
        request = findings.request;
        this.findings = findings;
    }

    public static boolean sayHighFirst(String words) {
        return HIGH_FIRST.matcher(words).find();
    }

    /** A title, or a column's name. */
    public void heading(String words, long line) {
        heedOrder(words, line);
        heedModulus(words, line, true);
    }

    /** Free text, whose modulus counts only where it is plainly stated. Gives whether it did state it. */
    public boolean comment(String words, long line) {
        heedOrder(words, line);
        return !request.decimals() && request.purpose() != Purpose.POINTS && heedModulus(words, line, false);
    }

    public void heedOrder(String words, long line) {
        if (otherOrder == null && sayHighFirst(words)) {
            String fix = "Give --order high-first, or --order low-first if it does not.";
            otherOrder =
                    request.file().refuseHeading(line, words, "suggests that the highest degree comes first. " + fix);
        }
    }

    /** Once all is read: refuses to assume an order or a field against the file's words. */
    public void requireNoOtherReading() {
        if (otherOrder != null && findings.orderIsAssumed()) {
            throw otherOrder;
        }
        // A model's field is chosen for its size.
        if (otherField != null && findings.field().isEmpty() && !request.wantsModel()) {
            throw otherField;
        }
    }

    private boolean heedModulus(String words, long line, boolean heading) {
        boolean used = false;
        for (var match = MODULUS.matcher(words); match.find(); ) {
            var field = parse(match.group("value"));
            boolean plain = LEAD.matcher(words).region(0, match.start()).matches()
                    && TAIL.matcher(words).region(match.end(), words.length()).matches();
            int leastBits = heading || match.group("letter") == null ? 0 : LEAST_BITS_OF_A_LETTER;
            boolean likely =
                    match.group("doubtful") == null && field.map(Field::bits).orElse(-1) >= leastBits;
            boolean word = match.group("word") != null;
            boolean mustBePrime = (plain || word) && request.purpose() != Purpose.POINTS;
            if (plain && (word || likely)) {
                used |= findings.field().isEmpty();
                findings.foundField(match.group("value"), line);
            } else if (otherField == null
                    && field.map(q -> !q.equals(Field.GOLDILOCKS)).orElse(mustBePrime)) {
                String fix = field.map(q -> "Give --field " + q + ", or").orElse("It is not an odd prime, so give");
                String why = "may give the modulus. " + fix + " --field goldilocks if it does not.";
                otherField = request.file().refuseHeading(line, words, why);
            }
        }
        if (used) {
            findings.note(
                    "Line " + line + " gave the modulus, " + findings.field().orElseThrow() + ".");
        }
        return used;
    }

    static Optional<Field> parse(String nameOrPrime) {
        try {
            return Optional.of(Field.parse(nameOrPrime));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }
}
