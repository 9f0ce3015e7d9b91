package io.infocommit.internal.verifier.session;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.Key;
import io.infocommit.internal.verifier.keys.Keys;
import io.infocommit.internal.verifier.keys.MaxAge;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Decides what a new key must have in common with the one that it replaces, and puts it in that one's place. */
public record Committer(KeyMaker maker, EarlyRefreshes early, Keys keys) {
    /** A key, and whether it was there already. */
    public record Committed(StoredKey key, boolean kept) {}

    /** What the prover that a new key would be for says of {@code name}. */
    public Announcement describe(String name) {
        Optional<Endpoint> remembered = keys.named(name).findUnlessDamaged().map(Key::prover);
        return maker.peers().describe(maker.peers().settings().choose(Role.PROVER, remembered), name);
    }

    /** Gets a key through the initializer. */
    public Committed commit(String name, CommitParameters wanted, ProgressListener listener) {
        return maker.freshness().savingWithdrawal(keys.named(name), () -> commitUnderLock(name, wanted, listener));
    }

    private Committed commitUnderLock(String name, CommitParameters wanted, ProgressListener listener) {
        try (var lock = keys.named(name).lock()) {
            Optional<StoredKey> old = existing(name, wanted);
            Optional<StoredKey> expected = old.filter(_ -> !wanted.acceptChange());
            Optional<String> heldPin = expected.flatMap(StoredKey::pin).map(Pin::id);
            // A key goes on following, and so keeps its deadline, until its owner names one version.
            boolean follow = wanted.follow()
                    || (wanted.pin().isEmpty()
                            && expected.flatMap(StoredKey::following).isPresent());
            // A script may go on naming the pin that a key has followed its way from.
            Optional<String> firstPin =
                    expected.flatMap(StoredKey::following).filter(_ -> follow).map(StoredKey.Following::firstPinId);
            Optional<String> named = wanted.pin();
            if (expected.isPresent() && named.isPresent() && !named.equals(heldPin) && !named.equals(firstPin)) {
                throw changed(expected.get(), "does not have the pin " + named.get());
            }
            if (wanted.ifMissing() && old.isPresent()) {
                old.get()
                        .origin()
                        .ifPresent(origin -> maker.peers().settings().checkSameInitializers(origin.initializers()));
                return new Committed(keep(lock, old.get(), wanted), true);
            }
            if (expected.isPresent() && heldPin.isEmpty()) {
                throw new BadInputException(
                        "The key for '" + name + "' was made from your own copy, so no pin could show that"
                                + " a new one is for the same data.",
                        Remedy.COMMIT_FROM_COPY.with());
            }
            Endpoint prover = prover(old, wanted);
            var order = new KeyMaker.Order(
                    name, prover, initializers(old, wanted), heldPin.or(wanted::pin), follow, author(old, wanted));
            StoredKey made;
            try {
                made = maker.forAnnounced(prover, name, said -> commit(order, said, expected, wanted, listener));
            } catch (Failure e) {
                expected.ifPresent(held -> maker.freshness().examine(held, e));
                throw expected.isPresent() ? expected.get().interpret(e) : e;
            }
            if (follow) {
                String first =
                        named.or(() -> firstPin).orElse(made.pin().orElseThrow().id());
                MaxAge maxAge = wanted.maxAge()
                        .or(() -> old.flatMap(StoredKey::following).map(StoredKey.Following::maxAge))
                        .orElse(MaxAge.DEFAULT);
                made = made.with(
                        order.author(),
                        Optional.of(new StoredKey.Following(first, made.terms().wholeSoundnessBits(), maxAge)));
            }
            early.forget(name);
            return new Committed(maker.replace(lock, old, made), false);
        }
    }

    /** A key goes on insisting on its author, and on that one's public key, until another is named. */
    private static Optional<Identity> author(Optional<StoredKey> old, CommitParameters wanted) {
        Optional<Identity> held = old.flatMap(StoredKey::author);
        return wanted.author()
                .map(named -> held.map(named::orKeyOf).orElse(named))
                .or(() -> held);
    }

    /** A key that is kept takes the author and the max-age that are asked for, which needs no call. */
    private static StoredKey keep(NamedKey.Lock lock, StoredKey held, CommitParameters wanted) {
        Optional<Identity> author = author(Optional.of(held), wanted);
        KeyMaker.Order.checkAuthor(held.initializers(), author);
        if (author.isPresent()
                && held.pin().filter(pin -> pin.isBy(author.get())).isEmpty()) {
            throw new Failure(
                    Reason.WRONG_AUTHOR,
                    "Your key for '" + held.name() + "' has no vouch by the author "
                            + author.get().asFlag() + ".",
                    Remedy.OMIT.with(Setting.IF_MISSING));
        }
        StoredKey kept = held.with(
                author,
                held.following()
                        .map(old -> new StoredKey.Following(
                                old.firstPinId(),
                                old.soundnessBits(),
                                wanted.maxAge().orElse(old.maxAge()))));
        if (!kept.origin().equals(held.origin())) {
            lock.store(kept);
        }
        return kept;
    }

