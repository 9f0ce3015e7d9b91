package io.infocommit.internal.folders;

import io.infocommit.internal.base.Sha256;
import io.infocommit.internal.folders.segment.Attributes;
import io.infocommit.internal.party.PrivateFiles;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;

/**
 * The local files that a put has read, and found to be plain and to have their entry's content, though their inode or its time is not the
 * entry's, as after a restore. It saves reading them at each put.
 *
 * <p>It is a list of 128-bit hashes, each of one such fact. So a cache that is lost, old or damaged only makes a put read more.
 */
public final class ReadCache {
    private static final int FACT_BYTES = 16;

    private final Path file;
    private final List<UUID> before = new ArrayList<>();
    private final List<UUID> after = new ArrayList<>();

    ReadCache(Path data, String name) {
        file = file(data, name);
        try {
            for (var in = ByteBuffer.wrap(Files.readAllBytes(file)); in.remaining() >= FACT_BYTES; ) {
                before.add(new UUID(in.getLong(), in.getLong()));
            }
        } catch (IOException _) {
            // It may be lost.
        }
        Collections.sort(before);
    }

    private static Path file(Path data, String name) {
        return data.resolve(name + ".cache");
    }

    public static void delete(Path data, String name) throws IOException {
        Files.deleteIfExists(file(data, name));
    }

    boolean has(Path local, Attributes now, String sha256) {
        return !before.isEmpty() && Collections.binarySearch(before, fact(local, now, sha256)) >= 0;
    }

    /** Only what is added is saved. */
    void add(Path local, Attributes now, String sha256) {
        after.add(fact(local, now, sha256));
    }

    private static UUID fact(Path local, Attributes now, String sha256) {
        String fact = local + "\0" + sha256 + " " + now.mode() + " " + now.size() + " " + now.modified() + " "
                + now.changed() + " " + now.inode();
        var hash = ByteBuffer.wrap(Sha256.start().digest(fact.getBytes(StandardCharsets.UTF_8)));
        return new UUID(hash.getLong(), hash.getLong());
    }

    /** The caller holds the name's lock. */
    void save() {
        Collections.sort(after);
        if (!after.equals(before)) {
            var out = ByteBuffer.allocate(FACT_BYTES * after.size());
            after.forEach(fact -> out.putLong(fact.getMostSignificantBits()).putLong(fact.getLeastSignificantBits()));
            try (var channel = PrivateFiles.open(file, StandardOpenOption.CREATE)) {
                PrivateFiles.write(channel.truncate(0), MemorySegment.ofArray(out.array()));
            } catch (IOException _) {
                // Likewise.
            }
        }
    }
}
