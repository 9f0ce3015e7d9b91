package io.infocommit.internal.verifier.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.FileKeyStorage;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.session.CommitParameters;
import io.infocommit.internal.verifier.session.Session;
import io.infocommit.verifier.KeyStorage;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a key does when the prover says that its version is gone. */
class VersionsTest extends ClientSuite {
    private static final Question ONE = Question.of(FakeServers.FIELD.one());

    private Client committed(boolean acceptChange, boolean follow) {
        Client client = client(Settings.Renewals.AS_NEEDED);
        client.committer()
                .commit(
                        "f",
                        new CommitParameters(
                                TermsRequest.DEFAULT,
                                Optional.empty(),
                                acceptChange,
                                false,
                                follow,
                                Optional.empty(),
                                Optional.empty(),
                                Optional.empty()),
                        ProgressListener.SILENT);
        servers.calls.clear();
        return client;
    }

    private void askFollowing(Client client) {
        askAtOne(session(client));
    }

    /** The value there is 511 in version 1, and 9841 in version 2. */
    private void askAtOne(Session session) {
        session.query(_ -> List.of(ONE), values::add);
    }

    /** The prover tells another process of the update, and keeps every commitment that it is asked to release. */
    private void anotherProcessMovesTheKey(KeyStorage shared) {
        servers.update();
        servers.fail("release", Reason.INTERNAL, 99);
        servers.fail("evaluate", Reason.POLYNOMIAL_CHANGED, 1);
        session(client(shared, Settings.Renewals.AS_NEEDED, Runnable::run)).query(_ -> List.of(ONE), _ -> {});
    }