    /** Another description than the existing key's may be a later version's, which only the initializer can tell. */
    private StoredKey commit(
            KeyMaker.Order order,
            Announcement announced,
            Optional<StoredKey> expected,
            CommitParameters wanted,
            ProgressListener listener) {
        if (announced.description().dealing().isPresent()) {
            throw new BadInputException(
                    "'" + order.name() + "' is a dealing, which needs no stored key.",
                    Remedy.SHARE_INSTEAD.with(order.name()));
        }
        Optional<StoredKey> mismatched =
                expected.filter(held -> !held.description().equals(announced.description()));
        Optional<Failure> change = mismatched.map(held -> changed(
                held, "is for " + held.description() + ", and the prover announces " + announced.description()));
        if (mismatched.isPresent() && !mismatched.get().description().admitsSuccessor(announced.description())) {
            throw change.orElseThrow();
        }
        Stock stock = wanted.terms().stock(announced.description(), announced.privacy());
        wanted.checkAnnouncedField(stock.terms());
        try {
            return maker.commit(
                    order, announced.version(), stock, wanted.terms().queries().isPresent(), listener);
        } catch (Failure e) {
            throw e.reason() == Reason.POLYNOMIAL_CHANGED ? change.orElse(e) : e;
        }
    }

    /** Makes a key at {@code none} from the data itself, and calls nobody. The data must match what the prover has announced, if anything. */
    public Committed commitFrom(
            String name,
            Optional<Announcement> announced,
            Description description,
            Supplier<ByteSource> coefficients,
            CommitParameters wanted,
            ProgressListener listener) {
        announced.ifPresent(theirs -> theirs.checkMatches(description));
        if (wanted.pin().isPresent() || wanted.follow() || wanted.author().isPresent()) {
            throw new BadInputException(
                    "A key made from your own copy has no pin.",
                    Remedy.OMIT.with(
                            wanted.follow()
                                    ? Setting.FOLLOW
                                    : wanted.pin().isPresent() ? Setting.PIN : Setting.AUTHOR));
        }
        try (var lock = keys.named(name).lock()) {
            Optional<StoredKey> old = existing(name, wanted);
            Terms terms = wanted.terms().choose(description, Privacy.NONE);
            // Even a key that is to be kept is compared: whoever is told that it is there may go on to delete this
            // file.
            if (old.isPresent() && !wanted.acceptChange()) {
                StoredKey held = old.get();
                if (held.terms().privacy().isMasked()
                        || !held.description().equals(description)
                        || !held.matches(coefficients.get(), listener)) {
                    throw changed(held, "is for other data than this file");
                }
                if (wanted.ifMissing()) {
                    return new Committed(held, true);
                }
            }

            Endpoint prover = prover(old, wanted);
            int version = announced.map(Announcement::version).orElse(0);
            StoredKey made = maker.fromData(name, version, prover, terms, coefficients.get(), listener);
            return new Committed(maker.replace(lock, old, made), false);
        }
    }

    private Endpoint prover(Optional<StoredKey> old, CommitParameters wanted) {
        Settings settings = maker.peers().settings();
        return old.isPresent() && !wanted.acceptChange()
                ? settings.reach(old.get().prover())
                : settings.choose(Role.PROVER, old.map(StoredKey::prover));
    }

    private List<Endpoint> initializers(Optional<StoredKey> old, CommitParameters wanted) {
        Settings settings = maker.peers().settings();
        List<Endpoint> remembered = old.map(StoredKey::initializers).orElse(List.of());
        return !remembered.isEmpty() && !wanted.acceptChange()
                ? settings.reach(remembered)
                : settings.chooseInitializers(remembered);
    }

    private Optional<StoredKey> existing(String name, CommitParameters wanted) {
        NamedKey named = keys.named(name);
        boolean replaceable = wanted.acceptChange() && !named.isUpload();
        return (replaceable ? named.findUnlessDamaged() : named.find()).map(named::ofPolynomial);
    }

    private static Failure changed(StoredKey held, String how) {
        return new Failure(
                Reason.POLYNOMIAL_CHANGED,
                "Your key for '" + held.name() + "' " + how + ".",
                (held.isForEntrustedData() ? Remedy.NAME_NEW_DATA : Remedy.REPLACE_KEY).with());
    }
}
