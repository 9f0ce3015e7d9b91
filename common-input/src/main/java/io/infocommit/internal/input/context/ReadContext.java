package io.infocommit.internal.input.context;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.input.number.NumberSink;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.input.text.TextCursor;
import java.nio.file.Path;

/** One pass over a file: what is wanted from it, where its numbers go, and what it has said about itself. */
public record ReadContext(Findings findings, NumberSink sink, Path scratch, ProgressListener progress) {
    public InputFile file() {
        return findings.file;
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

    /** A cursor at the file's start, whose comments are heeded. */
    public TextCursor open() {
        return new TextCursor(file(), options().charset(), findings.textLength, progress, findings::foundComment);
    }

    /** A cursor for looking ahead, which reports nothing. */
    public TextCursor preview() {
        return new TextCursor(file(), options().charset(), findings.textLength, ProgressListener.SILENT, (_, _) -> {});
    }

    public BadInputException nothingFound() {
        return file().refuse("there are no " + purpose() + " in this file. Write numbers such as 3, 0, 5.");
    }
}
