package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.keys.OwnerKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** An upload's key as the parts of a {@link KeyFrame}, which docs/contributing/formats.md lists. */
final class UploadKeyCodec {
    private UploadKeyCodec() {}

    static List<Object> parts(UploadKey key) {
        var parts = new ArrayList<Object>(
                List.of(KeyFrame.UPLOAD_MARK, key.name(), key.prover().asFlag()));
        parts.addAll(List.of(key.folder() ? "folder" : "file", key.puts().size()));
        key.puts().forEach(put -> add(parts, put.number(), put.time(), put.segments()));
        parts.add(key.discarded().size());
        key.discarded().forEach(gone -> parts.addAll(List.of(gone.number(), gone.putId())));
        key.unconfirmed().ifPresent(last -> add(parts, last.replaces().orElse(0), last.time(), last.segments()));
        return parts;
    }

    private static void add(List<Object> parts, int number, Instant time, List<UploadKey.Segment> segments) {
        parts.addAll(List.of(number, time.toEpochMilli(), segments.size()));
        for (UploadKey.Segment one : segments) {
            UploadKey.Index index = one.index();
            parts.addAll(
                    List.of(one.number(), one.putId(), Codec.encode(one.terms()).toByteArray(), one.packed()));
            parts.addAll(List.of(
                    index.firstPath(),
                    index.lastPath(),
                    index.length(),
                    index.offsets().size()));
            parts.addAll(index.offsets());
        }
    }

    /** Reads the parts that follow the mark. */
    static UploadKey read(KeyFrame in) {
        String name = Names.check("upload", in.text());
        Endpoint prover = Endpoint.parse(in.text(), Role.PROVER);
        UploadKey empty = UploadKey.empty(name, prover, in.text().equals("folder"));
        UploadKey key = in.version < 3 ? readVersion2(in, empty) : readVersion3(in, empty);
        check(key);
        return key;
    }

    private static UploadKey readVersion3(KeyFrame in, UploadKey empty) {
        List<UploadKey.Put> puts = list(in, () -> new UploadKey.Put(in.count(), time(in), segments(in)));
        List<UploadKey.SegmentName> discarded = list(in, () -> new UploadKey.SegmentName(in.count(), id(in)));
        Optional<UploadKey.Unconfirmed> unconfirmed = Optional.empty();
        if (in.hasMore()) {
            OptionalInt replaces = IntStream.of(in.count()).filter(n -> n > 0).findAny();
            unconfirmed = Optional.of(new UploadKey.Unconfirmed(time(in), segments(in), replaces));
        }
        KeyFrame.require(!in.hasMore());
        return new UploadKey(empty.name(), empty.prover(), empty.folder(), puts, unconfirmed, discarded);
    }

    private static List<UploadKey.Segment> segments(KeyFrame in) {
        return list(
                in,
                () -> new UploadKey.Segment(
                        in.count(),
                        id(in),
                        Codec.storedTerms(in.bytes()),
                        in.bytes(),
                        new UploadKey.Index(in.text(), in.text(), in.count(), list(in, in::number))));
    }

    /** There, puts and segments are numbered by their order, and an unconfirmed put is one more than were announced. */
    private static UploadKey readVersion2(KeyFrame in, UploadKey empty) {
        int confirmed = in.count();
        var puts = new ArrayList<UploadKey.Put>();
        var numbers = new AtomicInteger();
        while (in.hasMore()) {
            String id = id(in);
            Supplier<UploadKey.Segment> segment = () -> new UploadKey.Segment(
                    numbers.incrementAndGet(),
                    id,
                    Codec.storedTerms(in.bytes()),
                    in.bytes(),
                    new UploadKey.Index(in.text(), in.text(), 0, List.of()));
            puts.add(new UploadKey.Put(puts.size() + 1, time(in), list(in, segment)));
        }
        KeyFrame.require(confirmed == puts.size() || confirmed == puts.size() - 1);
        return new UploadKey(
                empty.name(),
                empty.prover(),
                empty.folder(),
                List.copyOf(puts.subList(0, confirmed)),
                puts.stream()
                        .skip(confirmed)
                        .map(put -> new UploadKey.Unconfirmed(put.time(), put.segments(), OptionalInt.empty()))
                        .findFirst(),
                List.of());
    }

    private static void check(UploadKey key) {
        var segments = new ArrayList<UploadKey.Segment>();
        int previous = 0;
        for (UploadKey.Put put : key.puts()) {
            KeyFrame.require(put.number() > previous && !put.segments().isEmpty());
            previous = put.number();
            segments.addAll(put.segments());
        }
        key.unconfirmed().ifPresent(last -> {
            KeyFrame.require(!last.segments().isEmpty()
                    && last.replaces().stream()
                            .allMatch(number -> segments.stream().anyMatch(old -> old.number() == number)));
            segments.addAll(last.segments());
        });
        KeyFrame.require(key.folder() || segments.size() <= 1);
        var numbers = new HashSet<Integer>();
        for (UploadKey.Segment one : segments) {
            KeyFrame.require(one.number() > 0
                    && numbers.add(one.number())
                    && !one.terms().privacy().isMasked()
                    && one.terms().description().fileLength().isPresent()
                    && one.packed().length == OwnerKey.bytes(one.terms())
                    && one.index().offsets().stream()
                            .allMatch(offset -> offset + one.index().length() <= one.length()));
        }
    }

    /** A count, and then so many items. */
    private static <T> List<T> list(KeyFrame in, Supplier<T> item) {
        var items = new ArrayList<T>();
        for (int left = in.count(); left > 0; left--) {
            items.add(item.get());
        }
        return List.copyOf(items);
    }

    private static String id(KeyFrame in) {
        return Ids.check("put", in.text());
    }

    private static Instant time(KeyFrame in) {
        return Instant.ofEpochMilli(in.number());
    }
}