    private Client follower(KeyStorage keys, Settings.Renewals renewals, int queries) {
        Client client = client(keys, renewals, Runnable::run);
        var wanted = new CommitParameters(
                wanting(OptionalInt.of(queries)).terms(),
                Optional.empty(),
                false,
                false,
                true,
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
        client.committer().commit("f", wanted, ProgressListener.SILENT);
        return client;
    }

    @Test
    void aKeyThatFollowsMovesToNoOtherLevel() {
        Client client = committed(false, true);
        servers.privacy = Privacy.NONE;
        servers.version = () -> 2;
        servers.fail("evaluate", Reason.POLYNOMIAL_CHANGED, 1);

        assertThat(failureOf(() -> askFollowing(client)).reason()).isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(renewals()).isEmpty();
    }

    @Test
    void aRenewalNeverAsksForASuccessorSinceItsQuestionsAreForItsVersion() {
        Client client = committed(false, true);
        assertThat(servers.lastMayMove).isTrue();
        servers.live.clear();

        askFollowing(client);

        assertThat(servers.count("commit")).isOne();
        assertThat(servers.lastMayMove).isFalse();
    }

    @Test
    void aProverThatRenumbersOnePolynomialForEverIsGivenUp() {
        Client client = committed(false, false);
        servers.version = new AtomicInteger(1)::incrementAndGet;
        servers.fail("evaluate", Reason.POLYNOMIAL_CHANGED, 100);

        assertThat(failureOf(() -> askFollowing(client)).reason()).isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(servers.count("commit")).isEqualTo(3);
    }

    @Test
    void aQueryUnderWayTakesAnotherProcessesKeyForAnotherPinOnlyIfThatFollows() {
        Client first = committed(false, false);
        Session stream = session(first);
        servers.pin = new Pin(Ids.draw(), Optional.empty());
        committed(true, false);

        assertThat(failureOf(() -> askAtOne(stream)).reason()).isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(values).isEmpty();

        Session next = session(first);
        servers.pin = new Pin(Ids.draw(), Optional.empty());
        committed(false, true);
        askAtOne(next);
        assertThat(values).hasSize(1);
    }

    @Test
    void anEarlyRefreshIsNeverStoredOverALaterVersionThatHasTheSameCommitmentId() {
        Client ahead = follower(storage, Settings.Renewals.AHEAD, 1);
        askFollowing(ahead);
        String id = key(ahead).commitmentId();
        servers.ids = () -> id;
        anotherProcessMovesTheKey(storage);

        servers.fail("evaluate", Reason.BUDGET_SPENT, 1);
        askFollowing(ahead);

        assertThat(values).map(Object::toString).containsExactly("511", "9841");
        assertThat(key(ahead).pin()).contains(servers.pin);
    }

    @Test
    void aKeyStaysMovedAfterARefusalOfTheQuestionThatMovedIt() {
        Session stream = session(follower(storage, Settings.Renewals.AS_NEEDED, 5));
        servers.update();
        servers.fail("release", Reason.INTERNAL, 99);
        servers.fail("evaluate", Reason.POLYNOMIAL_CHANGED, 1);
        servers.fail("answer", Reason.LEAK_CAP_REACHED, 1);
        assertThat(failureOf(() -> askAtOne(stream)).reason()).isEqualTo(Reason.LEAK_CAP_REACHED);

        askAtOne(stream);
        assertThat(values).map(Object::toString).containsExactly("9841");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStreamThatTheProverNeverRefusesGoesOnWithTheVersionThatAnotherProcessHasMovedTo(
            boolean inFiles, @TempDir Path folder) {
        KeyStorage shared = inFiles ? new FileKeyStorage(folder) : storage;
        Session stream = session(follower(shared, Settings.Renewals.AS_NEEDED, 5));
        askAtOne(stream);
        anotherProcessMovesTheKey(shared);

        askAtOne(stream);
        assertThat(values).map(Object::toString).containsExactly("511", "9841");
    }

    @Test
    void anAnswerThatIsHeldBackUntilAnotherProcessHasMovedTheKeyGivesNoValue(@TempDir Path folder) {
        var files = new FileKeyStorage(folder);
        Session stream = session(follower(files, Settings.Renewals.AS_NEEDED, 5));
        servers.answers = old -> {
            servers.answers = UnaryOperator.identity();
            anotherProcessMovesTheKey(files);
            return old;
        };

        askAtOne(stream);
        assertThat(values).map(Object::toString).containsExactly("9841");
    }

    @Test
    void aRenewalStartsFromTheKeyThatAnotherProcessHasMovedSinceTheRefusal() {
        Client client = follower(storage, Settings.Renewals.AS_NEEDED, 5);
        servers.answers = _ -> {
            servers.answers = UnaryOperator.identity();
            anotherProcessMovesTheKey(storage);
            servers.calls.clear();
            throw new Failure(Reason.BUDGET_SPENT, "Spent.");
        };

        askFollowing(client);
        assertThat(values).map(Object::toString).containsExactly("9841");
        assertThat(renewals()).isEmpty();
    }

    @Test
    void aRenewalThatIsPaidForStaysIfTheProverThenClaimsAnUpdateThatItLacks() {
        Client client = follower(storage, Settings.Renewals.AS_NEEDED, 5);
        servers.live.clear();
        servers.fail("answer", Reason.POLYNOMIAL_CHANGED, 1);

        assertThat(failureOf(() -> askFollowing(client)).reason()).isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(servers.live).containsOnlyKeys(key(client).commitmentId());
    }

    @Test
    void aBatchUnderWayEndsItsVersionWhenTheSameProcessMovesTheKey() {
        Client client = follower(storage, Settings.Renewals.AS_NEEDED, 5);
        session(client).query(_ -> Collections.nCopies(3 - values.size(), ONE), value -> {
            values.add(value);
            if (values.size() == 1) {
                servers.update();
                servers.fail("evaluate", Reason.POLYNOMIAL_CHANGED, 1);
                session(client).query(_ -> List.of(ONE), _ -> {});
            }
        });
        assertThat(values).map(Object::toString).containsExactly("511", "9841", "9841");
    }

    @Test
    void aStreamDoesNotFollowAnOldCopyOfItsKeyBackToAVersionThatItHasLeft() {
        Session stream = session(follower(storage, Settings.Renewals.AS_NEEDED, 5));
        byte[] copy = storage.key;
        anotherProcessMovesTheKey(storage);
        askAtOne(stream);
        storage.key = copy;

        assertThat(failureOf(() -> askAtOne(stream)).reason()).isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(values).map(Object::toString).containsExactly("9841");
    }

    @Test
    void aRenewalThatMeetsAnUpdateMovesOnceAndGetsTheStockThatWasAskedFor() {
        Client client = follower(storage, Settings.Renewals.NEVER, 5);
        servers.update();
        servers.fail("refresh", Reason.POLYNOMIAL_CHANGED, 1);
        servers.calls.clear();

        StoredKey renewed =
                client.renew("f", OptionalInt.of(7), ProgressListener.SILENT).key();
        assertThat(renewals()).containsExactly("refresh", "commit", "store", "release");
        assertThat(renewed.stock().queries()).isEqualTo(7);
        assertThat(renewed.pin()).contains(servers.pin);
    }

    /** With no pin, only its seeds and Γ say what such a key is for. */
    @Test
    void aStreamEndsWhenItsKeyFromOnesOwnCopyIsReplacedByOneForOtherData() {
        Client client = client(Settings.Renewals.NEVER);
        var replacing = new CommitParameters(TermsRequest.DEFAULT, Optional.empty(), true, false);
        Runnable commit = () -> client.committer()
                .commitFrom(
                        "f",
                        Optional.empty(),
                        FakeServers.DESCRIPTION,
                        () -> ByteSource.of(MemorySegment.ofArray(servers.f.encode())),
                        replacing,
                        ProgressListener.SILENT);
        commit.run();
        Session stream = session(client);
        servers.update();
        commit.run();

        assertThat(failureOf(() -> askAtOne(stream))).hasMessageContaining("was replaced");
    }
}
