package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.ThreeInitializers;
import io.infocommit.internal.party.Vouch;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.RowCheck;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.protocol.keys.SealMatrix;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import java.io.ByteArrayOutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Keys as the parts of a {@link KeyFrame}, which docs/contributing/formats.md lists. */
public final class KeyCodec {
    private static final String VOUCHED = "vouched ";

    private KeyCodec() {}

    public static byte[] encode(Key key) {
        return KeyFrame.write(
                switch (key) {
                    case StoredKey polynomial -> parts(polynomial);
                    case UploadKey upload -> UploadKeyCodec.parts(upload);
                });
    }

    /** Reads a key, or says what is wrong in words that follow the file's name. */
    public static Key decode(byte[] file) {
        var in = new KeyFrame(file);
        try {
            String first = in.text();
            return first.equals(KeyFrame.UPLOAD_MARK)
                    ? UploadKeyCodec.read(in)
                    : storedKey(Names.check("polynomial", first), in);
        } catch (BadInputException _) {
            throw new BadInputException("is damaged: its parts do not make a key");
        }
    }

    /** The pin, the confirmation and the seeds come before Γ and Ω, which {@link NamedKey} relies on. */
    private static List<Object> parts(StoredKey key) {
        var pads = ByteBuffer.allocate(Math.toIntExact(key.bytes()));
        key.pads().forEach(pad -> pads.put(pad.encode()));
        var seeds = new ByteArrayOutputStream();
        IntStream.range(0, key.description().partCount())
                .forEach(part -> seeds.writeBytes(key.pad(part, 0).seeds().encode()));
        Optional<Vouch> vouch = key.pin().flatMap(Pin::vouch);
        Optional<Confirmation> last = key.confirmation();
        return List.of(
                key.name(),
                key.prover().asFlag(),
                key.initializers().stream().map(Endpoint::asFlag).collect(Collectors.joining(",")),
                key.pin().map(pin -> (pin.vouched() ? VOUCHED : "") + pin.id()).orElse(""),
                vouch.map(Vouch::authorAsFlag).orElse(""),
                vouch.map(Vouch::epochMillis).orElse(0L),
                key.author().map(Identity::asFlag).orElse(""),
                key.following().map(StoredKey.Following::maxAge).orElse(MaxAge.NEVER),
                last.map(one -> one.state().toString()).orElse(""),
                last.map(one -> one.asked().toEpochMilli()).orElse(0L),
                last.map(one -> one.age().toMillis()).orElse(0L),
                key.commitmentId(),
                Codec.encode(key.terms()).toByteArray(),
                seeds.toByteArray(),
                pads.array(),
                key.stock().points(),
                Vector.encode(key.seals()),
                key.version(),
                key.following().map(StoredKey.Following::firstPinId).orElse(""),
                key.following().map(StoredKey.Following::soundnessBits).orElse(0),
                key.rows().map(RowCheck::encode).orElse(new byte[0]));
    }

