package io.infocommit.internal.verifier;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.keys.OwnerKey;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Renewal;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.verifier.keys.KeyCache;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Gets one key, by a full commitment, by a refresh or from the data itself, and puts it in the place of the last. */
record KeyMaker(Servers servers, Settings settings) {
    /** The verifier, the initializer and the prover each have a limit, and a server may be of release 1.0.0. */
    private static final int ATTEMPTS = 5;

    /**
     * Whose key it is to be. It remembers these endpoints, and the call goes where the settings send it.
     *
     * @param mayMove whether a successor of the pin will do. A renewal never moves, since its questions are for its version
     * @param following what the new key inherits
     */
    record Parties(
            String name,
            int version,
            Endpoint prover,
            Endpoint initializer,
            Optional<String> pin,
            boolean mayMove,
            Optional<StoredKey.Following> following) {
        static Parties of(StoredKey key) {
            return of(key, key.version(), false);
        }

        static Parties of(StoredKey key, int version, boolean mayMove) {
            StoredKey.Origin origin = key.origin().orElseThrow();
            return new Parties(
                    key.name(),
                    version,
                    key.prover(),
                    origin.initializer(),
                    Optional.of(origin.pin().id()),
                    mayMove,
                    key.following());
        }
    }

    /** Gives {@code make} what the prover announces, and does so again if an update has overtaken it. */
    StoredKey forAnnounced(Endpoint prover, String name, Function<Announcement, StoredKey> make) {
        Supplier<Announcement> describe =
                () -> settings.retries().of(() -> servers.prover(prover).describe(name));
        Announcement announced = describe.get();
        for (int attempt = 1; ; attempt++) {
            try {
                return make.apply(announced);
            } catch (Failure e) {
                int tried = announced.version();
                if (e.reason() != Reason.POLYNOMIAL_CHANGED || attempt == ATTEMPTS) {
                    throw e;
                }
                announced = describe.get();
                if (announced.version() == tried) {
                    throw e;
                }
            }
        }
    }

    /** A full commitment, with fresh seeds. Unless the stock's size is {@code fixed}, it takes the largest that is allowed. */
    StoredKey commit(Parties parties, Stock wanted, boolean fixed, ProgressListener listener) {
        Stock stock = wanted;
        for (int attempt = 1; ; attempt++) {
            try {
                return commitOnce(parties, stock, listener);
            } catch (Failure refusal) {
                Optional<Stock> other = refusal.reason() == Reason.OLDER_RELEASE
                        ? Optional.of(Renewal.inOnePad(stock))
                        : largestAllowed(stock, refusal);
                if (other.isEmpty() || attempt == ATTEMPTS) {
                    throw refusal;
                }
                stock = other.get();
                if (fixed && stock.points() != wanted.points()) {
                    throw refusal;
                }
            }
        }
    }

    private StoredKey commitOnce(Parties parties, Stock stock, ProgressListener listener) {
        checkSize(stock);
        InitializerApi initializer = servers.initializer(settings.reach(parties.initializer()));
        return settings.retries().of(() -> {
            Seeds seeds = Seeds.draw(stock.terms(), Entropy.system());
            InitializerApi.Issued issued = initializer.commit(request(parties, stock, seeds), listener);
            var first = VerificationKey.decode(stock.terms().shape(), seeds, padOf(issued, 0));
            return keyOf(parties, stock, issued, i -> i == 0 ? first : first.plus(padOf(issued, i)));
        });
    }

    /** New pads for the same seeds, without f. It is empty where only a full commitment will do. */
    Optional<StoredKey> refresh(StoredKey old, Stock wanted, boolean fixed, ProgressListener listener) {
        Stock stock = wanted;
        for (int attempt = 1; old.seal().isPresent() && stock.terms().equals(old.terms()); attempt++) {
            try {
                return Optional.of(refreshOnce(old, stock, listener));
            } catch (Failure refusal) {
                if (Set.of(Reason.REFRESH_REFUSED, Reason.OLDER_RELEASE, Reason.COMMITMENT_ENDED)
                        .contains(refusal.reason())) {
                    break;
                }
                Optional<Stock> other = largestAllowed(stock, refusal);
                if (other.isEmpty()
                        || attempt == ATTEMPTS
                        || (fixed && other.get().points() != wanted.points())) {
                    throw refusal;
                }
                stock = other.get();
            }
        }
        return Optional.empty();
    }

