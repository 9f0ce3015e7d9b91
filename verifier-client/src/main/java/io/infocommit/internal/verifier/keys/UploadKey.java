package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.protocol.keys.OwnerKey;
import io.infocommit.internal.protocol.terms.Terms;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * All that an owner keeps for one upload: a key for each segment, in the order of the puts that stored them.
 *
 * @param puts those that the prover has promised to keep. After a prune, the first also has what is left of those before it
 * @param unconfirmed what was stored and audited, which the prover may or may not have been told to keep
 * @param discarded each segment that the owner has given up. They stay listed, so that one which the prover still has, or has
 *     again from a backup, is told from the work of a newer copy of this key
 */
public record UploadKey(
        String name,
        Endpoint prover,
        boolean folder,
        List<Put> puts,
        Optional<Unconfirmed> unconfirmed,
        List<SegmentName> discarded)
        implements Key {
    /** {@code number} counts from 1, and a prune does not change it. */
    public record Put(int number, Instant time, List<Segment> segments) {}

    /** A new put's segments, or the one that is to take the place of the segment whose number is {@code replaces}. */
    public record Unconfirmed(Instant time, List<Segment> segments, OptionalInt replaces) {
        public String id() {
            return segments.getFirst().putId();
        }
    }

    /** A number may be used again once its segment is discarded, but never with the same id. */
    public record SegmentName(int number, String putId) {}

    /**
     * A segment's key.
     *
     * @param number from 1
     * @param putId that of the put or the repacking that sent it
     * @param packed an {@link OwnerKey}, which takes twice the memory while it is in use
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Segment(int number, String putId, Terms terms, byte[] packed, Index index) {
        public long length() {
            return terms.description().fileLength().orElseThrow();
        }

        public SegmentName name() {
            return new SegmentName(number, putId);
        }
    }

    /**
     * What the key knows of the index of a folder's segment.
     *
     * @param firstPath the segment says nothing of any path that sorts outside this and {@code lastPath}
     * @param offsets where each copy of the index starts. A segment of release 1.1.0 has none, and nor has a single file
     */
    public record Index(String firstPath, String lastPath, int length, List<Long> offsets) {
        public static final Index NONE = new Index("", "", 0, List.of());
    }

    public static UploadKey empty(String name, Endpoint prover, boolean folder) {
        return new UploadKey(name, prover, folder, List.of(), Optional.empty(), List.of());
    }

    /** A segment is audited and read as any archive is whose owner made its key. */
    public StoredKey keyOf(Segment segment) {
        var owned = OwnerKey.decode(segment.terms(), segment.packed());
        return StoredKey.own(
                name, segment.number(), 0, prover, segment.terms(), owned.key(), Optional.of(owned.rows()));
    }

    /** The number of the last put, or 0 if there is none. */
    public int lastPut() {
        return puts.isEmpty() ? 0 : puts.getLast().number();
    }

    /** Refuses the number of a put that this key does not have. */
    public int checkPut(int number) {
        int first = puts.getFirst().number();
        if (number < first || number > lastPut()) {
            throw new BadInputException((number > 0 && number < first
                            ? "Put " + number + " of '" + name + "' has been pruned."
                            : "This key knows no put " + number + " of '" + name + "'.")
                    + " Ask for one from " + first + " to " + lastPut() + ".");
        }
        return number;
    }

    public List<Segment> segments() {
        return segmentsAt(lastPut());
    }

    /** The segments of the puts up to this one. Of those that speak of a path, the last holds. */
    public List<Segment> segmentsAt(int number) {
        return puts.stream()
                .filter(put -> put.number() <= number)
                .flatMap(put -> put.segments().stream())
                .toList();
    }

    /** Every segment that this key has ever listed, but for those that the prover did not keep. */
    public Set<SegmentName> known() {
        var known = new HashSet<>(discarded);
        segments().forEach(segment -> known.add(segment.name()));
        unconfirmed.ifPresent(last -> last.segments().forEach(segment -> known.add(segment.name())));
        return known;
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
        return new UploadKey(name, other, folder, puts, unconfirmed, discarded);
    }

    public UploadKey withUnconfirmed(Optional<Unconfirmed> last) {
        return new UploadKey(name, prover, folder, puts, last, discarded);
    }

    /** The key once the prover has kept what was unconfirmed. */
    public UploadKey confirmed() {
        Unconfirmed last = unconfirmed.orElseThrow();
        if (last.replaces().isPresent()) {
            int replaced = last.replaces().getAsInt();
            return mapSegments(old -> old.number() == replaced ? last.segments() : List.of(old));
        }
        return withPuts(Stream.concat(puts.stream(), Stream.of(new Put(lastPut() + 1, last.time(), last.segments()))));
    }

    /** Forgets the puts before this one, which takes over their segments. */
    public UploadKey startingAt(int number) {
        return withPuts(puts.stream()
                .filter(put -> put.number() >= number)
                .map(put -> put.number() == number ? new Put(number, put.time(), segmentsAt(number)) : put));
    }

    /** Discards this put and all later ones. */
    public UploadKey endingBefore(int number) {
        return withPuts(puts.stream().filter(put -> put.number() < number));
    }

    /** Discards the segments with these numbers. */
    public UploadKey without(Set<Integer> numbers) {
        return mapSegments(old -> numbers.contains(old.number()) ? List.of() : List.of(old));
    }

    private UploadKey mapSegments(Function<Segment, List<Segment>> change) {
        return withPuts(puts.stream()
                .map(put -> new Put(
                        put.number(),
                        put.time(),
                        put.segments().stream()
                                .flatMap(change.andThen(List::stream))
                                .toList())));
    }

    /** Whatever segment these puts lack is discarded. */
    private UploadKey withPuts(Stream<Put> changed) {
        List<Put> next = changed.toList();
        Set<SegmentName> gone = known();
        next.forEach(put -> put.segments().forEach(segment -> gone.remove(segment.name())));
        var order = Comparator.comparingInt(SegmentName::number).thenComparing(SegmentName::putId);
        return new UploadKey(
                name,
                prover,
                folder,
                next,
                Optional.empty(),
                gone.stream().sorted(order).toList());
    }
}
