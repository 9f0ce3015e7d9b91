package io.infocommit.internal.verifier.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.Vouch;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.Retries;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.MaxAge;
import io.infocommit.internal.verifier.session.CommitParameters;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Deadlines, withdrawals and authors, as a key meets them. The value at 1 is 511 in the first version, and 9841 in the second. */
class FreshnessTest extends ClientSuite {
    private static final Question ONE = Question.of(FakeServers.FIELD.one());

    private Duration elapsed = Duration.ZERO;
    private Duration setBack = Duration.ZERO;

    private Client client(Settings.Renewals renewals, Optional<MaxAge> maxAge) {
        var settings = new Settings(
                Optional.empty(),
                Optional.empty(),
                renewals,
                new Retries(Duration.ZERO, () -> elapsed.toNanos()),
                1 << 20,
                _ -> {},
                maxAge,
                () -> Instant.parse("2030-01-01T00:00:00Z").plus(elapsed).minus(setBack));
        return new Client(servers, storage, settings, Runnable::run, Entropy.system());
    }

    /** Another process with the same keys. */
    private Client process() {
        return client(Settings.Renewals.AS_NEEDED, Optional.empty());
    }

    private Client commit(boolean follow, boolean ifMissing, String author, String maxAge) {
        Client client = process();
        var wanted = new CommitParameters(
                TermsRequest.DEFAULT,
                Optional.empty(),
                false,
                ifMissing,
                follow,
                Optional.empty(),
                Identity.parseUnlessEmpty(Role.AUTHOR, author),
                Optional.of(maxAge).filter(text -> !text.isEmpty()).map(MaxAge::parse));
        client.committer().commit("f", wanted, ProgressListener.SILENT);
        servers.calls.clear();
        return client;
    }

    private Client follower() {
        return commit(true, false, "", "");
    }

    private void pass(int hours) {
        elapsed = elapsed.plusHours(hours);
    }

    /** From now on, the initializer says this of the version that the prover serves now. */
    private void outdate(Standing.State state, boolean repinned) {
        String id = servers.pin.id();
        Duration since = elapsed;
        servers.standings =
                pin -> pin.equals(id) ? new Standing(state, elapsed.minus(since), repinned) : Standing.CURRENT;
    }

    private void askAtOne(Client client) {
        session(client).query(_ -> List.of(ONE), values::add);
    }

    /** The calls and writes of one query that passes. */
    private List<String> costOfQuery(Client client) {
        servers.calls.clear();
        askAtOne(client);
        return servers.calls.stream()
                .filter(call -> !Set.of("evaluate", "answer").contains(call))
                .toList();
    }

    private Reason refusal(Client client) {
        return failureOf(() -> askAtOne(client)).reason();
    }

