package io.infocommit.internal.verifier.session;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.ThreeInitializers;
import io.infocommit.internal.party.call.Replies;
import io.infocommit.internal.protocol.encoding.Description;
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
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.Confirmation;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Gets one key, by a full commitment, by a refresh or from the data itself, and puts it in the place of the last. */
public record KeyMaker(Peers peers, Freshness freshness, Entropy entropy) {
    /** The verifier, the initializer and the prover each have a limit, and an update may overtake a commitment. */
    private static final int ATTEMPTS = 5;

    /** The prover, initializers and polynomial that a new key is for. With {@code mayMove}, a successor of the pin will do. */
    record Order(
            String name,
            Endpoint prover,
            List<Endpoint> initializers,
            Optional<String> pin,
            boolean mayMove,
            Optional<Identity> author) {
        Order {
            checkAuthor(initializers, author);
        }

        static void checkAuthor(List<Endpoint> initializers, Optional<Identity> author) {
            if (initializers.size() > 1
                    && author.filter(named -> named.key().isEmpty()).isPresent()) {
                throw new BadInputException(
                        "With three initializers the prover holds the CA, so name the author as NAME@KEY.",
                        Remedy.SHOW_ID.with());
            }
        }

        static Order like(StoredKey key, boolean mayMove) {
            return new Order(
                    key.name(), key.prover(), key.initializers(), key.pin().map(Pin::id), mayMove, key.author());
        }

        /** The same, with one initializer for each of this description's parts, in their order. */
        Order forParts(Description description) {
            return new Order(
                    name, prover, ThreeInitializers.forParts(name, description, initializers), pin, mayMove, author);
        }

        Optional<String> pinOf(int part) {
            return pin.map(
                    joined -> Ids.parts("pin", joined, initializers.size()).get(part));
        }

        InitializerApi.Request request(int part, int version, Stock stock, Seeds seeds) {
            return new InitializerApi.Request(
                    prover.identity().name(),
                    name,
                    version,
                    stock.parts().get(part),
                    seeds,
                    pinOf(part),
                    mayMove,
                    author);
        }
    }

    /** What one initializer has made, and its key for each pad. */
    private record Part(InitializerApi.Issued issued, IntFunction<VerificationKey> pad) {}

    private interface PartMaker {
        Part make(int part, InitializerApi initializer, ProgressListener listener);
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

    /** A full commitment. Each part has fresh seeds, which only its own initializer sees. */
    StoredKey commit(Order given, int version, Stock wanted, boolean fixed, ProgressListener listener) {
        Order order = given.forParts(wanted.terms().description());
        requireAllAreOn(order);
        return withLargestAllowed(wanted, fixed, stock -> {
            Instant sent = freshness.now().now();
            List<Part> parts = ofEachPart(order, listener, (part, initializer, progress) -> {
                Seeds seeds = Seeds.draw(stock.terms(), entropy);
                InitializerApi.Issued issued = initializer.commit(order.request(part, version, stock, seeds), progress);
                var first = VerificationKey.decode(stock.terms().shape(), seeds, issued.pad(stock, 0));
                return new Part(issued, i -> i == 0 ? first : first.plus(issued.pad(stock, i)));
            });
            return keyOf(order, version, stock, sent, parts);
        });
    }

    /** A new commitment can push an old one out at the prover, so none is made for a key that could not be finished. */
    private void requireAllAreOn(Order order) {
        List<InitializerApi> initializers = peers.initializers(order.initializers());
        for (int part = 1; part < initializers.size() && order.pin().isPresent(); part++) {
            try {
                var _ = initializers
                        .get(part)
                        .checkPin(
                                order.prover().identity().name(),
                                order.name(),
                                order.pinOf(part).orElseThrow());
            } catch (Failure e) {
                // The commitment itself will meet any other refusal.
                if (e.reason() == Reason.UNREACHABLE) {
                    throw e;
                }
            }
        }
    }

