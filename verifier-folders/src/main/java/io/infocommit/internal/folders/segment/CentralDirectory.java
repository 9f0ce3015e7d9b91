package io.infocommit.internal.folders.segment;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipException;

/**
 * The index of a segment of release 1.1.0, which is its ZIP file's central directory. There each entry has an extra field of ours, with
 * what ZIP lacks. An entry without it changed while it was read, and does not count. The paths that have gone are the content of one
 * more entry, each ended by a NUL.
 *
 * <p>Libraries look for the signature of a Zip64 locator before the end record, where the last entry's time may spell it. This goes by
 * lengths alone.
 */
final class CentralDirectory {
    private static final int OUR_FIELD = 0x4349;

    private CentralDirectory() {}

    static SegmentIndex read(SeekableByteChannel segment, int number) throws IOException {
        long end = segment.size() - Zip.END_BYTES;
        ByteBuffer last = bytes(segment, end, Zip.END_BYTES);
        SegmentIndex.require(last.getInt(0) == Zip.END);
        long length = Integer.toUnsignedLong(last.getInt(12));
        long start = Integer.toUnsignedLong(last.getInt(16));
        if (start + length != end) {
            ByteBuffer zip64 = bytes(segment, end - Zip.END64_BYTES, Zip.END64_BYTES);
            SegmentIndex.require(zip64.getInt(0) == Zip.END64);
            length = zip64.getLong(40);
            start = zip64.getLong(48);
        }
        var index = new SegmentIndex(new ArrayList<>(), new ArrayList<>());
        for (ByteBuffer in = bytes(segment, start, length); in.hasRemaining(); ) {
            ByteBuffer header = take(in, Zip.CENTRAL_BYTES);
            SegmentIndex.require(header.getInt(0) == Zip.CENTRAL);
            String name = text(take(in, header.getChar(28)));
            Map<Integer, ByteBuffer> fields = fields(take(in, header.getChar(30)));
            take(in, header.getChar(32));
            ByteBuffer ours = fields.get(OUR_FIELD);
            if (ours == null) {
                continue;
            }
            long size = Integer.toUnsignedLong(header.getInt(24));
            if (size == Zip.OVERFLOW) {
                size = fields.getOrDefault(Zip.ZIP64_FIELD, ByteBuffer.allocate(0))
                        .getLong();
            }
            long offset = ours.getLong();
            SegmentIndex.require(offset >= 0);
            if (ours.hasRemaining()) {
                index.entries().add(entry(name, header.getChar(40), size, ours).at(number, offset));
            } else {
                index.removed()
                        .addAll(List.of(text(bytes(segment, offset, size)).split("\0", 0)));
            }
        }
        return index;
    }

    private static Entry entry(String name, int mode, long size, ByteBuffer ours) throws ZipException {
        Instant modified = Instant.ofEpochSecond(ours.getLong(), ours.getInt());
        var attributes = new Attributes(mode, size, modified, ours.getLong(), 0, ours.getInt(), ours.getInt());
        String path = name.equals("./") ? "" : attributes.isFolder() ? StoredPaths.parent(name) : name;
        SegmentIndex.require(Zip.name(path, attributes).equals(name));
        return new Entry(path, attributes, "", false, 0, 0);
    }

    private static Map<Integer, ByteBuffer> fields(ByteBuffer extra) {
        var fields = new HashMap<Integer, ByteBuffer>();
        while (extra.hasRemaining()) {
            fields.put((int) extra.getChar(), take(extra, extra.getChar()));
        }
        return fields;
    }

    private static ByteBuffer take(ByteBuffer in, int length) {
        ByteBuffer part = in.slice(in.position(), length).order(ByteOrder.LITTLE_ENDIAN);
        in.position(in.position() + length);
        return part;
    }

    private static String text(ByteBuffer bytes) {
        return StandardCharsets.UTF_8.decode(bytes).toString();
    }

    private static ByteBuffer bytes(SeekableByteChannel segment, long offset, long length) throws IOException {
        SegmentIndex.require(offset >= 0 && length >= 0 && length <= segment.size() - offset);
        ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(length)).order(ByteOrder.LITTLE_ENDIAN);
        for (segment.position(offset); bytes.hasRemaining(); ) {
            SegmentIndex.require(segment.read(bytes) > 0);
        }
        return bytes.flip();
    }
}
