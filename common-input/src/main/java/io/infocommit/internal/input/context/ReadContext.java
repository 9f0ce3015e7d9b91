package io.infocommit.internal.input.context;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.input.number.DecimalConvention;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.input.source.TextCursor;
import java.nio.file.Path;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;

/**
 * One pass over a file: what is wanted from it, where its numbers go, and what it has said about itself.
 *
 * @param sink takes a number with its place in a list, or with its degree where the file states one. Numbers of one
 *     degree add. It may change the numeral, and must not keep it
 */
public record ReadContext(Findings findings, ObjLongConsumer<Numeral> sink, Path scratch, ProgressListener progress) {
    public InputFile file() {
        return request().file();
    }

    public Request request() {
        return findings.request;
    }

    public Purpose purpose() {
        return request().purpose();
    }

    public TextOptions options() {
        return request().text();
    }

    /** A cursor at the file's start, whose progress is shown. */
    public TextCursor open(boolean heedComments) {
        ObjLongConsumer<String> comments = heedComments ? findings::foundComment : (_, _) -> {};
        return new TextCursor(file(), options().charset(), findings.textLength, progress, comments);
    }

    /** A cursor for looking ahead, which reports nothing. */
    public TextCursor preview() {
        return new TextCursor(file(), options().charset(), findings.textLength, ProgressListener.SILENT, (_, _) -> {});
    }

    public DecimalConvention convention(boolean semicolons, Stream<String> sample) {
        return new DecimalConvention(options().comma(), semicolons, sample);
    }

    public BadInputException refuse(String why) {
        return file().refuse(why);
    }

    public BadInputException refuse(long line, String why) {
        return file().refuse(line, why);
    }

    public BadInputException nothingFound() {
        return refuse("there are no " + purpose() + " in this file. Write numbers such as 3, 0, 5.");
    }
}
