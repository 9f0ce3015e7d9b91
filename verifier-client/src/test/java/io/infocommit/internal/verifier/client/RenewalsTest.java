package io.infocommit.internal.verifier.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Retries;
import io.infocommit.internal.verifier.Settings;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** When a client renews, and how. */
class RenewalsTest extends ClientSuite {
    private static final boolean LONG = Boolean.getBoolean("infocommit.long");

    @Test
    void aStockAnswersExactlyItsPointsWithNoInitializer() {
        int stock = LONG ? 258 : 8;
        Client client = committed(Settings.Renewals.AS_NEEDED, stock);
        ask(client, 0, stock);
        ask(client, stock - 4, stock);
        assertThat(renewals()).isEmpty();

        ask(client, stock, stock + 1);
        assertThat(renewals()).containsExactly("refresh", "store", "release");
        assertThat(servers.live).containsOnlyKeys(key(client).commitmentId());
    }

    @Test
    void aListIsRefreshedAheadAndTheOldStockIsSpentFirst() {
        ask(committed(Settings.Renewals.AS_NEEDED, 2), 0, 5);
        assertThat(servers.calls)
                .startsWith("evaluate", "answer", "refresh", "answer", "evaluate", "answer", "store", "release");
        assertThat(servers.count("refresh")).isOne();
    }

    @Test
    void aLongLivedClientRefreshesOnceAtHalfAndReleasesWhatItDidNotUse() {
        Client client = committed(Settings.Renewals.AHEAD, 6);
        ask(client, 0, 2);
        assertThat(renewals()).isEmpty();
        LongStream.range(2, 6).forEach(x -> ask(client, x, x + 1));
        assertThat(renewals()).containsExactly("refresh");

        client.close();
        assertThat(servers.live).containsOnlyKeys(key(client).commitmentId());
    }

    @Test
    void noAnswerWaitsForAnEarlyRefresh() {
        committed(Settings.Renewals.NEVER, 4);
        var waiting = new ArrayList<Runnable>();
        Client client = client(Settings.Renewals.AHEAD, waiting::add);
        LongStream.range(0, 4).forEach(x -> ask(client, x, x + 1));
        assertThat(waiting).hasSize(1);

        waiting.removeFirst().run();
        ask(client, 4, 5);
        assertThat(renewals()).containsExactly("refresh", "store");
    }

    @Test
    void aFailedEarlyRefreshFailsNoQuery() {
        Client client = committed(Settings.Renewals.AHEAD, 2);
        servers.fail("refresh", Reason.BUSY, 1);
        LongStream.range(0, 3).forEach(x -> ask(client, x, x + 1));
        assertThat(renewals()).containsExactly("refresh", "refresh", "refresh", "store", "release");
    }

    @Test
    void withoutRenewalsTheInitializerIsNeverCalled() {
        Client client = committed(Settings.Renewals.NEVER, 2);
        assertThat(failureOf(() -> ask(client, 0, 9)).reason()).isEqualTo(Reason.BUDGET_SPENT);
        assertThat(values).hasSize(2);
        assertThat(renewals()).isEmpty();
    }

    @Test
    void aSpentStockWithNoInitializerSaysHowToStockMoreAndLosesNothing() {
        Client client = committed(Settings.Renewals.AS_NEEDED, 2);
        servers.fail("refresh", Reason.UNREACHABLE, 99);

        Failure failure = failureOf(() -> ask(client, 0, 3));

        assertThat(failure).hasMessageContaining("stock of 2 is spent");
        assertThat(failure.exitCode()).isEqualTo(5);
        assertThat(failure.fixes()).contains(Remedy.STOCK_MORE.with("f"));
        ask(client, 0, 2);
    }

    @ParameterizedTest
    @EnumSource(names = {"REFRESH_REFUSED", "COMMITMENT_ENDED"})
    void whereARefreshIsNotPossibleAFullCommitmentFollows(Reason reason) {
        Client client = committed(Settings.Renewals.AS_NEEDED, 1);
        Seeds seeds = key(client).key().seeds();
        ask(client, 0, 1);
        servers.fail("refresh", reason, 1);
        ask(client, 1, 2);

        assertThat(renewals()).containsExactly("refresh", "commit", "store", "release");
        assertThat(key(client).key().seeds().lambdas()).isNotEqualTo(seeds.lambdas());
    }

    @Test
    void anEndedCommitmentAndAPointInSEachTakeAFullCommitmentOfTheSameStock() {
        Client client = committed(Settings.Renewals.AS_NEEDED, 300);
        servers.live.clear();
        ask(client, 0, 1);
        ask(
                client,
                List.of(FakeServers.FIELD.element(
                        key(client).terms().seedRange().first())));

        assertThat(renewals()).containsExactly("commit", "store", "release", "commit", "store", "release");
        assertThat(key(client).stock().points()).isEqualTo(300);
    }

