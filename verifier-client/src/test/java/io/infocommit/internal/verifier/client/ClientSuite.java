package io.infocommit.internal.verifier.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.session.CommitParameters;
import io.infocommit.internal.verifier.session.Session;
import io.infocommit.verifier.KeyStorage;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.LongStream;

/** Clients that share fake servers and keys in memory. Work for the background runs at once, so calls have one order. */
abstract class ClientSuite {
    final FakeServers servers = new FakeServers();
    final MemoryStorage storage = new MemoryStorage();
    final List<Element> values = new ArrayList<>();

    final class MemoryStorage implements KeyStorage {
        final ReentrantLock lock = new ReentrantLock();
        volatile byte[] key;
        volatile boolean full;

        @Override
        public Optional<byte[]> read(String name) {
            return Optional.ofNullable(key);
        }

        @Override
        public void write(String name, byte[] bytes) throws IOException {
            assertThat(lock.isHeldByCurrentThread()).isTrue();
            if (full) {
                throw new IOException("No room");
            }
            servers.calls.add("store");
            key = bytes;
        }

        @Override
        @SuppressWarnings("LockNotBeforeTry") // The result unlocks.
        public Closeable lock(String name) {
            lock.lock();
            return lock::unlock;
        }
    }

    Client client(Settings.Renewals renewals, Executor background) {
        return client(storage, renewals, background);
    }

    Client client(KeyStorage keys, Settings.Renewals renewals, Executor background) {
        return new Client(
                servers,
                keys,
                new Settings(Optional.empty(), Optional.empty(), renewals, Duration.ZERO).withNotices(_ -> {}),
                background,
                Entropy.system());
    }

    Client client(Settings.Renewals renewals) {
        return client(renewals, Runnable::run);
    }

    static CommitParameters wanting(OptionalInt queries) {
        return new CommitParameters(
                new TermsRequest(queries, OptionalInt.empty(), Optional.empty(), OptionalInt.empty(), Optional.empty()),
                Optional.empty(),
                false,
                false);
    }

    /** A client with a new key, and no call noted yet. */
    Client committed(Settings.Renewals renewals, int queries) {
        Client client = client(renewals);
        client.committer()
                .commit(
                        "f",
                        wanting(queries == 0 ? OptionalInt.empty() : OptionalInt.of(queries)),
                        ProgressListener.SILENT);
        servers.calls.clear();
        return client;
    }

    static Session session(Client client) {
        return client.session("f", ProgressListener.SILENT);
    }

    static StoredKey key(Client client) {
        return client.keys().named("f").reread();
    }

    /** Asks at the points from {@code first} to just below {@code end}, and checks each value. */
    void ask(Client client, long first, long end) {
        ask(
                client,
                LongStream.range(first, end)
                        .mapToObj(FakeServers.FIELD::element)
                        .toList());
    }

    void ask(Client client, List<Element> points) {
        var got = new ArrayList<Element>();
        try {
            session(client).query(_ -> points.stream().map(Question::of).toList(), value -> {
                assertThat(storage.lock.isHeldByCurrentThread()).isFalse();
                got.add(value);
            });
            assertThat(got).hasSameSizeAs(points);
        } finally {
            assertThat(got)
                    .isEqualTo(points.stream()
                            .limit(got.size())
                            .map(FakeServers::valueAt)
                            .toList());
            synchronized (values) {
                values.addAll(got);
            }
        }
    }

    /** The calls that made, stored or released a key. */
    List<String> renewals() {
        return servers.calls.stream()
                .filter(Set.of("commit", "refresh", "store", "release")::contains)
                .toList();
    }

    static Failure failureOf(Runnable work) {
        return catchThrowableOfType(Failure.class, work::run);
    }
}
