package io.infocommit.internal.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.verifier.keys.KeyCache;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.Optional;
import java.util.function.Supplier;

/** Decides what a new key must have in common with the one that it replaces, and puts it in that one's place. */
final class Committer {

    private final Settings settings;
    private final KeyMaker maker;

    Committer(Servers servers, Settings settings) {

        this.settings = settings;
        maker = new KeyMaker(servers, settings);
    }

    Client.Committed commit(String name, KeyCache.Slot slot, CommitParameters wanted, ProgressListener listener) {
        Optional<StoredKey> old = existing(slot, wanted);
        Optional<StoredKey> binding = old.filter(_ -> !wanted.acceptChange());
        Optional<String> heldPin = binding.flatMap(StoredKey::pin).map(Pin::id);
        // A script may go on naming the pin that a key has followed its way from.
        Optional<String> firstPin = binding.flatMap(StoredKey::following)
                .filter(_ -> wanted.follow())
                .map(StoredKey.Following::firstPinId);
        if (binding.isPresent()
                && wanted.pin().isPresent()
                && !wanted.pin().equals(heldPin)
                && !wanted.pin().equals(firstPin)) {
            throw changed(binding.get(), "does not have the pin " + wanted.pin().get());
        }
        if (wanted.ifMissing() && old.isPresent()) {
            return new Client.Committed(old.get(), true);
        }
        if (binding.isPresent() && heldPin.isEmpty()) {
            throw new BadInputException(
                    "The key for '" + name + "' was made from your own copy, so no pin could show that"
                            + " a new one is for the same data.",
                    Remedy.COMMIT_FROM_COPY.with());
        }
        Endpoint prover = party(Role.PROVER, old.map(StoredKey::prover), wanted);
        Endpoint initializer =
                party(Role.INITIALIZER, old.flatMap(StoredKey::origin).map(StoredKey.Origin::initializer), wanted);
        try {
            Optional<String> pin = heldPin.or(wanted::pin);
            StoredKey made = maker.forAnnounced(
                    prover,
                    name,
                    announced -> commit(
                            new KeyMaker.Parties(
                                    name,
                                    announced.version(),
                                    prover,
                                    initializer,
                                    pin,
                                    wanted.follow(),
                                    Optional.empty()),
                            announced,
                            binding,
                            wanted,
                            listener));
            if (wanted.follow()) {
                String first = wanted.pin()
                        .or(() -> firstPin)
                        .orElse(made.pin().orElseThrow().id());
                made = made.with(new StoredKey.Following(first, made.terms().wholeSoundnessBits()));
            }
            return new Client.Committed(maker.replace(slot, old, made), false);
        } catch (Failure e) {
            throw binding.isPresent() ? whileHolding(binding.get(), e) : e;
        }
    }

    /** Another description than the existing key's may be a later version's, which only the initializer can tell. */
    private StoredKey commit(
            KeyMaker.Parties parties,
            Announcement announced,
            Optional<StoredKey> binding,
            CommitParameters wanted,
            ProgressListener listener) {
        Optional<StoredKey> unlike = binding.filter(held -> !held.description().equals(announced.description()));
        Optional<Failure> change = unlike.map(held -> changed(
                held, "is for " + held.description() + ", and the prover announces " + announced.description()));
        if (unlike.isPresent() && !unlike.get().description().admitsSuccessor(announced.description())) {
            throw change.orElseThrow();
        }
        Stock stock = wanted.terms().stock(announced.description(), announced.privacy());
        wanted.checkAnnouncedField(stock.terms());
        try {
            return maker.commit(parties, stock, wanted.terms().queries().isPresent(), listener);
        } catch (Failure e) {
            throw e.reason() == Reason.POLYNOMIAL_CHANGED ? change.orElse(e) : e;
        }
    }

    Client.Committed commitFrom(
            String name,
            int version,
            KeyCache.Slot slot,
            Description description,
            Supplier<ByteSource> coefficients,
            CommitParameters wanted,
            ProgressListener listener) {
        if (wanted.pin().isPresent() || wanted.follow()) {
            throw new BadInputException(
                    "A key made from your own copy has no pin.",
                    Remedy.OMIT.with(wanted.follow() ? Setting.FOLLOW : Setting.PIN));
        }
        Optional<StoredKey> old = existing(slot, wanted);
        Terms terms = wanted.terms().choose(description, Privacy.NONE);
        // Even a key that is to be kept is compared: whoever is told that it is there may go on to delete this file.
        if (old.isPresent() && !wanted.acceptChange()) {
            StoredKey held = old.get();
            if (held.terms().privacy().isMasked()
                    || !held.description().equals(description)
                    || !held.matches(coefficients.get(), listener)) {
                throw changed(held, "is for other data than this file");
            }
            if (wanted.ifMissing()) {
                return new Client.Committed(held, true);
            }
        }
        // Numbers are read over the verifier's own field. Bytes fit any, so theirs is the prover's unless one is named.
        if (description.fileLength().isPresent()) {
            wanted.checkAnnouncedField(terms);
        }
        Endpoint prover = party(Role.PROVER, old.map(StoredKey::prover), wanted);
        return new Client.Committed(
                maker.replace(slot, old, maker.fromData(name, version, prover, terms, coefficients.get(), listener)),
                false);
    }

    /** To the holder of a key, a polynomial that the prover no longer knows is a broken commitment. */
    static Failure whileHolding(StoredKey held, Failure failure) {
        if (failure.reason() == Reason.UNKNOWN_POLYNOMIAL) {
            return new Failure(
                    Reason.POLYNOMIAL_LOST,
                    "The prover no longer has '" + held.name()
                            + "', which you hold a key for. Ask its operator to restore it.",
                    failure);
        }
        if (failure.reason() == Reason.POLYNOMIAL_CHANGED && isForEntrustedData(held)) {
            // A server advises accepting the change. One of release 1.0.0 does so in the message itself.
            String cause = failure.getMessage().replaceFirst(" To accept that.*", "");
            return new Failure(Reason.POLYNOMIAL_CHANGED, cause, failure, Remedy.KEEP_KEY.with());
        }
        return failure;
    }

    /** Whether the verifier may have deleted its copy, so that only this key can tell the real data. */
    private static boolean isForEntrustedData(StoredKey key) {
        return key.origin().isEmpty() || key.description().fileLength().isPresent();
    }

    private Endpoint party(Role role, Optional<Endpoint> remembered, CommitParameters wanted) {
        return remembered.isPresent() && !wanted.acceptChange()
                ? settings.reach(remembered.get())
                : settings.choose(role, remembered);
    }

    private static Optional<StoredKey> existing(KeyCache.Slot slot, CommitParameters wanted) {
        try {
            return slot.find();
        } catch (Failure e) {
            if (wanted.acceptChange() && e.reason() == Reason.BAD_STATE) {
                return Optional.empty();
            }
            throw e;
        }
    }

    private static Failure changed(StoredKey held, String how) {
        return new Failure(
                Reason.POLYNOMIAL_CHANGED,
                "Your key for '" + held.name() + "' " + how + ".",
                (isForEntrustedData(held) ? Remedy.NAME_NEW_DATA : Remedy.REPLACE_KEY).with());
    }
}
