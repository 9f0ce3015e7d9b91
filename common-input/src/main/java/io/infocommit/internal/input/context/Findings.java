package io.infocommit.internal.input.context;

import static io.infocommit.internal.input.source.Headings.quoted;

import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.number.NumberSyntax;
import io.infocommit.internal.input.source.FieldOrScaleException;
import io.infocommit.internal.input.source.InputFile;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a file has said about itself, held against the flags, and the summary's account of all that was not used. */
public final class Findings {
    /** How many names a message lists before it counts the rest. */
    public static final int MAX_LISTED = 6;

    public static final String FLAGS_OF_A_LIST = "--charset|--decimal-.*|--skip-footer";

    public final Request request;

    /** The values of {@code --column} that might choose other numbers than those that are read. */
    public final Set<String> otherColumns = new LinkedHashSet<>();

    /** The characters before the footer. */
    long textLength = Long.MAX_VALUE;

    public final ProseHints hints;
    private final InputFile file;
    private final Set<String> notes = new LinkedHashSet<>();
    private String form = "a list";
    private @Nullable Field field;
    private String fieldAsTyped = "";
    private @Nullable Order order;
    private boolean statesDegrees;
    private long lastComment;

    /** For each kind of thing that was skipped, the first few, and then how many there were. */
    private final Map<String, String> skipped = new LinkedHashMap<>();

    private final Map<String, Long> skippedCounts = new LinkedHashMap<>();

    public Findings(Request request) {
        this.request = request;
        file = request.file();
        hints = new ProseHints(this);
    }

    /** The form, and for coefficients their order, as the summary has them. */
    public String form() {
        Object how = statesDegrees ? "by its own degrees" : order().orElse(Order.LOW_FIRST);
        return request.wantsCoefficients() ? form + ", " + how : form;
    }

    public void foundForm(String name) {
        form = name;
    }

    /** Names a form that can only be a polynomial's. */
    public void foundPolynomial(String name) {
        if (!request.wantsCoefficients()) {
            String fix = request.purpose() == Purpose.VALUES ? " Leave out --values." : "";
            throw file.refuse("this is " + name + ", not a list of " + request.purpose() + "." + fix);
        }
        form = name;
    }

    /** Refuses the flags that the form would ignore: all of {@link TextOptions} but those that match {@code flags}. */
    public void heedsOnly(String flags) {
        for (String flag : request.text().flags()) {
            if (!flag.matches(flags)) {
                throw file.refuse("this is " + form + ", to which it does not apply. Leave out " + flag + ".");
            }
        }
    }

    /** The field that {@code --field} or the file gives. */
    public Optional<Field> field() {
        return Optional.ofNullable(field).or(request::field);
    }

    public void foundField(String nameOrPrime, long line) {
        if (field != null && nameOrPrime.equals(fieldAsTyped)) {
            return;
        } else if (request.purpose() == Purpose.POINTS) {
            throw file.refuse(line, "the file states a modulus, which points do not have. Write plain numbers.");
        } else if (request.decimals()) {
            throw new FieldOrScaleException(
                    file.refuse(line, "the file states a modulus, so its numbers are not real. Leave out --decimals."));
        }
        // The parser's own refusal quotes it, and what is no modulus may be a coefficient.
        String why = "the file's modulus is not an odd prime of up to " + Field.MAX_BITS + " bits, nor a field's name.";
        Field stated =
                ProseHints.parse(nameOrPrime).orElseThrow(() -> file.refuse(line, why + " Mend it, or remove it."));
        if (field != null && !field.equals(stated)) {
            throw file.refuse(line, "the modulus is " + stated + " here, but was " + field + " before. Use one.");
        } else if (!field().orElse(stated).equals(stated)) {
            throw new FieldOrScaleException(
                    file.refuse(line, "the file's own modulus is " + stated + ", and not --field. Leave out --field."));
        }
        field = stated;
        fieldAsTyped = nameOrPrime;
    }

    /** The order of a list, if the file or a flag gives it. */
    private Optional<Order> order() {
        return Optional.ofNullable(order).or(request::order);
    }

    public void foundOrder(Order stated) {
        if (order().orElse(stated) != stated) {
            String fix = order == null ? ". Leave out --order." : " and also " + order + ". Keep one.";
            throw file.refuse("this is " + form + ", whose order is " + stated + fix);
        }
        order = stated;
    }