    @ParameterizedTest
    @EnumSource
    void itCostsOneSmallCallAndOneWriteADayForAllProcesses(Privacy level) {
        servers.privacy = level;
        Client client = follower();
        pass(23);
        assertThat(costOfQuery(client)).isEmpty();
        pass(1);
        assertThat(costOfQuery(process())).containsExactly("check", "store");
        pass(23);
        assertThat(costOfQuery(client)).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aRenewalRenewsTheDeadline(Privacy level) {
        servers.privacy = level;
        Client client = follower();
        pass(23);
        client.renew("f", OptionalInt.empty(), ProgressListener.SILENT);
        pass(23);

        assertThat(costOfQuery(process())).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void theDayCountsFromTheReplacementAndThenTheKeyFailsOrMoves(Privacy level) {
        servers.privacy = level;
        Client client = follower();
        pass(10);
        outdate(Standing.State.REPLACED, false);
        pass(23);
        askAtOne(client);
        pass(1);

        assertThat(refusal(client)).isEqualTo(Reason.STALE_VERSION);
        assertThat(servers.count("commit")).as("f is not moved in vain").isZero();
        assertThat(refusal(client(Settings.Renewals.NEVER, Optional.empty()))).isEqualTo(Reason.DEADLINE_PASSED);
        servers.fail("check", Reason.UNREACHABLE, 4);
        assertThat(refusal(client)).isEqualTo(Reason.UNREACHABLE);
        askAtOne(client(Settings.Renewals.NEVER, Optional.of(MaxAge.NEVER)));

        servers.update();
        askAtOne(client);
        assertThat(values).map(Object::toString).containsExactly("511", "511", "9841");
    }

    @Test
    void aProverThatRenumbersAStaleVersionGainsNothing() {
        Client client = follower();
        outdate(Standing.State.REPLACED, false);
        pass(24);
        servers.version = new AtomicInteger(1)::incrementAndGet;

        assertThat(refusal(client)).isEqualTo(Reason.STALE_VERSION);
        assertThat(servers.count("commit")).isOne();
        assertThat(values).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aKeyMovesThoughTheProversNumberStays(boolean repinned) {
        Client client = follower();
        outdate(Standing.State.WITHDRAWN, repinned);
        servers.pin = new Pin(Ids.draw(), Optional.empty());
        if (!repinned) {
            servers.live.clear();
        }
        pass(24);

        askAtOne(client);

        assertThat(key(client).pin()).contains(servers.pin);
    }

    @Test
    void aBatchStopsAtTheValueWhoseTurnComesTooLate() {
        Client client = follower();
        outdate(Standing.State.REPLACED, false);

        Failure failure = failureOf(() -> session(client).query(_ -> Collections.nCopies(5, ONE), value -> {
            values.add(value);
            pass(12);
        }));

        assertThat(failure.reason()).isEqualTo(Reason.STALE_VERSION);
        assertThat(values).hasSize(2);
    }

    @Test
    void aValueThatHasWaitedForARenewalIsCheckedToo() {
        Client client = follower();
        outdate(Standing.State.REPLACED, false);
        servers.live.clear();
        servers.answers = answer -> {
            pass(24);
            return answer;
        };

        assertThat(refusal(client)).isEqualTo(Reason.STALE_VERSION);
        assertThat(values).isEmpty();
    }

    @Test
    void answersThatEachTakeLongerThanTheMaxAgeAreStillGivenInOrderAndAWrongOneEndsThem() {
        Client client = follower();
        servers.answers = answer -> {
            pass(25);
            return answer;
        };
        ask(client, 0, 4);
        assertThat(servers.count("evaluate")).isOne();

        var first = new AtomicReference<Answer>();
        servers.answers = answer -> {
            pass(25);
            return first.updateAndGet(known -> known == null ? answer : known);
        };
        assertThat(failureOf(() -> ask(client, 0, 2)).reason()).isEqualTo(Reason.WRONG_ANSWER);
        assertThat(servers.count("evaluate")).isEqualTo(2);
    }

    @Test
    void aReplyThatIsHeldUpRenewsNothing() {
        Client client = follower();
        pass(24);
        servers.standings = _ -> {
            pass(24);
            return Standing.CURRENT;
        };

        assertThat(refusal(client)).isEqualTo(Reason.STALLED);
    }

    @Test
    void aSlowReplyAboutAVersionThatIsRecentEnoughIsNotTheProversFault() {
        Client client = follower();
        pass(24);
        var replies = new AtomicInteger();
        servers.standings = _ -> {
            pass(replies.getAndIncrement() == 0 ? 2 : 0);
            return new Standing(Standing.State.REPLACED, Duration.ofHours(23), false);
        };

        askAtOne(client);

        assertThat(replies).hasValue(2);
    }

    @Test
    void aMoveByAnotherProcessWhileTheProverIsAskedForItsVersionIsSeenBeforeTheNextValue() {
        Client client = follower();
        pass(10);
        outdate(Standing.State.REPLACED, false);
        pass(14);
        servers.fail("release", Reason.UNREACHABLE, 9);
        servers.version = () -> {
            servers.update();
            follower();
            return 1;
        };

        askAtOne(client);

        assertThat(values).map(Object::toString).containsExactly("9841");
    }

    @Test
    void aKeyThatCannotBeWrittenKeepsItsDeadlineInMemory() {
        Client client = follower();
        storage.full = true;
        pass(24);
        assertThat(costOfQuery(client)).containsExactly("check");
        pass(23);
        assertThat(costOfQuery(client)).isEmpty();
    }

    @Test
    void aClockThatHasGoneBackMakesItAskAgain() {
        Client running = follower();
        pass(20);
        setBack = Duration.ofHours(10);
        assertThat(costOfQuery(running)).as("a process that has seen both").containsExactly("check", "store");
        assertThat(costOfQuery(running)).isEmpty();

        setBack = Duration.ofHours(11);
        assertThat(costOfQuery(process())).as("a new process").containsExactly("check", "store");
    }

    @Test
    void aKeyThatDoesNotFollowNeverAsks() {
        commit(false, false, "", "");
        outdate(Standing.State.REPLACED, false);
        pass(1000);

        assertThat(costOfQuery(client(Settings.Renewals.AS_NEEDED, Optional.of(MaxAge.DEFAULT))))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aKeyThatHasHeardOfItsWithdrawalGivesNoMoreValues(boolean follows) {
        Client client = commit(follows, false, "", "");
        outdate(Standing.State.WITHDRAWN, false);
        servers.fail("refresh", Reason.WITHDRAWN, 9);
        servers.fail("commit", Reason.WITHDRAWN, 9);

        assertThat(failureOf(() -> client.renew("f", OptionalInt.empty(), ProgressListener.SILENT))
                        .reason())
                .isEqualTo(Reason.WITHDRAWN);

        servers.fail("check", Reason.UNREACHABLE, 9);
        assertThat(refusal(process())).isEqualTo(Reason.WITHDRAWN);
        assertThat(refusal(client(Settings.Renewals.NEVER, Optional.of(MaxAge.NEVER))))
                .isEqualTo(Reason.WITHDRAWN);
    }

    @Test
    void aProversWordOfAWithdrawalEndsNoKey() {
        Client client = commit(false, false, "", "");
        servers.fail("refresh", Reason.WITHDRAWN, 1);
        var _ = failureOf(() -> client.renew("f", OptionalInt.empty(), ProgressListener.SILENT));

        assertThat(costOfQuery(client)).isEmpty();
    }

    @Test
    void aKeyKeepsItsMaxAgeAndAuthorThroughMovesAndCommitments() {
        String ann = "ann@" + "a".repeat(64);
        servers.pin = new Pin(Ids.draw(), Optional.of(Vouch.of(ann, 1)));
        follower();
        commit(true, true, ann, "2h");
        Client client = commit(true, false, "ann", "");
        outdate(Standing.State.REPLACED, false);
        pass(2);
        servers.update();

        assertThat(refusal(client))
                .as("the initializer is not taken at its word")
                .isEqualTo(Reason.MALFORMED_ANSWER);
        servers.pin = new Pin(Ids.draw(), Optional.of(Vouch.of(ann, 2)));
        askAtOne(client);

        assertThat(key(client).author().map(Identity::asFlag)).contains(ann);
        assertThat(key(client).following().orElseThrow().maxAge()).hasToString("2h");
        assertThat(failureOf(() -> commit(true, true, "bob", "")).reason()).isEqualTo(Reason.WRONG_AUTHOR);
    }
}