    /** New pads for the same seeds, without f. Where only a full commitment will do, it fails with {@code REFRESH_REFUSED}. */
    StoredKey refresh(StoredKey old, Stock wanted, boolean fixed, ProgressListener listener) {
        var order = Order.like(old, false);
        return withLargestAllowed(wanted, fixed, stock -> {
            if (old.seals().isEmpty() || !stock.terms().equals(old.terms())) {
                throw new Failure(Reason.REFRESH_REFUSED, "The key has no seal for these terms.");
            }
            WatchedClock.Reading sent = freshness.now();
            List<Part> parts;
            try {
                parts = ofEachPart(order, listener, (part, initializer, progress) -> {
                    VerificationKey base = old.pad(part, 0);
                    InitializerApi.Issued issued = initializer.refresh(
                            order.request(part, old.version(), stock, base.seeds()),
                            Ids.parts("commitment", old.commitmentId()).get(part),
                            old.seals().get(part),
                            progress);
                    return new Part(issued, i -> base.plus(issued.pad(stock, i)));
                });
            } catch (Failure refusal) {
                freshness.examine(old, refusal);
                throw refusal;
            }
            // One that runs ahead of need is stored only later.
            freshness.hear(old, sent, standingOf(parts));
            return keyOf(order, old.version(), stock, sent.now(), parts).with(old.author(), old.following());
        });
    }

    /** All of a key's parts, or none: if one fails, those before it are released. */
    private List<Part> ofEachPart(Order order, ProgressListener listener, PartMaker maker) {
        List<InitializerApi> initializers = peers.initializers(order.initializers());
        var parts = new ArrayList<Part>();
        try {
            for (InitializerApi initializer : initializers) {
                int part = parts.size();
                parts.add(maker.make(
                        part,
                        initializer,
                        (done, total) -> listener.update(part * total + done, initializers.size() * total)));
                Pin pin = parts.getLast().issued().pin();
                if (order.author().filter(author -> !pin.isBy(author)).isPresent()) {
                    throw Replies.malformed(order.initializers().get(part), "a key for another author's pin");
                }
            }
            return parts;
        } catch (RuntimeException e) {
            parts.forEach(part -> release(order.prover(), part.issued().commitmentId()));
            throw initializers.size() > 1 && parts.size() < initializers.size() && e instanceof Failure failure
                    ? failure.at("Part " + (parts.size() + 1) + ", of "
                            + order.initializers().get(parts.size()).identity())
                    : e;
        }
    }

    private static Standing standingOf(List<Part> parts) {
        return Standing.worst(
                parts.stream().map(part -> part.issued().standing()).toList());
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

    private StoredKey keyOf(Order order, int version, Stock stock, Instant sent, List<Part> parts) {
        List<InitializerApi.Issued> issued = parts.stream().map(Part::issued).toList();
        List<Vector> seals = issued.stream().flatMap(one -> one.seal().stream()).toList();
        List<Endpoint> reached = peers.settings().reach(order.initializers());
        if (standingOf(parts).state() == Standing.State.REPLACED) {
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
                        IntStream.range(0, parts.size())
                                .mapToObj(i ->
                                        Settings.toRemember(order.initializers().get(i), reached.get(i)))
                                .toList(),
                        Pin.join(issued.stream().map(InitializerApi.Issued::pin).toList()),
                        order.author(),
                        Optional.empty(),
                        Optional.of(new Confirmation(sent, standingOf(parts))))),
                stock,
                Ids.join(issued.stream().map(InitializerApi.Issued::commitmentId)),
                parts.stream()
                        .flatMap(part -> IntStream.range(0, stock.pads()).mapToObj(part.pad()))
                        .toList(),
                seals.size() == parts.size() ? seals : List.of(),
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
        long bytes = stock.keyBytes() * stock.terms().description().partCount();
        if (bytes > most) {
            int fits = stock.queriesWithin(most, bytes);
            throw new Failure(
                    Reason.LIMIT_EXCEEDED,
                    "A key for " + stock.terms().description() + " would take " + bytes
                            + " bytes, and the verifier's limit is " + most + ": an eighth of its heap, up to 256 MiB.",
                    fits > 0 ? Remedy.FEWER_QUERIES.with(fits) : Remedy.LOWER.with(Setting.SOUNDNESS_BITS),
                    Remedy.RAISE_HEAP.with());
        }
    }
}