    @Test
    void anEarlyRefreshThatHasEndedMeanwhileIsReplaced() {
        Client client = committed(Settings.Renewals.AHEAD, 1);
        ask(client, 0, 1);
        servers.live.keySet().retainAll(Set.of(key(client).commitmentId()));
        ask(client, 1, 2);
        assertThat(renewals()).containsOnlyOnce("store").doesNotContain("commit");
    }

    @Test
    void aPointGetsAtMostOneRenewal() {
        Client client = committed(Settings.Renewals.AS_NEEDED, 1);
        servers.fail("evaluate", Reason.BUDGET_SPENT, 99);
        assertThat(failureOf(() -> ask(client, 0, 1)).reason()).isEqualTo(Reason.BUDGET_SPENT);
        assertThat(servers.count("refresh") + servers.count("commit")).isOne();
    }

    @Test
    void noRenewalFollowsAWrongAnswer() {
        Client client = committed(Settings.Renewals.AHEAD, 1);
        servers.answers = honest -> new Answer(honest.v().negated(), honest.u());
        assertThat(failureOf(() -> ask(client, 0, 9)).reason()).isEqualTo(Reason.WRONG_ANSWER);
        assertThat(servers.calls).containsExactly("evaluate", "answer");
    }

    @ParameterizedTest
    @CsvSource({"-1, MALFORMED_ANSWER", "300, MALFORMED_ANSWER", "4294967296, MALFORMED_ANSWER", "256, WRONG_ANSWER"})
    void aPositionOutsideTheStockOrInAnotherPadGivesNoValue(long position, Reason reason) {
        Client client = committed(Settings.Renewals.AHEAD, 300);
        servers.positions = _ -> List.of(position);
        assertThat(failureOf(() -> ask(client, 0, 1)).reason()).isEqualTo(reason);
        servers.positions = _ -> List.of();
        assertThat(failureOf(() -> ask(client, 0, 1)).reason()).isEqualTo(Reason.MALFORMED_ANSWER);
        assertThat(values).isEmpty();
    }

    @Test
    void aRenewalTakesTheLargestStockThatIsAllowedAndAChosenSizeIsRefused() {
        Client client = committed(Settings.Renewals.AS_NEEDED, 300);
        servers.maxQueries = 280;
        assertThat(failureOf(() -> client.renew("f", OptionalInt.of(281), ProgressListener.SILENT))
                        .fixes())
                .contains(Remedy.FEWER_QUERIES.with(280));
        assertThat(client.renew("f", OptionalInt.empty(), ProgressListener.SILENT)
                        .key()
                        .stock()
                        .points())
                .isEqualTo(280);
        assertThat(servers.count("commit")).isZero();

        servers.maxQueries = 3;
        ask(client, 0, 285);
        assertThat(key(client).stock().points()).isEqualTo(3);
        assertThat(failureOf(() -> committed(Settings.Renewals.NEVER, 4)).reason())
                .isEqualTo(Reason.LIMIT_EXCEEDED);
        assertThat(key(committed(Settings.Renewals.NEVER, 0)).stock().points()).isEqualTo(3);
    }

    @Test
    void aKeyTooLargeForTheHeapIsRefusedWithTheStockThatFits() {
        long onePad = key(committed(Settings.Renewals.NEVER, 16)).stock().keyBytes();
        var small = new Client(
                servers,
                storage,
                new Settings(
                        Optional.empty(),
                        Optional.empty(),
                        Settings.Renewals.NEVER,
                        new Retries(Duration.ZERO),
                        3 * onePad + 1,
                        _ -> {},
                        Optional.empty(),
                        InstantSource.system()));
        assertThat(failureOf(() -> small.committer().commit("f", wanting(OptionalInt.of(200)), ProgressListener.SILENT))
                        .fixes())
                .contains(Remedy.FEWER_QUERIES.with(3 * 16));
        assertThat(renewals()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"EXACT, refresh store release", "PAPER, commit store release", "NONE, ''"})
    void renewingByHandSuitsTheLevel(Privacy privacy, String calls) {
        servers.privacy = privacy;
        Client client = committed(Settings.Renewals.NEVER, 0);
        client.renew("f", OptionalInt.empty(), ProgressListener.SILENT);

        assertThat(String.join(" ", renewals())).isEqualTo(calls);
        ask(client, 0, 2);
        assertThat(catchThrowable(() -> client.renew("f", OptionalInt.of(5), ProgressListener.SILENT)) == null)
                .isEqualTo(privacy.hasBudget());
    }
}
