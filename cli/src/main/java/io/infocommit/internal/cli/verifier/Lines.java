package io.infocommit.internal.cli.verifier;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The lines of standard input, as they arrive. One that does not decode spoils no other. */
final class Lines {
    /** The rest of a longer line is dropped, and what is kept fails as a number or a key. */
    private static final int LONGEST = 1 << 17;

    private final ReadableByteChannel in = Channels.newChannel(System.in);
    private final CharsetDecoder decoder;
    private final ByteBuffer bytes = ByteBuffer.allocate(LONGEST);
    private final CharBuffer chars = CharBuffer.allocate(LONGEST);
    private final StringBuilder line = new StringBuilder();
    private boolean decoded = true;
    private int previous = -1;
    private boolean ended;

    /** Unless it {@code decoded}, some bytes are missing from its text. */
    record Line(String text, boolean decoded) {}

    private Lines(Charset charset) {
        decoder = charset.newDecoder();
    }

    static Lines ofStandardInput(Optional<Charset> charset) {
        return new Lines(charset.orElse(StandardCharsets.UTF_8));
    }

    /** The lines that have arrived: at least one, unless the stream has ended. */
    List<Line> next() {
        var lines = new ArrayList<Line>();
        while (lines.isEmpty() && !ended) {
            try {
                ended = in.read(bytes) < 0;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            bytes.flip();
            for (var result = CoderResult.OVERFLOW; !result.isUnderflow(); decoded &= !result.isError()) {
                result = decoder.decode(bytes, chars.clear(), ended);
                chars.flip().chars().forEach(c -> add(c, lines));
                bytes.position(bytes.position() + (result.isError() ? result.length() : 0));
            }
            bytes.compact();
        }
        if (ended && !(line.isEmpty() && decoded)) {
            add('\r', lines);
        }
        return lines;
    }

    private void add(int c, List<Line> lines) {
        if (c == '\r' || (c == '\n' && previous != '\r')) {
            lines.add(new Line(line.toString(), decoded));
            line.setLength(0);
            decoded = true;
        } else if (c != '\n' && (previous >= 0 || c != '\ufeff') && line.length() <= LONGEST) {
            line.append(line.length() < LONGEST ? (char) c : '…');
        }
        previous = c;
    }
}
