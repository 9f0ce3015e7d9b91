package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.protocol.RowCheck;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.remedy.Setting;
import java.util.List;
import java.util.Optional;

/**
 * All that a verifier keeps for one polynomial.
 *
 * @param version the prover's number for what the key is for, or 0 if it is not known. It is not verified: the pin is
 * @param commitmentId the prover's name for the commitment, which is empty at {@code none}
 * @param pads a key for each pad of the stock, all with the same seeds
 * @param seal what lets the commitment be refreshed. Only {@code exact} has one, and not from a server of release 1.0.0
 * @param rows what checks a part of an archive. Only a key that the archive's owner made has it
 * @param origin who made the key, unless the verifier did, from its own copy of the data
 */
public record StoredKey(
        String name,
        int version,
        Endpoint prover,
        Optional<Origin> origin,
        Stock stock,
        String commitmentId,
        List<VerificationKey> pads,
        Optional<Vector> seal,
        Optional<RowCheck> rows) {
    /** The initializer that made a key, and the pin that f matched there. */
    public record Origin(Endpoint initializer, Pin pin, Optional<Following> following) {}

    /**
     * The owner's wish that a key move to each version that succeeds its own.
     *
     * @param firstPinId the pin that it began with
     * @param soundnessBits what it began with, which each version's terms must have
     */
    public record Following(String firstPinId, int soundnessBits) {
        public Following {
            Ids.check("pin", firstPinId);
            Setting.SOUNDNESS_BITS.requireWithin(soundnessBits, 1, TermsRequest.MAX_SOUNDNESS_BITS);
        }
    }

    public Optional<Following> following() {
        return origin.flatMap(Origin::following);
    }

    public StoredKey with(Following wish) {
        return new StoredKey(
                name,
                version,
                prover,
                origin.map(from -> new Origin(from.initializer(), from.pin(), Optional.of(wish))),
                stock,
                commitmentId,
                pads,
                seal,
                rows);
    }

    public Terms terms() {
        return stock.terms();
    }

    public Description description() {
        return terms().description();
    }

    /** The key of the first pad, which a refresh starts from. */
    public VerificationKey key() {
        return pads.getFirst();
    }

    public Optional<Pin> pin() {
        return origin.map(Origin::pin);
    }

    /** Whether Λ·A = Γ, for a key at {@code none} and all the coefficients of some A. */
    public boolean matches(ByteSource coefficients, ProgressListener listener) {
        Shape shape = terms().shape();
        return VerificationKey.commit(shape, key().seeds(), listener.watch(coefficients, RowStream.bytes(shape)))
                .sameAs(key());
    }

    /** Whether both keys are for one polynomial, so that the values of one may follow those of the other. */
    public boolean isForSamePolynomialAs(StoredKey other) {
        return description().equals(other.description())
                && pin().map(Pin::id).equals(other.pin().map(Pin::id));
    }
}
