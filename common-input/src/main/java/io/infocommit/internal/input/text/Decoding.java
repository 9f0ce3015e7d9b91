package io.infocommit.internal.input.text;

import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import com.fasterxml.jackson.core.util.BufferRecycler;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.input.source.InputFile;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.Optional;
import java.util.Scanner;

/** Turns a file's bytes into text. */
public final class Decoding {
    /** Half of a surrogate pair, which no valid text holds. It stands for bad bytes where U+FFFD could be the text's own. */
    public static final String NOT_TEXT = "\udc00";

    private Decoding() {}

    /** With no {@code charset}, Jackson tells UTF-8 from UTF-16 and UTF-32, with or without a mark. A mark stays in the text. */
    static Reader open(InputFile file, Optional<Charset> charset, String replacement, ProgressListener progress) {
        return reader(
                new BufferedInputStream(file.from(0, progress), 1 << 18),
                charset.orElseGet(() -> unicodeOf(file)),
                replacement);
    }

    public static Reader reader(InputStream bytes, Charset charset, String replacement) {
        return new InputStreamReader(
                bytes,
                charset.newDecoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE)
                        .replaceWith(replacement));
    }

    private static Charset unicodeOf(InputFile file) {
        try {
            byte[] head = file.head(Integer.BYTES);
            var context = new IOContext(null, null, null, new BufferRecycler(), ContentReference.unknown(), false);
            return Charset.forName(new ByteSourceJsonBootstrapper(context, head, 0, head.length)
                    .detectEncoding()
                    .getJavaName());
        } catch (IOException e) {
            throw BinaryFormats.unknown(file);
        }
    }

    /** Whether some bytes are not of the character set. It looks no further than the first 16 million characters. */
    public static boolean hasBadBytes(InputFile file, Optional<Charset> charset) {
        try (var text = new Scanner(open(file, charset, NOT_TEXT, ProgressListener.SILENT))) {
            return text.findWithinHorizon(NOT_TEXT, 1 << 24) != null;
        }
    }

    /** The text without its mark, in which bad bytes are {@link #NOT_TEXT}. It refuses a file that is not text. */
    public static BufferedReader exactly(InputFile file, Optional<Charset> charset, ProgressListener progress) {
        var _ = new TextCursor(file, charset, ProgressListener.SILENT, (_, _) -> {});
        var text = new BufferedReader(open(file, charset, NOT_TEXT, progress));
        try {
            text.mark(1);
            if (text.read() != '\ufeff') {
                text.reset();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text;
    }
}
