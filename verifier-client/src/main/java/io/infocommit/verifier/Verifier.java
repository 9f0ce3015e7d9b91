package io.infocommit.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.grpc.GrpcServers;
import io.infocommit.internal.verifier.keys.FileKeyStorage;
import io.infocommit.internal.verifier.keys.MaxAge;
import io.infocommit.internal.verifier.lookup.Lookups;
import io.infocommit.internal.verifier.session.Committer;
import io.infocommit.internal.verifier.session.Session;
import io.infocommit.internal.verifier.storage.ChannelArchive;
import io.infocommit.internal.verifier.storage.PutTerms;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Gets values of polynomials from a prover, and checks each one before it returns it.
 *
 * {@snippet :
 * try (Verifier verifier = Verifier.builder(Path.of("certs/verifier")).build()) {
 *     verifier.commit("model", CommitOptions.defaults().ifMissing());
 *     BigInteger value = verifier.query("model", BigInteger.valueOf(3));
 * }
 * }
 *
 * <p>Any number of threads may share a verifier, and any number of processes may share its keys. Every method blocks, and
 * fails with an {@link InfoCommitException}.
 */
public final class Verifier implements AutoCloseable {
    private final Client client;

    private final String ownName;

    private Verifier(Client client, String ownName) {
        this.client = client;
        this.ownName = ownName;
    }

    /**
     * {@return a builder with the defaults of the command line}
     *
     * @param certificates the folder that holds this verifier's {@code ca.pem}, {@code cert.pem} and {@code key.pem}
     */
    public static Builder builder(Path certificates) {
        return new Builder(certificates);
    }

    /** {@return the polynomials that this verifier may use, as the prover announces them} */
    public List<PolynomialSummary> list() {
        return translating(
                () -> client.list().stream().map(PolynomialSummary::new).toList());
    }

    /**
     * Gets a key through the initializer, on the default terms.
     *
     * @param name the polynomial's name
     * @return the new key's promises
     */
    public KeyStatus commit(String name) {
        return commit(name, CommitOptions.defaults());
    }

    /**
     * Gets a key through the initializer. A key that exists is replaced, and insists on its own pin.
     *
     * @param name the polynomial's name
     * @param options the terms to ask for
     * @return the key's promises
     */
    public KeyStatus commit(String name, CommitOptions options) {
        return translating(() -> statusOf(client.committer().commit(name, options.request(), ProgressListener.SILENT)));
    }

    /**
     * Makes a key from your own copy of a file, with no initializer. The prover must have added the file with
     * {@code --format bytes --privacy none}, over {@link CommitOptions#field} or else goldilocks.
     * Run {@link #audit(String)} before you delete your copy.
     *
     * @param name the archive's name
     * @param file all of the file, which is read from its start and left open
     * @param options the terms to ask for
     * @return the key's promises
     */
    public KeyStatus commitFrom(String name, SeekableByteChannel file, CommitOptions options) {
        return translating(() -> {
            Announcement announced = client.committer().describe(name);
            var own = new ChannelArchive(file, options.request().field().orElse(Field.GOLDILOCKS));

            return statusOf(client.committer()
                    .commitFrom(
                            name,
                            Optional.of(announced),
                            own.description(),
                            own::coefficients,
                            options.request(),
                            ProgressListener.SILENT));
        });
    }

    /**
     * Replaces a key's stock now, by one of the same size, or the largest that the prover allows. That is for a scheduled
     * job, while the initializer is on. It keeps the seeds where it can, so after a key may have leaked, commit instead.
     * It also renews the deadline of a key that follows, at every level.
     *
     * @param name the polynomial's name
     * @return the key's promises
     */
    public KeyStatus renew(String name) {
        return translating(() -> statusOf(client.renew(name, OptionalInt.empty(), ProgressListener.SILENT)));
    }

    /**
     * Does as {@link #renew(String)}, for a stock of another size.
     *
     * @param name the polynomial's name
     * @param queries the distinct points that the key then answers with no initializer
     * @return the key's promises
     */
    public KeyStatus renew(String name, int queries) {
        return translating(() -> statusOf(client.renew(name, OptionalInt.of(queries), ProgressListener.SILENT)));
    }

    private static KeyStatus statusOf(Committer.Committed committed) {
        int points = committed.key().stock().queries();
        OptionalInt left = committed.kept() || points == 0 ? OptionalInt.empty() : OptionalInt.of(points);
        return new KeyStatus(new Client.Status(
                committed.key(), new Session.Remaining(left, Optional.empty()), OptionalLong.empty()));
    }

