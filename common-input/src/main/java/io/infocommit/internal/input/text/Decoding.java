package io.infocommit.internal.input.text;

import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import com.fasterxml.jackson.core.util.BufferRecycler;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.source.InputFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** A file's character set, and the refusal of bytes that are not of it. */
final class Decoding {
    private Decoding() {}

    /** Jackson tells UTF-8 from UTF-16 and UTF-32, with or without a mark. */
    static Charset unicodeOf(InputFile file) {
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

    /** It names the line, if that is in the first mebibyte. */
    static BadInputException refuse(InputFile file, Charset charset) {
        byte[] head = file.head(1 << 20);
        BinaryFormats.requireText(file, new String(head, StandardCharsets.ISO_8859_1));
        var before = CharBuffer.allocate(head.length);
        boolean found = charset.newDecoder()
                .decode(ByteBuffer.wrap(head), before, false)
                .isError();
        String why = "the text did not decode as " + charset + ". Give the file's --charset, such as windows-1252.";
        return found ? file.refuse((before.flip() + ".").lines().count(), why) : file.refuse(why);
    }
}
