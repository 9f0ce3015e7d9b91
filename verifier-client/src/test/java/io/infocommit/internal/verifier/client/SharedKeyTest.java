package io.infocommit.internal.verifier.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.session.CommitParameters;
import io.infocommit.internal.verifier.session.Session;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Clients and threads that share one key. */
class SharedKeyTest extends ClientSuite {
    @Test
    void aClientUsesAnothersRenewalAndReleasesItsOwnEarlyOne() {
        Client first = committed(Settings.Renewals.AHEAD, 4);
        ask(first, 0, 2);
        ask(client(Settings.Renewals.AS_NEEDED), 2, 5);
        servers.calls.clear();

        ask(first, 5, 6);
        assertThat(servers.count("store")).isZero();
        first.close();
        assertThat(servers.live).containsOnlyKeys(key(first).commitmentId());
    }

    @Test
    void onlyARenewalWaitsForTheLock() {
        committed(Settings.Renewals.NEVER, 2);
        Client other = client(Settings.Renewals.AS_NEEDED);
        CompletableFuture<Void> renewing;
        try (var _ = storage.lock("f")) {
            CompletableFuture.runAsync(() -> ask(other, 0, 2), Thread::startVirtualThread)
                    .orTimeout(1, TimeUnit.MINUTES)
                    .join();
            renewing = CompletableFuture.runAsync(() -> ask(other, 2, 3), Thread::startVirtualThread);
            while (!storage.lock.hasQueuedThreads() && !renewing.isDone()) {
                Thread.onSpinWait();
            }
            assertThat(values).hasSize(2);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
        renewing.join();
        assertThat(values).hasSize(3);
    }

    @Test
    void aNewKeyIsStoredEvenIfItsFirstPointIsRefused() {
        Client client = committed(Settings.Renewals.AS_NEEDED, 1);
        servers.live.clear();
        servers.answers = _ -> {
            throw new Failure(Reason.LEAK_CAP_REACHED, "No more.");
        };
        assertThat(failureOf(() -> ask(client, 0, 1)).reason()).isEqualTo(Reason.LEAK_CAP_REACHED);
        assertThat(servers.live).containsOnlyKeys(key(client).commitmentId());
    }

    @Test
    void theOldCommitmentStaysIfTheNewKeyCannotBeStored() {
        Client client = committed(Settings.Renewals.AS_NEEDED, 1);
        storage.full = true;
        assertThat(failureOf(() -> ask(client, 0, 2)).reason()).isEqualTo(Reason.STORAGE_FAILED);
        assertThat(servers.count("release")).isZero();
        assertThat(storage.lock.isLocked()).isFalse();

        storage.full = false;
        ask(client, 0, 2);
    }

    @Test
    void aKeyThatWasReplacedByOneForAnotherPolynomialEndsTheQuery() {
        Client client = committed(Settings.Renewals.AS_NEEDED, 1);
        Session stream = session(client);
        servers.pin = new Pin(Ids.draw(), Optional.empty());
        client(Settings.Renewals.NEVER)
                .committer()
                .commit(
                        "f",
                        new CommitParameters(TermsRequest.DEFAULT, Optional.empty(), true, false),
                        ProgressListener.SILENT);

        assertThat(failureOf(() -> stream.ask(List.of(Question.of(FakeServers.FIELD.one())), values::add))
                        .reason())
                .isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(values).isEmpty();
        ask(client, 0, 1);
    }

    @Test
    void threadsOfTwoClientsAllGetTheirValuesFromAStockOfOne() {
        committed(Settings.Renewals.NEVER, 1);
        try (var background = Executors.newCachedThreadPool();
                var threads = Executors.newFixedThreadPool(6);
                var one = client(Settings.Renewals.AHEAD, background);
                var other = client(Settings.Renewals.AHEAD, background)) {
            IntStream.range(0, 120)
                    .mapToObj(x -> CompletableFuture.runAsync(() -> ask(x % 2 == 0 ? one : other, x, x + 1), threads))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
        assertThat(values).hasSize(120);
    }
}
