package io.infocommit.internal.input;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.input.source.TextCursor;
import io.infocommit.internal.input.table.TextTable;
import io.infocommit.internal.protocol.encoding.RowCodec;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** A file with one key on each line, exactly as it is to be looked up. No pass over it holds more than one. */
public final class KeyFile implements AutoCloseable {
    private final InputFile file;
    private final Optional<Charset> charset;

    public KeyFile(String path, Optional<Charset> charset) {
        file = InputFile.openQuestions(path, Path.of(System.getProperty("java.io.tmpdir")));
        this.charset = charset;
    }

    /** Gives each key to {@code action}, in order. An empty line is none, since no key is empty. */
    public void forEach(Consumer<String> action) {
        file.requireUnchanged();
        for (var text = new TextCursor(file, charset); text.peek() != TextCursor.END; text.skipLine()) {
            String where = file.name() + ":" + text.line() + ": ";
            String key = text.takeLine(TextCursor.REACH);
            if (TextTable.isExcels(key)) {
                throw new BadInputException(where + quoted(key) + " is Excel's way to write a key. Write only the text"
                        + " that Excel shows, or give the key as an argument to keep it as it is.");
            } else if (!key.isEmpty()) {
                action.accept(check(where, key));
            }
        }
    }

    /** Refuses a key that would be absent only for the way in which it was read. */
    public static String check(String where, String key) {
        if (key.length() > RowCodec.MAX_BYTES) {
            throw new BadInputException(where + quoted(key) + " is longer than any row. Write one key on each line.");
        }
        return key;
    }

    @Override
    public void close() {
        file.close();
    }
}
