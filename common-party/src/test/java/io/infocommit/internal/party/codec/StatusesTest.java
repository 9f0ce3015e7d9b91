package io.infocommit.internal.party.codec;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Any;
import com.google.rpc.ErrorInfo;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.protobuf.StatusProto;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Wording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusesTest {
    private static final Wording WORDING = new Wording(StatusesTest.class);

    @Test
    void aFailureCrossesTheWireAsWordsAndAsData() {
        var sent = new Failure(
                Reason.LEAK_CAP_REACHED, "Too much.", Remedy.RAISE_OWN_CAP.with("f", 7), Remedy.CHANGE_CAP.with());

        StatusException status = Statuses.encode(sent, WORDING);

        assertThat(status.getStatus().getDescription()).isEqualTo("Too much. Raise f to 7.");
        Failure received = Statuses.decode(status).orElseThrow();
        assertThat(received).hasMessage("Too much.");
        assertThat(received.fixes()).isEqualTo(sent.fixes());
    }

    @ParameterizedTest
    @CsvSource({
        "'RAISE_OWN_CAP\tf\u001b', Cause. Raise f\\u001b to ?.",
        "'RAISE_OWN_CAP\tf\t7\nNOT_YET_INVENTED', All in words."
    })
    void aPeersFixesAreMadePrintableAndUnknownOnesLeaveItsOwnWords(String fixes, String shown) {
        var info = ErrorInfo.newBuilder()
                .setReason("BUSY")
                .putMetadata("cause", "Cause.")
                .putMetadata("fixes", fixes);
        StatusException status = StatusProto.toStatusException(com.google.rpc.Status.newBuilder()
                .setCode(8)
                .setMessage("All in words.")
                .addDetails(Any.pack(info.build()))
                .build());

        assertThat(Statuses.decode(status).orElseThrow().explain(WORDING)).isEqualTo(shown);
    }

    @ParameterizedTest
    @CsvSource({
        "INTERNAL, 1",
        "INVALID_ARGUMENT, 2",
        "DATA_LOSS, 3",
        "RESOURCE_EXHAUSTED, 4",
        "FAILED_PRECONDITION, 4",
        "UNAVAILABLE, 5"
    })
    void aReasonFromALaterReleaseKeepsItsMessageAndGetsItsStatusesExitCode(Status.Code code, int exitCode) {
        StatusException later = StatusProto.toStatusException(com.google.rpc.Status.newBuilder()
                .setCode(code.value())
                .setMessage("Something new.")
                .addDetails(Any.pack(
                        ErrorInfo.newBuilder().setReason("NOT_YET_INVENTED").build()))
                .build());

        Failure failure = Statuses.decode(later).orElseThrow();

        assertThat(failure).hasMessage("Something new.");
        assertThat(failure.exitCode()).isEqualTo(exitCode);
    }
}