    /**
     * Gets one verified value of a polynomial, or one entry of a table, where answers have no decimals.
     *
     * @param name the polynomial's name
     * @param x a point, where −n means q − n, or a table's index
     * @return the value: a residue modulo q, or a signed number for what was added with {@code --decimals 0}
     */
    public BigInteger query(String name, BigInteger x) {
        var values = new ArrayList<BigInteger>();
        query(name, List.of(x), values::add);
        return values.getFirst();
    }

    /**
     * Gets one verified value, in any encoding.
     *
     * @param name the polynomial's name
     * @param x a point, a table's index, or a model's input
     * @return the exact value
     */
    public BigDecimal query(String name, BigDecimal x) {
        var values = new ArrayList<BigDecimal>();
        queryDecimals(name, List.of(x), values::add);
        return values.getFirst();
    }

    /**
     * Gets many verified values, in batches, which is much faster than one at a time. The key is renewed when its budget is
     * spent, its commitment has ended, or a point is prohibited. Once half of the budget is used, the next is fetched in
     * the background. It never makes a first commitment.
     *
     * @param name the polynomial's name
     * @param xs the points. If the polynomial does not take one of them, none is asked.
     * @param values takes each value once it is verified, in order, on this thread. Any other failure is for the first
     *     point that it was not given.
     */
    public void query(String name, List<BigInteger> xs, Consumer<BigInteger> values) {
        ask(
                name,
                xs.stream().map(BigDecimal::new).toList(),
                Verifier::point,
                true,
                value -> values.accept(value.value().toBigIntegerExact()));
    }

    /**
     * Does as {@link #query(String, List, Consumer)}, in any encoding.
     *
     * @param name the polynomial's name
     * @param xs points, a table's indices, or a model's inputs
     * @param values takes each exact value
     */
    public void queryDecimals(String name, List<BigDecimal> xs, Consumer<BigDecimal> values) {
        queryPinned(name, xs, value -> values.accept(value.value()));
    }

    /**
     * Does as {@link #queryDecimals}, and tells which version each value is from, since a key that follows can move between two.
     *
     * @param name the polynomial's name
     * @param xs points, a table's indices, or a model's inputs
     * @param values takes each exact value, with its pin
     */
    public void queryPinned(String name, List<BigDecimal> xs, Consumer<Pinned<BigDecimal>> values) {
        ask(name, xs, Verifier::point, false, values);
    }

    /**
     * Gets one verified prediction from a model with named features. The prover sees their values.
     *
     * @param name the model's name
     * @param features a {@code BigDecimal} for each of the model's features, a {@code String} for each category, and no other
     * @return the exact value
     */
    public BigDecimal query(String name, Map<String, ?> features) {
        var values = new ArrayList<BigDecimal>();
        queryFeatures(name, List.of(features), values::add);
        return values.getFirst();
    }

    /**
     * Does as {@link #query(String, List, Consumer)}, for a model with named features.
     *
     * @param name the model's name
     * @param rows for each prediction, a value for each of the model's features and categories
     * @param values takes each exact value
     */
    public void queryFeatures(String name, List<? extends Map<String, ?>> rows, Consumer<BigDecimal> values) {
        queryFeaturesPinned(name, rows, value -> values.accept(value.value()));
    }

    /**
     * Does as {@link #queryFeatures}, and tells which version each value is from.
     *
     * @param name the model's name
     * @param rows for each prediction, a value for each of the model's features and categories
     * @param values takes each exact value, with its pin
     */
    public void queryFeaturesPinned(
            String name, List<? extends Map<String, ?>> rows, Consumer<Pinned<BigDecimal>> values) {
        ask(name, rows, Description::question, false, values);
    }

    private static Question point(Description description, BigDecimal x) {
        return Question.of(description.question(x));
    }

    private <T> void ask(
            String name,
            List<T> xs,
            BiFunction<Description, T, Question> question,
            boolean whole,
            Consumer<Pinned<BigDecimal>> values) {
        var waiting = new ArrayDeque<>(xs);
        run(() -> {
            Session session = client.session(name, ProgressListener.SILENT);
            session.query(
                    description -> {
                        if (whole
                                && description
                                                .answer(description.field().zero())
                                                .scale()
                                        > 0) {
                            throw new BadInputException("The answers of '" + name
                                    + "' have decimals. Ask with a BigDecimal, or with queryDecimals.");
                        }
                        return waiting.stream()
                                .map(x -> question.apply(description, x))
                                .toList();
                    },
                    value -> {
                        waiting.remove();
                        values.accept(new Pinned<>(session.key().description().answer(value), session.key()));
                    });
        });
    }

