package io.infocommit.internal.folders.segment;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.base.Sha256;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.ChannelArchive;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Writes one segment to a working file, since an upload must know its length. The segment is a ZIP file of the index, the contents, a list
 * of the paths that have gone, and the index again. The first of those is known last, so it is sent from memory.
 */
public final class SegmentWriter implements AutoCloseable {
    // With random endings, so that no file can have these names.
    private static final String REMOVED_PREFIX = ".infocommit-removed-";
    private static final String INDEX_PREFIX = ".infocommit-index-";

    /** At least what the three members of our own take beside their content, and the end of the ZIP file. */
    private static final int FIXED_BYTES =
            3 * (Zip.MEMBER_BYTES + 2 * (REMOVED_PREFIX.length() + 32)) + Zip.END64_BYTES + Zip.END_BYTES;

    private final Path scratch;
    private final FileChannel file;
    private final List<Placed> members = new ArrayList<>();
    private final ByteArrayOutputStream index = new ByteArrayOutputStream();
    private final ByteArrayOutputStream removed = new ByteArrayOutputStream();
    private final NavigableSet<String> paths = new TreeSet<>();

    /** The end of the last whole member. Whatever the file has beyond this is no part of the segment. */
    private long end;

    private record Placed(Zip.Member member, long offset) {}

    /** A whole segment. Each call of {@code content} gives its bytes from the start. */
    public record Finished(long length, Supplier<ByteSource> content, UploadKey.Index index) {}

    public SegmentWriter(Path scratch) {
        this.scratch = scratch;
        try {
            file = PrivateFiles.openNameless(scratch);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** About the length of a segment that says just this. */
    public static long lengthOf(SegmentIndex said) {
        long length = FIXED_BYTES;
        for (Entry entry : said.entries()) {
            length += 2L * Records.of(entry).length;
            if (entry.hasContent()) {
                int name = Zip.name(entry.path(), entry.attributes()).getBytes(StandardCharsets.UTF_8).length;
                length += Zip.MEMBER_BYTES + 2L * name + entry.attributes().size();
            }
        }
        return length
                + said.removed().stream()
                        .mapToLong(path -> 3L * Records.ofRemoved(path).length)
                        .sum();
    }

    public boolean isEmpty() {
        return paths.isEmpty();
    }

    public long bytes() {
        return end;
    }

    public long indexBytes() {
        return index.size();
    }

    public void remove(String path) {
        removed.writeBytes((path + "\0").getBytes(StandardCharsets.UTF_8));
        note(path, Records.ofRemoved(path));
    }

    /** Adds an entry that has no bytes here: a folder, or new attributes for earlier content. */
    public void add(Entry entry) {
        if (entry.hasContent()) {
            begin(entry.path(), entry.attributes()).keep(entry.plain());
        } else {
            note(entry.path(), Records.of(entry));
        }
    }

    /** Starts an entry. Unless it is kept before anything else is added, no byte of it is in the segment. */
    public Draft begin(String path, Attributes attributes) {
        return new Draft(path, attributes);
    }

    /** An entry whose content is being written. */
    public final class Draft {
        private final String path;
        private final Attributes attributes;
        private final MessageDigest digest = Sha256.start();
        private final CRC32 crc = new CRC32();
        private final long start;
        private long written;
        private @Nullable String sha256;

        private Draft(String path, Attributes attributes) {
            this.path = path;
            this.attributes = attributes;
            start = end + member().localHeader().length;
        }

        private Zip.Member member() {
            return new Zip.Member(
                    Zip.name(path, attributes),
                    attributes.mode(),
                    attributes.modified(),
                    attributes.size(),
                    crc.getValue());
        }

        public void write(ByteBuffer bytes) {
            digest.update(bytes.duplicate());
            crc.update(bytes.duplicate());
            written += writeAt(start + written, bytes);
        }

        /** That of all that was written, after which no more may be. */
        public String sha256() {
            if (sha256 == null) {
                sha256 = Sha256.hex(digest);
            }
            return sha256;
        }

        public void keep(boolean plain) {
            if (written != attributes.size()) {
                throw new IllegalStateException(
                        "An entry of " + attributes.size() + " bytes was given " + written + ".");
            }
            place(member());
            note(path, Records.of(new Entry(path, attributes, sha256(), plain, 0, start)));
        }
    }

    private void note(String path, byte[] record) {
        index.writeBytes(record);
        paths.add(path);
    }

    /** Writes the header of a member whose content is in its place. */
    private void place(Zip.Member member) {
        members.add(new Placed(member, end));
        end += writeAt(end, ByteBuffer.wrap(member.localHeader())) + member.size();
    }

    /** Ends the segment, which must not be empty. */
    public Finished finish() {
        byte[] records = index.toByteArray();
        Zip.Member first = own(INDEX_PREFIX, records);
        byte[] header = first.localHeader();
        byte[] head = ByteBuffer.allocate(header.length + records.length)
                .put(header)
                .put(records)
                .array();
        if (removed.size() > 0) {
            append(REMOVED_PREFIX, removed.toByteArray());
        }
        append(INDEX_PREFIX, records);

        long directoryStart = head.length + end;
        var directory = new ByteArrayOutputStream();
        directory.writeBytes(first.centralHeader(0));
        members.forEach(one -> directory.writeBytes(one.member().centralHeader(head.length + one.offset())));
        directory.writeBytes(Zip.end(1 + members.size(), directoryStart, directory.size()));
        writeAt(end, ByteBuffer.wrap(directory.toByteArray()));
        return new Finished(
                directoryStart + directory.size(),
                () -> concat(head, ChannelArchive.bytes(file)),
                new UploadKey.Index(
                        paths.first(),
                        paths.last(),
                        records.length,
                        List.of((long) header.length, directoryStart - records.length)));
    }

    private void append(String prefix, byte[] content) {
        Zip.Member member = own(prefix, content);
        place(member);
        writeAt(end - content.length, ByteBuffer.wrap(content));
    }

    private static Zip.Member own(String prefix, byte[] content) {
        var crc = new CRC32();
        crc.update(content);
        return new Zip.Member(
                prefix + Ids.draw(), Attributes.FILE | 0600, Instant.now(), content.length, crc.getValue());
    }

    private static ByteSource concat(byte[] head, ByteSource rest) {
        ByteBuffer left = ByteBuffer.wrap(head);
        return into -> {
            int count = (int) Math.min(left.remaining(), into.byteSize());
            MemorySegment.copy(head, left.position(), into, ValueLayout.JAVA_BYTE, 0, count);
            left.position(left.position() + count);
            rest.read(into.asSlice(count));
        };
    }

    private int writeAt(long offset, ByteBuffer bytes) {
        int length = bytes.remaining();
        try {
            while (bytes.hasRemaining()) {
                file.write(bytes, offset + length - bytes.remaining());
            }
        } catch (IOException e) {
            throw failure(e);
        }
        return length;
    }

    private Failure failure(IOException e) {
        return Failure.of(e).at("Cannot keep a working file in " + Printable.of(scratch.toString()));
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
