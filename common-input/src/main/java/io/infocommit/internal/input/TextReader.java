package io.infocommit.internal.input;

import java.util.ArrayList;
import java.util.regex.Pattern;

/** Tells the forms of text apart by how they start, and hands the file to the reader of its form. */
final class TextReader {
    private static final int MAX_TITLES = 10;

    /** As in {@code f(x) = }, {@code coefficients: }, PARI's {@code %1 = } and IPython's {@code Out[1]: }. */
    private static final Pattern LABEL =
            Text.pattern("(?:Out\\[\\d+]|[A-Za-z_%][\\w.]*+(?:\\(\\w+\\))?)[ \\t]*+(?::=|=|<-|:)[ \\t]*+");

    /** A bare list's label must say what it is, and have several numbers: "degree: 5" is a heading. */
    private static final Pattern LIST_LABEL =
            Text.pattern("(?i)(?:coef\\w*+|values|points)[ \\t]*+[=:][ \\t]*+(?=[-+\\w.]++[,; \\t]++[-+\\d])");

    /** A heading starts with a letter of any script, or is a programmer's comment. */
    private static final Pattern WORD = Text.pattern("//|[A-Za-z\\xc3-\\xe1\\xe3-\\xed]");

    private record Title(String text, long line) {}

    private TextReader() {}

    static void read(Reading reading) {
        readAnyForm(reading.newText(), reading);
        boolean orderIsAssumed = reading.order().isEmpty() && !reading.statesDegrees();
        if (orderIsAssumed && reading.request().purpose() == Reading.Purpose.COEFFICIENTS) {
            reading.remarks().requireNoOtherOrder();
        }
    }

    private static void readAnyForm(Text text, Reading reading) {
        if (text.skipBlanks() == Text.END) {
            throw reading.nothingFound();
        }
        var titles = new ArrayList<Title>();
        while (titles.size() <= MAX_TITLES) {
            var title = new Title(text.restOfLine().strip(), text.line());
            boolean startsWithWord = text.sees(WORD);
            if (readMarkedForm(text, reading, !titles.isEmpty())) {
                titles.forEach(skipped -> reading.foundTitle(skipped.text(), skipped.line()));
                return;
            }
            if (!startsWithWord || ExpressionReader.hasOperator(title.text())) {
                break;
            }
            titles.add(title);
            text.skipLine();
            text.skipBlanks();
        }
        Sheet.read(reading);
    }

    /** Reads a form that shows what it is at the start of this line. Otherwise the cursor stays in the line. */
    private static boolean readMarkedForm(Text text, Reading reading, boolean underTitle) {
        if (JsonReader.starts(text)) {
            new JsonReader(text, reading).read();
            return true;
        }
        if (skipLabel(LIST_LABEL, text, reading)) {
            reading.requireNoColumn();
            new ListReader(text, reading).readBare();
            return true;
        }
        if (reading.request().column().isEmpty() && FlintReader.starts(text) && FlintReader.read(text, reading)) {
            return true;
        }
        skipLabel(LABEL, text, reading);
        if (ExpressionReader.starts(text, underTitle)) {
            new ExpressionReader(text, reading).read();
            return true;
        }
        if (BracketReader.starts(text, underTitle)) {
            BracketReader.read(text, reading);
            return true;
        }
        return false;
    }

    private static boolean skipLabel(Pattern pattern, Text text, Reading reading) {
        var label = text.take(pattern);
        label.ifPresent(match -> reading.remarks().comment(match.group().strip(), text.line()));
        return label.isPresent();
    }
}