    /**
     * Gets one verified row of a keyed table. Its absence is verified too.
     *
     * @param name the table's name
     * @param key the row's key. Case counts
     * @return the row's cells by their columns' names, in order, or empty if the table has no such key
     */
    public Optional<Map<String, String>> lookup(String name, String key) {
        var rows = new ArrayList<Optional<Map<String, String>>>();
        lookup(name, List.of(key), (_, row) -> rows.add(row));
        return rows.getFirst();
    }

    /**
     * Does as {@link #lookup(String, String)} for many keys, in batches.
     *
     * @param name the table's name
     * @param keys the rows' keys
     * @param rows takes each key and its row once that is verified, in order, on this thread
     */
    public void lookup(String name, List<String> keys, BiConsumer<String, Optional<Map<String, String>>> rows) {
        lookupPinned(name, keys, (key, row) -> rows.accept(key, row.value()));
    }

    /**
     * Does as {@link #lookup(String, List, BiConsumer)}, and tells which version each row, or absence, is from.
     *
     * @param name the table's name
     * @param keys the rows' keys
     * @param rows takes each key, and its row with its pin
     */
    public void lookupPinned(
            String name, List<String> keys, BiConsumer<String, Pinned<Optional<Map<String, String>>>> rows) {
        run(() -> {
            Session session = client.session(name, ProgressListener.SILENT);
            Lookups.run(session, List.copyOf(keys), (key, row) -> rows.accept(key, new Pinned<>(row, session.key())));
        });
    }

    /**
     * Gets this verifier's share of a secret that was dealt to it, and verifies it. It stores no key.
     *
     * @param name the dealing's name
     * @return the share, for {@link Share#combine}
     */
    public Share share(String name) {
        return translating(() -> new Share(client.holder().share(name, ownName, Optional.empty())));
    }

    /**
     * {@return a key's promises, with the points left if the prover can be reached}
     *
     * @param name the name of a polynomial, or of an upload
     */
    public KeyStatus status(String name) {
        return translating(() -> new KeyStatus(client.status(name)));
    }

    /**
     * Checks that the prover can still obtain all of the data, with the key's soundness.
     *
     * @param name the polynomial's name
     * @return the number of random points that it answered
     */
    public int audit(String name) {
        return translating(() -> client.audit(name, OptionalInt.empty(), ProgressListener.SILENT));
    }

    /**
     * Checks that the prover answers at a chosen number of random points.
     *
     * @param name the polynomial's name
     * @param rounds the number of points
     * @return that number
     */
    public int audit(String name, int rounds) {
        return translating(() -> client.audit(name, OptionalInt.of(rounds), ProgressListener.SILENT));
    }

    /**
     * Gets an archive at the level {@code none} back, byte for byte.
     *
     * @param name the archive's name
     * @param file made or replaced only once all of the data is verified
     * @return the number of bytes
     */
    public long fetch(String name, Path file) {
        return translating(() -> client.storage().fetch(name, file, ProgressListener.SILENT));
    }

    /**
     * Uploads a file, and makes its key, with no initializer. It returns once the data is durable at the prover and has passed an
     * audit. The prover's operator must have given this verifier a quota. A name holds one file: to put the same bytes again
     * changes nothing, and other bytes are refused.
     *
     * @param name your name for it, which no other verifier shares
     * @param file all of the file, which is read from its start and left open
     * @return the number of bytes
     */
    public long put(String name, SeekableByteChannel file) {
        var terms = new PutTerms(Optional.empty(), TermsRequest.DEFAULT);
        return translating(() -> client.storage()
                .putFile(name, file, terms, ProgressListener.SILENT, () -> {})
                .key()
                .length());
    }

    /**
     * Opens an archive whose key came from {@link #put} or {@link #commitFrom}, to read any part of it.
     *
     * @param name the archive's name
     * @return a read-only channel, which gives no byte before it is verified. A read fails with an {@link IOException} whose cause is
     *     an {@link InfoCommitException}, and other parts can still be read after that.
     */
    public SeekableByteChannel open(String name) {
        return translating(() -> client.storage().open(client.storage().archive(name), failure -> {
            InfoCommitException cause = InfoCommitException.of(failure);
            return new IOException(cause.getMessage(), cause);
        }));
    }

