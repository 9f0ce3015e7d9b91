package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.ThreeInitializers;
import io.infocommit.internal.protocol.RowCheck;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * All that a verifier keeps for one polynomial.
 *
 * @param segment the number of the upload's segment that it is for, or 0 for what the prover's operator added
 * @param version the prover's number for what the key is for, or 0 if it is not known. It is not verified: the pin is
 * @param commitmentId the prover's name for the commitment, which is empty at {@code none}, or for a split its three, joined. A prover may reuse one
 * @param pads a key for each pad of the stock, all with the same seeds. A split has so many for each part in turn, with seeds of its own
 * @param seals what lets each part's commitment be refreshed, or none. Only {@code exact} has them, and not if release 1.0.0 made the key
 * @param rows what checks a part of an archive. Only a key that the archive's owner made has it
 * @param origin who made the key, unless the verifier did, from its own copy of the data
 */
public record StoredKey(
        String name,
        int segment,
        int version,
        Endpoint prover,
        Optional<Origin> origin,
        Stock stock,
        String commitmentId,
        List<VerificationKey> pads,
        List<Vector> seals,
        Optional<RowCheck> rows)
        implements Key {
    /**
     * The initializer that made a key, or the three in the order of their parts, the pin that f matched there, and what its owner asks of later pins.
     *
     * @param author who must have vouched for each version that the key is for
     * @param confirmation none if release 1.1.0 or earlier made the key
     */
    public record Origin(
            List<Endpoint> initializers,
            Pin pin,
            Optional<Identity> author,
            Optional<Following> following,
            Optional<Confirmation> confirmation) {}

    /**
     * The owner's wish that a key move to each version that succeeds its own.
     *
     * @param firstPinId the pin that it began with
     * @param soundnessBits what it began with, which each version's terms must have
     */
    public record Following(String firstPinId, int soundnessBits, MaxAge maxAge) {
        public Following {
            var _ = Ids.parts("pin", firstPinId);
            Setting.SOUNDNESS_BITS.requireWithin(soundnessBits, 1, TermsRequest.MAX_SOUNDNESS_BITS);
        }
    }

    /** A key at {@code none} that the verifier has made from its own copy. */
    public static StoredKey own(
            String name,
            int segment,
            int version,
            Endpoint prover,
            Terms terms,
            VerificationKey key,
            Optional<RowCheck> rows) {
        return new StoredKey(
                name,
                segment,
                version,
                prover,
                Optional.empty(),
                Stock.onePad(terms),
                "",
                List.of(key),
                List.of(),
                rows);
    }

    public Optional<Following> following() {
        return origin.flatMap(Origin::following);
    }

    public Optional<Identity> author() {
        return origin.flatMap(Origin::author);
    }

    public Optional<Confirmation> confirmation() {
        return origin.flatMap(Origin::confirmation);
    }

    /** When it needs the initializer's word again, if it follows with a max-age. */
    public Optional<Instant> deadline() {
        return following()
                .flatMap(following -> following.maxAge().duration())
                .map(maxAge -> confirmation().map(last -> last.deadline(maxAge)).orElse(Instant.EPOCH));
    }

    public boolean isWithdrawn() {
        return confirmation().filter(Confirmation::isWithdrawn).isPresent();
    }

    /** The same key, with what its owner asks of later versions. */
    public StoredKey with(Optional<Identity> author, Optional<Following> following) {
        return withOrigin(from -> new Origin(from.initializers(), from.pin(), author, following, from.confirmation()));
    }

    public StoredKey confirmed(Optional<Confirmation> last) {
        return withOrigin(from -> new Origin(from.initializers(), from.pin(), from.author(), from.following(), last));
    }

    private StoredKey withOrigin(UnaryOperator<Origin> change) {
        return new StoredKey(
                name, segment, version, prover, origin.map(change), stock, commitmentId, pads, seals, rows);
    }

    @Override
    public StoredKey withProver(Endpoint other) {
        return new StoredKey(name, segment, version, other, origin, stock, commitmentId, pads, seals, rows);
    }

    public Terms terms() {
        return stock.terms();
    }

    public Description description() {
        return terms().description();
    }

    public List<Endpoint> initializers() {
        return origin.map(Origin::initializers).orElse(List.of());
    }

    /** The key of one pad of one part, both counted from 0. A refresh starts from the first pad's. */
    public VerificationKey pad(int part, int pad) {
        return pads.get(part * stock.pads() + pad);
    }

    /** The size of all Γs and Ωs. */
    public long bytes() {
        return stock.keyBytes() * description().partCount();
    }

    /** The first part's first key. */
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

    /** Whether the initializer could vouch for a successor. */
    public boolean hasVersions() {
        return origin.isPresent() && description().admitsSuccessor(description());
    }

    /** Whether both keys are known to be for one polynomial, so that the values of one may follow those of the other. */
    public boolean isForSamePolynomialAs(StoredKey other) {
        return description().equals(other.description())
                && pin().map(Pin::id).equals(other.pin().map(Pin::id))
                && (origin.isPresent() || key().sameAs(other.key()));
    }

    /** A key is known by its pin, and by its secret seeds with their Γ and Ω. The id and the version are only the prover's word. */
    public boolean isSameAs(StoredKey other) {
        return isForSamePolynomialAs(other) && key().sameAs(other.key());
    }

    /** Whether it is for a file at {@code none}, which can be fetched. */
    public boolean isForPlainArchive() {
        return !terms().privacy().isMasked() && description().fileLength().isPresent();
    }

    /** Whether the verifier may have deleted its copy, so that only this key can tell the real data. */
    public boolean isForEntrustedData() {
        return origin.isEmpty() || description().fileLength().isPresent();
    }

    /** What a server's refusal means to this key's holder. */
    public Failure interpret(Failure refusal) {
        if (refusal.reason() == Reason.UNKNOWN_POLYNOMIAL) {
            return new Failure(
                    Reason.POLYNOMIAL_LOST,
                    "The prover no longer has " + subject()
                            + ", which you hold a key for. Ask its operator to restore it.",
                    refusal);
        }
        // A server would advise accepting the change.
        return refusal.reason() == Reason.POLYNOMIAL_CHANGED && isForEntrustedData()
                ? new Failure(refusal.reason(), refusal.getMessage(), refusal, Remedy.KEEP_KEY.with())
                : refusal;
    }

    /** The failure of something that the prover sent, and that this key has rejected. */
    public Failure wrong(String what) {
        String cause = "The " + what + " of " + prover.identity()
                + " failed verification: it is not from the committed " + subject() + ". Do not rely on this prover.";
        return isForEntrustedData()
                ? new Failure(Reason.WRONG_ANSWER, cause, Remedy.KEEP_KEY.with())
                : new Failure(Reason.WRONG_ANSWER, cause);
    }

    /** The failure of an answer that one part's key has rejected. An initializer can make a key that nothing passes. */
    public Failure wrongAnswer(int part) {
        return initializers().size() <= 1
                ? wrong("answer")
                : new Failure(
                        Reason.WRONG_ANSWER,
                        "The answer for part " + (part + 1) + " of " + subject() + " failed verification. Either "
                                + prover.identity() + " or "
                                + initializers().get(part).identity() + " is at fault.");
    }

    public Failure offTheLine() {
        return new Failure(
                Reason.WRONG_ANSWER,
                "The three parts of " + subject()
                        + " each passed, but their values do not agree, so the answer failed verification. "
                        + "The fault may be with " + prover.identity() + ", or with any of the initializers "
                        + ThreeInitializers.names(initializers()) + ".");
    }

    private String subject() {
        return (segment > 1 ? "segment " + segment + " of '" : "'") + name + "'";
    }
}
