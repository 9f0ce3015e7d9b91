package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.InputOptions;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.form.BracketReader;
import io.infocommit.internal.input.form.ExpressionReader;
import io.infocommit.internal.input.form.FlintReader;
import io.infocommit.internal.input.form.JsonReader;
import io.infocommit.internal.input.form.ListReader;
import io.infocommit.internal.input.form.Monomial;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.TextCursor;
import io.infocommit.internal.input.table.DelimitedText;
import io.infocommit.internal.input.table.Footer;
import io.infocommit.internal.input.table.TermLabels;
import io.infocommit.internal.input.table.TermTable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells the forms of text apart by how they start, and hands the file to the reader of its form. */
final class TextForms {
    private static final int MAX_TITLES = 10;

    /** As in {@code f(x) = }, {@code coefficients: }, PARI's {@code %1 = } and IPython's {@code Out[1]: }. */
    private static final Pattern LABEL =
            Pattern.compile("(?:Out\\[\\d+]|[A-Za-z_%][\\w.]*+(?:\\(\\w+\\))?)[ \\t]*+(?::=|=|<-|:)[ \\t]*+");

    /** A bare list's label must say what it is, and have several numbers: "degree: 5" is a heading. */
    private static final Pattern LIST_LABEL =
            Pattern.compile("(?i)(?:coef\\w*+|values|points)[ \\t]*+[=:][ \\t]*+(?=[-+\\w.]++[,; \\t]++[-+\\d])");

    /** A heading starts with a letter of any script, or is a programmer's comment. */
    private static final Pattern WORD = Pattern.compile("//|\\p{L}");

    private TextForms() {}

    /** Reads a model in several features, from a table of terms or an expression. {@code sink} says whether a term is new. */
    static void readTerms(ReadContext context, InputOptions options, BiPredicate<Monomial, Numeral> sink) {
        context.findings().foundDegrees();
        if (startsTable(context.preview())) {
            new TermTable(context).read(options.features().orElseThrow(), sink);
            return;
        }
        Footer.skip(context);
        TextCursor text = context.open(true);
        if (text.skipBlanks() == TextCursor.END) {
            throw context.refuse("there are no terms in this file. Write a line such as age,0.25 for each.");
        }
        text.take(LABEL).ifPresent(label -> context.findings().foundLabel(label.group(), text.line()));
        try {
            new ExpressionReader(text, context).readTerms((term, number) -> {
                var _ = sink.test(term, number);
            });
        } catch (BadInputException e) {
            throw e.reworded(e.getMessage() + " Or write a CSV file, with a term and its coefficient on each line.");
        }
    }

    /** Whether a row of cells comes before any arithmetic, under a few titles at most. */
    private static boolean startsTable(TextCursor text) {
        for (int titles = 0; titles <= MAX_TITLES && text.skipBlanks() != TextCursor.END; titles++) {
            String bare = text.restOfLine().replaceFirst("#.*", "");
            if (bare.matches(".*[,;|\\t].*\\S.*")) {
                return !bare.matches("[^\"]* [-+−] [^\"]*") && !bare.matches("\\s*[\\[{(]\\s*[-\\d\"].*");
            } else if (ExpressionReader.hasOperator(bare)) {
                return bare.startsWith("+--");
            }
            text.skipLine();
        }
        return false;
    }

    static void read(ReadContext context) {
        Footer.skip(context);
        TextCursor text = context.open(true);
        if (text.skipBlanks() == TextCursor.END) {
            throw context.nothingFound();
        }
        var titles = new LinkedHashMap<Long, String>();
        while (titles.size() <= MAX_TITLES) {
            long line = text.line();
            String typed = text.restOfLine().strip();
            boolean startsWithWord = text.sees(WORD);
            if (readMarkedForm(text, context, titles)) {
                return;
            }
            if (!startsWithWord || ExpressionReader.hasOperator(typed) || TermLabels.startsRow(typed)) {
                break;
            }
            titles.put(line, typed);
            text.skipLine();
            text.skipBlanks();
        }
        new DelimitedText(context).read();
    }

    /** Reads a form that shows what it is at the start of this line. Otherwise the cursor stays in the line. */
    private static boolean readMarkedForm(TextCursor text, ReadContext context, Map<Long, String> titles) {
        boolean json = JsonReader.starts(text);
        boolean flint = FlintReader.starts(text, context);
        var listLabel = text.take(LIST_LABEL);
        var label = listLabel.or(() -> text.take(LABEL));
        boolean expression = !json && listLabel.isEmpty() && ExpressionReader.starts(text, !titles.isEmpty());
        if (!(json || flint || listLabel.isPresent() || expression || BracketReader.starts(text, !titles.isEmpty()))) {
            return false;
        }
        // These come before the numbers, since a heading may state the modulus.
        titles.forEach((line, title) -> context.findings().foundTitle(title, line));
        label.ifPresent(match -> context.findings().foundLabel(match.group(), text.line()));
        if (json) {
            new JsonReader(text, context).read();
        } else if (flint) {
            FlintReader.read(text, context);
        } else if (expression) {
            new ExpressionReader(text, context).read();
        } else if (listLabel.isPresent()) {
            context.findings().heedsOnly(Findings.FLAGS_OF_A_LIST);
            new ListReader(text, context, Stream.empty()).read(TextCursor.END);
        } else {
            BracketReader.read(text, context);
        }
        return true;
    }
}