    public void foundDegrees() {
        statesDegrees = true;
    }

    /** Whether the numbers are coefficients that nothing has put in order. */
    public boolean orderIsAssumed() {
        return request.wantsCoefficients() && !statesDegrees && order().isEmpty();
    }

    public boolean isReversed() {
        return !statesDegrees && order().orElse(Order.LOW_FIRST) == Order.HIGH_FIRST;
    }

    /** Passes over a JSON member, or a cell of a column that is not read, unless it may change the polynomial. */
    public void foundKey(String key, String value, long line) {
        if (request.wantsCoefficients() && ModelKeys.matters(key, value)) {
            throw file.refuseHeading(line, key, ModelKeys.FAULT);
        }
    }

    /** Passes over a line above the numbers. The summary shows it, in case it was meant as one of them. */
    public void foundTitle(String title, long line) {
        if (NumberSyntax.isMissing(title)) {
            throw file.refuseHeading(line, title, NumberSyntax.fault(title));
        }
        ModelKeys.inLine(title, (key, value) -> foundKey(key, value, line));
        hints.heading(title, line);
        skippedTitle(title, line);
    }

    /** The same, where its words can change nothing. */
    public void skippedTitle(String title, long line) {
        note("Line " + line + " was taken as a heading: " + quoted(title) + ".");
    }

    /** From now on, the text ends before the footer, which {@code start} characters come before. */
    public void foundFooter(long line, long start) {
        textLength = start;
        note("Skipped the footer, from line " + line + ".");
    }

    /** Passes over a name that stands before the numbers, as in {@code f(x) =}. */
    public void foundLabel(String label, long line) {
        var _ = hints.comment(label, line);
        skipped("label", quoted(label.strip()));
    }

    /** A comment above a table is met twice, since the search for other forms passes it first. */
    void foundComment(String comment, long line) {
        if (line > lastComment && !hints.comment(comment, line)) {
            skipped("comment", "at line " + line);
            ModelKeys.inLine(comment, (key, value) -> foundKey(key, value, line));
        }
        lastComment = Math.max(lastComment, line);
    }

    /** An empty row is also how a spreadsheet saves an empty cell. It shifts no point, since each is printed with its value. */
    public void foundEmptyRow(long line) {
        if (request.purpose() != Purpose.POINTS) {
            throw file.refuse(line, "this empty line may be a missing entry. Write it (0 for zero), or remove it.");
        }
    }

    /** Accounts for a column, a key, a label or a comment. */
    public void skipped(String kind, String name) {
        if (skippedCounts.merge(kind, 1L, Long::sum) <= MAX_LISTED) {
            skipped.merge(kind, name, (names, next) -> names + ", " + next);
        }
    }

    /** The first few of some names, in quotes, and how many more there are. */
    public static String listed(List<String> names) {
        return listed(names, Printable::quoted);
    }

    public static String listed(List<String> names, UnaryOperator<String> quote) {
        String more = names.size() > MAX_LISTED ? " and " + (names.size() - MAX_LISTED) + " more" : "";
        return names.stream().limit(MAX_LISTED).map(quote).collect(Collectors.joining(", ", "", more));
    }

    public void note(String sentence) {
        notes.add(sentence);
    }

    public void rounded(int decimals, BigDecimal worstError, String what) {
        var error = worstError.round(new MathContext(3, RoundingMode.UP)).stripTrailingZeros();
        String shortly = Math.abs(error.scale()) < 10 ? error.toPlainString() : error.toString();
        String worst = "the worst error in " + what + " is at most " + shortly + ".";
        note("Rounded to " + decimals + " decimals: " + (error.signum() == 0 ? "nothing changed." : worst));
    }

    /** What was skipped, and then all else that the summary should say. */
    public List<String> notes() {
        var all = new ArrayList<String>();
        skippedCounts.forEach((kind, count) -> {
            String more = count > MAX_LISTED ? " and " + (count - MAX_LISTED) + " more." : ".";
            all.add("Skipped the " + kind + (count > 1 ? "s " : " ") + skipped.get(kind) + more);
        });
        all.addAll(notes);
        return all;
    }
}
