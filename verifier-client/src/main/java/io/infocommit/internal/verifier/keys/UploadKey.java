package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.protocol.keys.OwnerKey;
import io.infocommit.internal.protocol.terms.Terms;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * All that an owner keeps for one upload: a key for each segment, in the order of the puts that stored them.
 *
 * @param puts those that the prover has promised to keep
 * @param unconfirmed a put that was stored and audited, which the prover may or may not have been told to keep
 */
public record UploadKey(String name, Endpoint prover, boolean folder, List<Put> puts, Optional<Put> unconfirmed)
        implements Key {
    public record Put(String id, Instant time, List<Segment> segments) {}

    /**
     * A segment's key.
     *
     * @param number from 1
     * @param packed an {@link OwnerKey}, which takes twice the memory while it is in use
     * @param firstPath in a folder, the segment says nothing of any path that sorts outside this and {@code lastPath}
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Segment(int number, Terms terms, byte[] packed, String firstPath, String lastPath) {
        public long length() {
            return terms.description().fileLength().orElseThrow();
        }
    }

    public static UploadKey empty(String name, Endpoint prover, boolean folder) {
        return new UploadKey(name, prover, folder, List.of(), Optional.empty());
    }

    /** A segment is audited and read as any archive is whose owner made its key. */
    public StoredKey keyOf(Segment segment) {
        var owned = OwnerKey.decode(segment.terms(), segment.packed());
        return StoredKey.own(
                name, segment.number(), 0, prover, segment.terms(), owned.key(), Optional.of(owned.rows()));
    }

    public List<Segment> segments() {
        return segmentsAt(puts.size());
    }

    /** The segments that the first {@code count} puts stored. */
    public List<Segment> segmentsAt(int count) {
        return puts.stream()
                .limit(count)
                .flatMap(put -> put.segments().stream())
                .toList();
    }

    /** The bytes of all segments. */
    public long length() {
        return segments().stream().mapToLong(Segment::length).sum();
    }

    public long keyBytes() {
        return segments().stream().mapToLong(segment -> segment.packed().length).sum();
    }

    /** That of the weakest segment. */
    public double soundnessBits() {
        return segments().stream()
                .mapToDouble(segment -> segment.terms().soundnessBits())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    @Override
    public UploadKey withProver(Endpoint other) {
        return new UploadKey(name, other, folder, puts, unconfirmed);
    }

    public UploadKey withUnconfirmed(Optional<Put> put) {
        return new UploadKey(name, prover, folder, puts, put);
    }

    public UploadKey confirmed() {
        return new UploadKey(
                name,
                prover,
                folder,
                Stream.concat(puts.stream(), unconfirmed.stream()).toList(),
                Optional.empty());
    }
}
