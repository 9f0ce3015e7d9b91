package io.infocommit.internal.verifier;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.keys.UploadKey;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;

/** A prover's store of uploads, as their owner calls it. Each method is one attempt. What it returns is not verified. */
public interface StorageApi {
    /** A segment, or with the number 0, an archive that the prover's operator added. */
    record Archive(String name, int number, Description description) {
        public static Archive of(StoredKey key) {
            return new Archive(key.name(), key.segment(), key.description());
        }
    }

    /** What the prover says it keeps under one name. */
    record Listed(String name, boolean folder, int segments, long bytes) {}

    /** The permanent segments under one name, and the last that its owner had deleted. */
    record Segments(List<UploadKey.SegmentName> kept, Optional<UploadKey.SegmentName> lastDeleted) {
        /** Whether some other key has added a segment, or deleted one. */
        public boolean outdates(UploadKey key) {
            return !key.known().containsAll(kept) || !lastDeleted.stream().allMatch(key.discarded()::contains);
        }
    }

    /**
     * What the prover is told of a segment before it is sent.
     *
     * @param laterBytes the quota must have room for these too
     * @param replaces the number of the segment that this one is repacked from
     */
    record Header(Archive archive, String putId, boolean folder, long laterBytes, OptionalInt replaces) {}

    /** Sends the archive's bytes, all of which {@code writer} writes. It returns the writer's result, once they are durable. */
    <T> T upload(Header header, Function<ByteSink, T> writer);

    /** Makes a put's segments permanent and returns true, unless some are gone. */
    boolean keep(String name, String putId, int segments);

    /** Gives {@code reader} the coefficients of some rows, all of which it reads. */
    void readRows(Archive archive, int first, int count, Consumer<ByteSource> reader);

    List<Listed> list();

    Segments segments(String name);

    /** Deletes some segments, and returns how many were there. */
    int delete(String name, List<UploadKey.SegmentName> segments);

    /** Deletes an upload, or only the provisional segments of one put, and returns whether there were any. */
    boolean remove(String name, Optional<String> putId);
}
