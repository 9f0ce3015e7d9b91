package io.infocommit.internal.verifier.session;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.call.Replies;
import io.infocommit.internal.protocol.keys.OwnerKey;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.InitializerApi;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.keys.Confirmation;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Gets one key, by a full commitment, by a refresh or from the data itself, and puts it in the place of the last. */
public record KeyMaker(Peers peers, Freshness freshness, Entropy entropy) {
    /** The verifier, the initializer and the prover each have a limit, and an update may overtake a commitment. */
    private static final int ATTEMPTS = 5;

    /** The prover, initializer and polynomial that a new key is for. With {@code mayMove}, a successor of the pin will do. */
    record Order(
            String name,
            Endpoint prover,
            Endpoint initializer,
            Optional<String> pin,
            boolean mayMove,
            Optional<Identity> author) {
        static Order like(StoredKey key, boolean mayMove) {
            Endpoint initializer = key.origin().orElseThrow().initializer();
            return new Order(key.name(), key.prover(), initializer, key.pin().map(Pin::id), mayMove, key.author());
        }

        InitializerApi.Request request(int version, Stock stock, Seeds seeds) {
            return new InitializerApi.Request(
                    prover.identity().name(), name, version, stock, seeds, pin, mayMove, author);
        }
    }

    /** Gives {@code make} what the prover announces, and does so again if an update has overtaken it. */
    StoredKey forAnnounced(Endpoint prover, String name, Function<Announcement, StoredKey> make) {
        Announcement announced = peers.describe(prover, name);
        for (int attempt = 1; ; attempt++) {
            try {
                return make.apply(announced);
            } catch (Failure e) {
                int tried = announced.version();
                if (e.reason() != Reason.POLYNOMIAL_CHANGED || attempt == ATTEMPTS) {
                    throw e;
                }
                announced = peers.describe(prover, name);
                if (announced.version() == tried) {
                    throw e;
                }
            }
        }
    }

    /** A full commitment, with fresh seeds. */
    StoredKey commit(Order order, int version, Stock wanted, boolean fixed, ProgressListener listener) {
        return withLargestAllowed(wanted, fixed, stock -> {
            Seeds seeds = Seeds.draw(stock.terms(), entropy);
            Instant sent = freshness.now().now();
            InitializerApi.Issued issued =
                    peers.initializer(order.initializer()).commit(order.request(version, stock, seeds), listener);
            var first = VerificationKey.decode(stock.terms().shape(), seeds, issued.pad(stock, 0));
            return keyOf(order, version, stock, sent, issued, i -> i == 0 ? first : first.plus(issued.pad(stock, i)));
        });
    }

    /** New pads for the same seeds, without f. Where only a full commitment will do, it fails with {@code REFRESH_REFUSED}. */
    StoredKey refresh(StoredKey old, Stock wanted, boolean fixed, ProgressListener listener) {
        var order = Order.like(old, false);
        return withLargestAllowed(wanted, fixed, stock -> {
            Vector seal = old.seal()
                    .filter(_ -> stock.terms().equals(old.terms()))
                    .orElseThrow(() -> new Failure(Reason.REFRESH_REFUSED, "The key has no seal for these terms."));
            WatchedClock.Reading sent = freshness.now();
            InitializerApi.Issued issued;
            try {
                issued = peers.initializer(order.initializer())
                        .refresh(
                                order.request(old.version(), stock, old.key().seeds()),
                                old.commitmentId(),
                                seal,
                                listener);
            } catch (Failure refusal) {
                freshness.examine(old, refusal);
                throw refusal;
            }
            // One that runs ahead of need is stored only later.
            freshness.hear(old, sent, issued.standing());
            return keyOf(
                            order,
                            old.version(),
                            stock,
                            sent.now(),
                            issued,
                            i -> old.key().plus(issued.pad(stock, i)))
                    .with(old.author(), old.following());
        });
    }