    private StoredKey refreshOnce(StoredKey old, Stock stock, ProgressListener listener) {
        checkSize(stock);
        var parties = Parties.of(old);
        InitializerApi initializer = servers.initializer(settings.reach(parties.initializer()));
        var request = request(parties, stock, old.key().seeds());
        InitializerApi.Issued issued = settings.retries()
                .of(() -> initializer.refresh(
                        request, old.commitmentId(), old.seal().orElseThrow(), listener));
        return keyOf(parties, stock, issued, i -> old.key().plus(padOf(issued, i)));
    }

    /** The smaller stock that a refusal names, if it names one. */
    private static Optional<Stock> largestAllowed(Stock stock, Failure refusal) {
        return refusal.fixes().stream()
                .filter(fix -> Remedy.of(fix) == Remedy.FEWER_QUERIES)
                .flatMap(fix -> fix.values().stream())
                .filter(value -> value.matches("[1-9]\\d{0,8}"))
                .map(value -> stock.atMost(Integer.parseInt(value)))
                .filter(smaller -> !smaller.equals(stock))
                .findFirst();
    }

    private static InitializerApi.Request request(Parties parties, Stock stock, Seeds seeds) {
        return new InitializerApi.Request(
                parties.prover().identity().name(),
                parties.name(),
                parties.version(),
                stock,
                seeds,
                parties.pin(),
                parties.mayMove());
    }

    private static MemorySegment padOf(InitializerApi.Issued issued, int i) {
        long each = issued.keys().byteSize() / issued.stock().pads();
        return issued.keys().asSlice(i * each, each);
    }

    private StoredKey keyOf(
            Parties parties, Stock wanted, InitializerApi.Issued issued, IntFunction<VerificationKey> pad) {
        if (!issued.stock().equals(wanted)) {
            release(parties.prover(), issued.commitmentId());
            throw new Failure(
                    Reason.OLDER_RELEASE,
                    "The prover or the initializer is of release 1.0.0, which gives a key only one pad, too small for "
                            + wanted.points() + " points.",
                    Remedy.FEWER_QUERIES.with(Renewal.inOnePad(wanted).queries()),
                    Remedy.UPGRADE_SERVERS.with());
        }
        if (issued.superseded()) {
            settings.notices()
                    .accept("Warning: the author has vouched for a newer version of '" + parties.name()
                            + "' than the prover serves.");
        }
        return new StoredKey(
                parties.name(),
                parties.version(),
                parties.prover(),
                Optional.of(new StoredKey.Origin(parties.initializer(), issued.pin(), parties.following())),
                wanted,
                issued.commitmentId(),
                IntStream.range(0, wanted.pads()).mapToObj(pad).toList(),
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
                ? Optional.of(OwnerKey.make(terms, rows, Entropy.system()))
                : Optional.empty();
        VerificationKey key = archive.map(OwnerKey::key)
                .orElseGet(() -> VerificationKey.commit(terms.shape(), Seeds.draw(terms, Entropy.system()), rows));
        return new StoredKey(
                name,
                version,
                prover,
                Optional.empty(),
                stock,
                "",
                List.of(key),
                Optional.empty(),
                archive.map(OwnerKey::rows));
    }

    /** The new key is durable before the old commitment is released. If storing fails, either may be the stored one. */
    StoredKey replace(KeyCache.Slot slot, Optional<StoredKey> old, StoredKey made) {
        slot.store(made);
        old.filter(held -> held.prover().identity().equals(made.prover().identity()))
                .ifPresent(held -> release(made.prover(), held.commitmentId()));
        return made;
    }

    /** Frees a commitment's masks. If that fails, the prover's own limits end it in time. */
    void release(Endpoint prover, String commitmentId) {
        try {
            if (!commitmentId.isEmpty()) {
                servers.prover(settings.reach(prover)).release(commitmentId);
            }
        } catch (Failure _) {
            // Nothing that the verifier holds depends on it.
        }
    }

    private void checkSize(Stock stock) {
        if (stock.keyBytes() > settings.mostKeyBytes()) {
            int fits = stock.queriesWithin(settings.mostKeyBytes(), stock.keyBytes());
            throw new Failure(
                    Reason.LIMIT_EXCEEDED,
                    "A key for " + stock.terms().description() + " would take " + stock.keyBytes()
                            + " bytes, and the verifier's limit is " + settings.mostKeyBytes()
                            + ": an eighth of its heap, up to 256 MiB.",
                    fits > 0 ? Remedy.FEWER_QUERIES.with(fits) : Remedy.LOWER.with(Setting.SOUNDNESS_BITS),
                    Remedy.RAISE_HEAP.with());
        }
    }
}
