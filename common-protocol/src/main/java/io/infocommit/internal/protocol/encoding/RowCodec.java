package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A keyed table's row as elements. Each cell is its UTF-8, and then the byte 0xff, which UTF-8 never has. Zeros fill the
 * rest, and the bytes are packed as an archive's are.
 */
public final class RowCodec {
    /** For a row's cells, with one byte between each two. */
    public static final int MAX_BYTES = 1024;

    private static final byte END = (byte) 0xff;

    private RowCodec() {}

    /** Whether UTF-8 can hold the text. It cannot hold half of a surrogate pair. */
    public static boolean isUnicode(String text) {
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            int c = text.codePointAt(i);
            if (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE) {
                return false;
            }
        }
        return true;
    }

    /** A row's bytes, without its last end mark. */
    public static byte[] join(List<String> cells) {
        var encoded = new byte[cells.size()][];
        int length = -1;
        for (int i = 0; i < encoded.length; i++) {
            encoded[i] = cells.get(i).getBytes(StandardCharsets.UTF_8);
            length += encoded[i].length + 1;
        }
        var row = ByteBuffer.allocate(length);

        for (byte[] cell : encoded) {
            row.put(cell);
            if (row.hasRemaining()) {
                row.put(END);
            }
        }
        return row.array();
    }

    /** What so many joined bytes take. */
    public static int elements(Field field, int bytes) {
        return Math.ceilDiv(bytes + 1, Archives.payload(field));
    }

    /** So many packed elements, which hold a joined row. */
    public static byte[] pack(Field field, byte[] joined, int elements) {
        int payload = Archives.payload(field);
        byte[] row = Arrays.copyOf(joined, elements * payload);
        row[joined.length] = END;
        byte[] packed = new byte[elements * field.bytes()];
        for (int i = 0; i < elements; i++) {
            System.arraycopy(row, i * payload, packed, i * field.bytes(), payload);
        }
        return packed;
    }

    /** The cells of a row. It refuses all that {@link #pack} could not have made of so many cells. */
    public static List<String> unpack(List<Element> elements, int columns) {
        Field field = elements.getFirst().field();
        int payload = Archives.payload(field);
        var row = ByteBuffer.allocate(elements.size() * payload);
        elements.forEach(element -> row.put(element.encode(), 0, payload));
        var cells = new ArrayList<String>();
        for (int at = 0, start = 0; at < row.limit(); at++) {
            if (row.get(at) == END) {
                cells.add(new String(row.array(), start, at - start, StandardCharsets.UTF_8));
                start = at + 1;
            }
        }
        byte[] joined = cells.size() == columns ? join(cells) : row.array();
        if (elements(field, joined.length) > elements.size()
                || !Arrays.equals(
                        pack(field, joined, elements.size()),
                        Vector.of(field, elements).encode())) {
            throw new BadInputException("a row that is not " + columns + " cells of UTF-8");
        }
        return cells;
    }
}