    /**
     * Deletes an upload at the prover for good, and then its key.
     *
     * @param name the upload's name
     */
    public void remove(String name) {
        run(() -> client.storage().remove(name));
    }

    /** Closes the connections. Calls under way fail. */
    @Override
    public void close() {
        client.close();
    }

    private static void run(Runnable work) {
        var _ = translating(() -> {
            work.run();
            return work;
        });
    }

    private static <T> T translating(Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure | BadInputException e) {
            throw InfoCommitException.of(Failure.of(e));
        }
    }

    /** The settings of a {@link Verifier}. */
    public static final class Builder {
        private final Path certificates;
        private KeyStorage keys = new FileKeyStorage(Path.of("data", "verifier"));
        private Optional<String> prover = Optional.empty();
        private Optional<String> initializer = Optional.empty();
        private Settings.Renewals renew = Settings.Renewals.AHEAD;
        private Optional<Duration> maxAge = Optional.empty();
        private Duration stallLimit = WireLimits.STALL;

        private Builder(Path certificates) {
            this.certificates = certificates;
        }

        /**
         * Keeps keys as files, as the command line does. The default is {@code data/verifier}.
         *
         * @param folder where {@code NAME.key} goes
         * @return this builder
         */
        public Builder keys(Path folder) {
            keys = new FileKeyStorage(folder);
            return this;
        }

        /**
         * Keeps keys in a store of your own.
         *
         * @param store the store
         * @return this builder
         */
        public Builder keys(KeyStorage store) {
            keys = store;
            return this;
        }

        /**
         * Names the prover. The default is the one that a key remembers, or else {@code prover=localhost:7702}.
         *
         * @param endpoint {@code [NAME[@KEY]=]HOST:PORT}, where NAME is the identity to insist on, and KEY the SHA-256 of its public key
         * @return this builder
         */
        public Builder prover(String endpoint) {
            prover = Optional.of(endpoint);
            return this;
        }

        /**
         * Names the initializer. The default is the one that a key remembers, or else {@code initializer=localhost:7701}.
         *
         * @param endpoint {@code [NAME[@KEY]=]HOST:PORT}, where NAME is the identity to insist on, and KEY the SHA-256 of its public key
         * @return this builder
         */
        public Builder initializer(String endpoint) {
            initializer = Optional.of(endpoint);
            return this;
        }

        /**
         * Names three initializers, in any order, of which any one may be corrupt. This verifier then makes and uses no key with
         * others, or with fewer.
         *
         * @param a {@code NAME@KEY=HOST:PORT}
         * @param b the same, with another name and another key
         * @param c likewise
         * @return this builder
         */
        public Builder initializers(String a, String b, String c) {
            return initializer(String.join(",", a, b, c));
        }

        /**
         * Says whether a query may renew its key. By default it does.
         *
         * @param renew false to get a {@link RefusedException} in place of a renewal
         * @return this builder
         */
        public Builder renew(boolean renew) {
            this.renew = renew ? Settings.Renewals.AHEAD : Settings.Renewals.NEVER;
            return this;
        }

        /**
         * Gives each key that follows this max-age in place of its own, for this verifier only. Other keys have none.
         *
         * @param maxAge as in {@link CommitOptions#maxAge}
         * @return this builder
         */
        public Builder maxAge(Duration maxAge) {
            this.maxAge = Optional.of(maxAge);
            return this;
        }

        /**
         * Sets how long the prover may make no progress. The default is 60 s. It gets as much again for each GiB
         * of the polynomial and its masks. A server that says it is busy is tried again for this long.
         *
         * @param limit from a millisecond to a day
         * @return this builder
         */
        public Builder stallLimit(Duration limit) {
            stallLimit = limit;
            return this;
        }

        /** {@return a verifier, which has read its certificates and connects when it first needs to} */
        public Verifier build() {
            return translating(() -> {
                Credentials credentials = Credentials.load(certificates, Role.VERIFIER);
                var servers = new GrpcServers(() -> credentials, stallLimit);
                var settings = new Settings(prover, initializer, renew, stallLimit)
                        .withMaxAge(maxAge.map(age -> new MaxAge(age.toSeconds())));
                return new Verifier(
                        new Client(servers, keys, settings),
                        credentials.identity().name());
            });
        }
    }
}
