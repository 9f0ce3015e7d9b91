package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.RowCheck;
import io.infocommit.internal.protocol.keys.SealMatrix;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A key as the parts of a {@link KeyFrame}: the polynomial's name, the prover, the initializer, the pin, the commitment's
 * id, the terms, the seeds, and Γ with Ω for each pad. Version 1 ends there, and has one pad. Version 2 goes on with the
 * stock, the seal, the polynomial's version, the first pin and soundness of a key that follows, and the check of rows.
 */
public final class KeyCodec {

    private static final String VOUCHED = "vouched ";

    private KeyCodec() {}

    public static byte[] encode(StoredKey held) {
        return KeyFrame.write(List.of(
                bytes(held.name()),
                bytes(held.prover().asFlag()),
                bytes(held.origin().map(origin -> origin.initializer().asFlag()).orElse("")),
                bytes(held.pin()
                        .map(pin -> (pin.vouched() ? VOUCHED : "") + pin.id())
                        .orElse("")),
                bytes(held.commitmentId()),
                Codec.encode(held.terms()).toByteArray(),
                held.key().seeds().encode(),
                gammasAndOmegas(held),
                bytes(String.valueOf(held.stock().points())),
                held.seal().map(Vector::encode).orElse(new byte[0]),
                bytes(String.valueOf(held.version())),
                bytes(held.following().map(StoredKey.Following::firstPinId).orElse("")),
                bytes(String.valueOf(
                        held.following().map(StoredKey.Following::soundnessBits).orElse(0))),
                held.rows().map(RowCheck::encode).orElse(new byte[0])));
    }

    private static byte[] gammasAndOmegas(StoredKey held) {
        var all = ByteBuffer.allocate(Math.toIntExact(held.stock().keyBytes()));
        held.pads().forEach(pad -> all.put(pad.encode()));
        return all.array();
    }

    /** Reads a key, or says what is wrong in words that follow the file's name. */
    public static StoredKey decode(byte[] file) {
        return KeyFrame.read(file, KeyCodec::parts);
    }

    private static StoredKey parts(ByteBuffer in, int version) {
        String name = Names.check("polynomial", text(in));
        Endpoint prover = Endpoint.parse(text(in), Role.PROVER);
        String initializer = text(in);
        String pin = text(in);
        String commitmentId = text(in);
        Terms terms = Codec.storedTerms(KeyFrame.part(in));
        Seeds seeds = Seeds.decode(terms, KeyFrame.part(in));
        var keys = MemorySegment.ofArray(KeyFrame.part(in));
        Stock stock = version == 1 ? Stock.onePad(terms) : new Stock(terms, number(in));
        Optional<Vector> seal = version == 1
                ? Optional.empty()
                : SealMatrix.decodeSeal(terms.description().field(), KeyFrame.part(in));
        // Release 1.0.0 has no updates. Where it has met a later prover, the first refusal corrects this.
        int polynomialVersion = version > 1 ? number(in) : initializer.isEmpty() ? 0 : 1;
        Optional<StoredKey.Following> following = version == 1 ? Optional.empty() : following(text(in), number(in));
        Optional<RowCheck> rows = Optional.of(version == 1 ? new byte[0] : KeyFrame.part(in))
                .filter(packed -> packed.length > 0)
                .map(packed -> RowCheck.decode(terms.shape(), terms.c(), MemorySegment.ofArray(packed)));
        Optional<StoredKey.Origin> origin = initializer.isEmpty()
                ? Optional.empty()
                : Optional.of(new StoredKey.Origin(
                        Endpoint.parse(initializer, Role.INITIALIZER),
                        new Pin(pin.replace(VOUCHED, ""), pin.startsWith(VOUCHED)),
                        following));
        if (in.hasRemaining()
                || keys.byteSize() != stock.keyBytes()
                || (terms.privacy().isMasked() && origin.isEmpty())) {
            throw new BadInputException("The parts disagree.");
        }
        long each = stock.keyBytes() / stock.pads();
        var first = VerificationKey.decode(terms.shape(), seeds, keys.asSlice(0, each));
        List<VerificationKey> pads = IntStream.range(0, stock.pads())
                .mapToObj(i -> i == 0 ? first : first.sibling(keys.asSlice(i * each, each)))
                .toList();
        return new StoredKey(
                name,
                polynomialVersion,
                prover,
                origin,
                stock,
                terms.privacy().isMasked() ? Ids.check("commitment", commitmentId) : "",
                pads,
                seal,
                rows);
    }

    private static Optional<StoredKey.Following> following(String firstPinId, int soundnessBits) {
        return firstPinId.isEmpty()
                ? Optional.empty()
                : Optional.of(new StoredKey.Following(firstPinId, soundnessBits));
    }

    private static int number(ByteBuffer in) {
        String digits = text(in);
        if (!digits.matches("\\d{1,10}") || Long.parseLong(digits) > Integer.MAX_VALUE) {
            throw new BadInputException("A part is no number.");
        }
        return Integer.parseInt(digits);
    }

    private static String text(ByteBuffer in) {
        return new String(KeyFrame.part(in), StandardCharsets.US_ASCII);
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
