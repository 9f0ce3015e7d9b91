package io.infocommit.internal.input.source;

import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import com.fasterxml.jackson.core.util.BufferRecycler;
import io.infocommit.internal.base.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;

/** A file's character set. One that is not text is named for what it is, so that the error can say how to export it. */
final class Decoding {
    private static final String EXPORT = "Export the numbers as CSV or .npy";
    private static final int SAMPLE = 1024;

    /** {@code magic} is a pattern for the first bytes, in hex. */
    private record Kind(String magic, String name, String fix) {
        BadInputException refuse(InputFile file) {
            return file.refuse(
                    "this is " + name + ", not text. " + fix + ". To store it as it is, use --format bytes.");
        }
    }

    private static final Kind UNKNOWN = new Kind("", "a binary file", EXPORT + ", or give the right --charset");
    private static final List<Kind> KINDS = List.of(
            new Kind("504b0304", "a zip archive, such as an .xlsx or .ods workbook or an .npz", EXPORT),
            new Kind("d0cf11e0", "an Excel .xls workbook", "Save the sheet as CSV"),
            new Kind("934e554d5059", "a NumPy .npy file", "Leave out --format"),
            new Kind("1f8b|28b52ffd|fd377a585a", "a gzip, Zstandard or xz file", "Unpack it first"),
            new Kind("255044462d|7b5c727466", "a PDF or RTF document", "Save it as plain text"),
            new Kind("89504e47", "a PNG image", EXPORT),
            new Kind("89484446|5041523115", "an HDF5 or Parquet file", EXPORT),
            new Kind("800[45]95", "a Python pickle", EXPORT));

    private Decoding() {}

    /** Jackson tells UTF-8 from UTF-16 and UTF-32, with or without a mark. */
    static Charset unicodeOf(InputFile file) {
        try {
            byte[] head = file.head(Integer.BYTES);
            var context = new IOContext(null, null, null, new BufferRecycler(), ContentReference.unknown(), false);
            var encoding = new ByteSourceJsonBootstrapper(context, head, 0, head.length).detectEncoding();
            return Charset.forName(encoding.getJavaName());
        } catch (IOException e) {
            throw UNKNOWN.refuse(file);
        }
    }

    /** {@code start} is the start of the file, decoded. A stray control character is left for its line's reader. */
    static void requireText(InputFile file, CharSequence start) {
        String hex = HexFormat.of().formatHex(file.head(Long.BYTES));
        var known = KINDS.stream()
                .filter(kind -> hex.matches("(" + kind.magic() + ").*"))
                .findFirst();
        var controls = start.chars().limit(SAMPLE).filter(c -> c < ' ' && !Character.isWhitespace(c));
        if (known.isPresent() || 16 * controls.count() > Math.min(SAMPLE, start.length())) {
            throw known.orElse(UNKNOWN).refuse(file);
        }
    }

    /** For bytes that are not of the character set. It names their line, if that is in the first mebibyte. */
    static BadInputException refuse(InputFile file, Charset charset) {
        byte[] head = file.head(1 << 20);
        requireText(file, new String(head, StandardCharsets.ISO_8859_1));
        var before = CharBuffer.allocate(head.length);
        var result = charset.newDecoder().decode(ByteBuffer.wrap(head), before, false);
        String why = "the text did not decode as " + charset + ". Give the file's --charset, such as windows-1252.";
        return result.isError() ? file.refuse((before.flip() + ".").lines().count(), why) : file.refuse(why);
    }
}