    /** Unless the stock's size is {@code fixed}, it takes the smaller one that a refusal names. */
    private StoredKey withLargestAllowed(Stock wanted, boolean fixed, Function<Stock, StoredKey> make) {
        Stock next = wanted;
        for (int attempt = 1; ; attempt++) {
            Stock stock = next;
            try {
                checkSize(stock);
                return peers.retrying(() -> make.apply(stock));
            } catch (Failure refusal) {
                if (attempt == ATTEMPTS) {
                    throw refusal;
                }
                next = refusal.fixes().stream()
                        .filter(fix -> Remedy.of(fix) == Remedy.FEWER_QUERIES)
                        .flatMap(fix -> fix.values().stream())
                        .filter(value -> value.matches("[1-9]\\d{0,8}"))
                        .map(value -> stock.atMost(Integer.parseInt(value)))
                        .filter(smaller -> !smaller.equals(stock) && (!fixed || smaller.points() == wanted.points()))
                        .findFirst()
                        .orElseThrow(() -> refusal);
            }
        }
    }

    private StoredKey keyOf(
            Order order,
            int version,
            Stock stock,
            Instant sent,
            InitializerApi.Issued issued,
            IntFunction<VerificationKey> pad) {
        if (order.author().filter(author -> !issued.pin().isBy(author)).isPresent()) {
            release(order.prover(), issued.commitmentId());
            throw Replies.malformed(order.initializer(), "a key for another author's pin");
        }
        if (issued.standing().state() == Standing.State.REPLACED) {
            peers.settings()
                    .notices()
                    .accept("Warning: the author has vouched for a newer version of '" + order.name()
                            + "' than the prover serves.");
        }
        return new StoredKey(
                order.name(),
                0,
                version,
                order.prover(),
                Optional.of(new StoredKey.Origin(
                        peers.settings().toRemember(order.initializer()),
                        issued.pin(),
                        order.author(),
                        Optional.empty(),
                        Optional.of(new Confirmation(sent, issued.standing())))),
                stock,
                issued.commitmentId(),
                IntStream.range(0, stock.pads()).mapToObj(pad).toList(),
                issued.seal(),
                Optional.empty());
    }

    /** At {@code none}, Γ = Λ·A needs only A, so one who has the data needs no initializer. */
    StoredKey fromData(
            String name,
            int version,
            Endpoint prover,
            Terms terms,
            ByteSource coefficients,
            ProgressListener listener) {
        var stock = Stock.onePad(terms);
        checkSize(stock);
        ByteSource rows = listener.watch(coefficients, stock.commitmentBytes());
        Optional<OwnerKey> archive = terms.description().fileLength().isPresent()
                ? Optional.of(OwnerKey.make(terms, rows, entropy))
                : Optional.empty();
        VerificationKey key = archive.map(OwnerKey::key)
                .orElseGet(() -> VerificationKey.commit(terms.shape(), Seeds.draw(terms, entropy), rows));
        return StoredKey.own(name, 0, version, prover, terms, key, archive.map(OwnerKey::rows));
    }

    /** The new key is durable before the old commitment is released. If storing fails, either may be the stored one. */
    StoredKey replace(NamedKey.Lock lock, Optional<StoredKey> old, StoredKey made) {
        lock.store(made);
        old.filter(held -> held.prover().identity().hasSameName(made.prover().identity()))
                .ifPresent(held -> release(made.prover(), held.commitmentId()));
        return made;
    }

    void release(StoredKey key) {
        release(key.prover(), key.commitmentId());
    }

    /** Frees a commitment's masks. If that fails, the prover's own limits end it in time. */
    private void release(Endpoint prover, String commitmentId) {
        try {
            if (!commitmentId.isEmpty()) {
                peers.prover(prover).release(commitmentId);
            }
        } catch (Failure _) {
            // Nothing that the verifier holds depends on it.
        }
    }

    private void checkSize(Stock stock) {
        long most = peers.settings().mostKeyBytes();
        if (stock.keyBytes() > most) {
            int fits = stock.queriesWithin(most, stock.keyBytes());
            throw new Failure(
                    Reason.LIMIT_EXCEEDED,
                    "A key for " + stock.terms().description() + " would take " + stock.keyBytes()
                            + " bytes, and the verifier's limit is " + most + ": an eighth of its heap, up to 256 MiB.",
                    fits > 0 ? Remedy.FEWER_QUERIES.with(fits) : Remedy.LOWER.with(Setting.SOUNDNESS_BITS),
                    Remedy.RAISE_HEAP.with());
        }
    }
}
