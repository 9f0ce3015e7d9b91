package io.infocommit.internal.verifier.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.Reason;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.session.Session;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a client does when a call fails. */
class FailedCallsTest extends ClientSuite {
    @ParameterizedTest
    @CsvSource({
        "UNREACHABLE, 4",
        "DATABASE_UNAVAILABLE, 2",
        "STALLED, 1",
        "LEAK_CAP_REACHED, 1",
        "POLYNOMIAL_DAMAGED, 1"
    })
    void aCallIsTriedAsOftenAsItsFailureDeserves(Reason reason, int attempts) {
        Client client = committed(Settings.Renewals.AS_NEEDED, 2);
        servers.fail("evaluate", reason, 99);
        assertThat(failureOf(() -> ask(client, 0, 1)).reason()).isEqualTo(reason);
        assertThat(servers.calls).hasSize(attempts).containsOnly("evaluate");
    }

    @Test
    void aQueryOutlastsMoreBusyRepliesThanAnyOtherFailureIsAllowed() {
        committed(Settings.Renewals.NEVER, 1);
        var patient = new Settings(Optional.empty(), Optional.empty(), Settings.Renewals.NEVER, Duration.ofMinutes(1));
        servers.fail("evaluate", Reason.BUSY, 4);

        ask(new Client(servers, storage, patient), 0, 1);

        assertThat(servers.count("evaluate")).isEqualTo(5);
    }

    @Test
    void aCutBatchGoesOnFromItsFirstPointWithoutAValue() {
        Client client = committed(Settings.Renewals.NEVER, 4);
        servers.answers = honest -> {
            servers.fail("answer", Reason.UNREACHABLE, servers.count("answer") == 2 ? 1 : 0);
            return honest;
        };
        ask(client, 0, 4);
        assertThat(servers.calls)
                .containsExactly("evaluate", "answer", "answer", "answer", "evaluate", "answer", "answer");
    }

    @Test
    void aLostRaceForAPinIsTriedAgainAndAFailedReleaseIsNoError() {
        committed(Settings.Renewals.NEVER, 1);
        servers.fail("commit", Reason.PIN_RACE_LOST, 3);
        servers.fail("release", Reason.UNREACHABLE, 99);
        ask(committed(Settings.Renewals.NEVER, 1), 0, 1);
        assertThat(servers.live).hasSize(2);
    }

    @Test
    void aPolynomialThatTheProverHasLostIsABrokenCommitment() {
        Client client = committed(Settings.Renewals.AS_NEEDED, 1);
        servers.fail("evaluate", Reason.UNKNOWN_POLYNOMIAL, 1);
        assertThat(failureOf(() -> ask(client, 0, 1)).reason()).isEqualTo(Reason.POLYNOMIAL_LOST);
    }

    @Test
    void whatRemainsIsUnknownWithoutTheProverAndNothingOnceEnded() {
        Client client = committed(Settings.Renewals.NEVER, 300);
        ask(client, 0, 2);
        assertThat(client.status("f").remaining())
                .isEqualTo(new Session.Remaining(OptionalInt.of(298), Optional.of(Instant.EPOCH)));
        servers.fail("usage", Reason.STALLED, 1);
        assertThat(client.status("f").remaining()).isEqualTo(Session.Remaining.UNKNOWN);
        servers.live.clear();
        assertThat(client.status("f").remaining().queries()).hasValue(0);
    }
}