    /** Version 1 of the format ends after Γ and Ω, and has one pad. Version 2 lacks the parts between the pin and the commitment. */
    private static StoredKey storedKey(String name, KeyFrame in) {
        Endpoint prover = Endpoint.parse(in.text(), Role.PROVER);
        String initializer = in.text();
        String pin = in.text();
        boolean timed = in.version > 2;
        Vouch vouch = timed ? Vouch.of(in.text(), in.number()) : Vouch.of("", 0);
        Optional<Identity> author = Identity.parseUnlessEmpty(Role.AUTHOR, timed ? in.text() : "");
        MaxAge maxAge = timed ? MaxAge.parse(in.text()) : MaxAge.DEFAULT;
        Optional<Confirmation> confirmation =
                timed ? confirmation(in.text(), in.number(), in.number()) : Optional.empty();
        String commitmentId = in.text();
        Terms terms = Codec.storedTerms(in.bytes());
        int parts = terms.description().partCount();
        List<Seeds> seeds = ofEachPart(in.bytes(), parts)
                .map(packed -> Seeds.decode(terms, packed))
                .toList();
        var keys = MemorySegment.ofArray(in.bytes());
        boolean whole = in.version > 1;
        Stock stock = whole ? new Stock(terms, in.count()) : Stock.onePad(terms);
        List<Vector> seals = ofEachPart(whole ? in.bytes() : new byte[0], parts)
                .flatMap(packed -> SealMatrix.decodeSeal(terms.description().field(), packed).stream())
                .toList();
        // Release 1.0.0 has no updates. Where it has met a later prover, the first refusal corrects this.
        int version = whole ? in.count() : initializer.isEmpty() ? 0 : 1;
        Optional<StoredKey.Following> following = whole ? following(in.text(), in.count(), maxAge) : Optional.empty();
        Optional<RowCheck> rows = Optional.of(whole ? in.bytes() : new byte[0])
                .filter(packed -> packed.length > 0)
                .map(packed -> RowCheck.decode(terms.shape(), terms.c(), MemorySegment.ofArray(packed)));
        Optional<StoredKey.Origin> origin = initializer.isEmpty()
                ? Optional.empty()
                : Optional.of(new StoredKey.Origin(
                        initializers(initializer, terms.description()),
                        new Pin(pin.replace(VOUCHED, ""), Optional.of(vouch).filter(_ -> pin.startsWith(VOUCHED))),
                        author,
                        following,
                        confirmation));
        boolean masked = terms.privacy().isMasked();
        KeyFrame.require(
                !in.hasMore() && keys.byteSize() == parts * stock.keyBytes() && (origin.isPresent() || !masked));
        long each = stock.keyBytes() / stock.pads();
        var pads = new ArrayList<VerificationKey>();
        for (Seeds ofPart : seeds) {
            var first = VerificationKey.decode(terms.shape(), ofPart, keys.asSlice(pads.size() * each, each));
            for (int i = 0; i < stock.pads(); i++) {
                pads.add(i == 0 ? first : first.sibling(keys.asSlice(pads.size() * each, each)));
            }
        }
        origin.ifPresent(from -> Ids.parts("pin", from.pin().id(), parts));
        String id = masked ? Ids.join(Ids.parts("commitment", commitmentId, parts).stream()) : "";
        return new StoredKey(name, 0, version, prover, origin, stock, id, List.copyOf(pads), seals, rows);
    }

    private static Stream<byte[]> ofEachPart(byte[] joined, int parts) {
        KeyFrame.require(joined.length % parts == 0);
        int each = joined.length / parts;
        return IntStream.range(0, parts).mapToObj(i -> Arrays.copyOfRange(joined, i * each, (i + 1) * each));
    }

    private static List<Endpoint> initializers(String text, Description description) {
        List<Endpoint> stored = description.partCount() > 1
                ? ThreeInitializers.parse(text)
                : List.of(Endpoint.parse(text, Role.INITIALIZER));
        KeyFrame.require(description.split().stream()
                .allMatch(split -> split.part() == Split.WHOLE
                        && String.join(", ", split.initializers()).equals(ThreeInitializers.names(stored))));
        return stored;
    }

    private static Optional<Confirmation> confirmation(String state, long askedMillis, long ageMillis) {
        Optional<Standing.State> known = Stream.of(Standing.State.values())
                .filter(one -> one.toString().equals(state))
                .findFirst();
        KeyFrame.require(known.isPresent() || state.isEmpty());
        return known.map(one -> new Confirmation(Instant.ofEpochMilli(askedMillis), one, Duration.ofMillis(ageMillis)));
    }

    private static Optional<StoredKey.Following> following(String firstPinId, int soundnessBits, MaxAge maxAge) {
        return firstPinId.isEmpty()
                ? Optional.empty()
                : Optional.of(new StoredKey.Following(firstPinId, soundnessBits, maxAge));
    }
}
