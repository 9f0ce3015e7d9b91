package io.infocommit.it.guards;

import static io.infocommit.it.guards.RawRequests.EVALUATE;
import static io.infocommit.it.guards.RawRequests.FETCH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.rpc.ErrorInfo;
import io.grpc.Status;
import io.grpc.protobuf.StatusProto;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.party.codec.Statuses;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.v1.EvaluateRequest;
import io.infocommit.v1.EvaluateResponse;
import io.infocommit.v1.FetchArchiveResponse;
import io.infocommit.v1.ListPolynomialsRequest;
import io.infocommit.v1.ListPolynomialsResponse;
import io.infocommit.v1.PolynomialInfo;
import io.infocommit.verifier.InfoCommitException;
import io.infocommit.verifier.UnreachableException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A prover that lies to the verifier. Each lie ends in one line, its exit code, and no value. */
class LyingProverIT {
    /** Over this field an element plus q still fits in eight bytes. */
    private static final long Q = (1L << 61) - 1;

    private static ProxiedSite proxied;
    private static Site site;
    private static GrpcProxy prover;

    @BeforeAll
    static void serve(@TempDir Path folder) {
        proxied = ProxiedSite.in(folder);
        site = proxied.site();
        prover = proxied.prover();
        site.add("exact", Known.MODEL, "--field", Q);
        site.add("paper", Known.MODEL, "--field", Q, "--privacy", "paper", "--max-leak", "unlimited");
        site.add("none", Known.MODEL, "--field", Q, "--privacy", "none");
        site.add("archive", "Twenty bytes of data", "--format", "bytes", "--privacy", "none");
        for (String name : List.of("exact", "paper", "none", "archive")) {
            site.run("verifier", "commit", name).ok();
        }
    }

    @BeforeEach
    void turnHonest() {
        proxied.reset();
    }

    @AfterAll
    static void stop() {
        proxied.close();
    }

    @ParameterizedTest
    @CsvSource({
        "exact, first of v", "exact, last of v", "exact, first of u", "exact, last of u",
        "paper, first of v", "paper, last of v", "paper, first of u", "paper, last of u",
        "none, first of v", "none, last of v"
    })
    void oneChangedElementIsCaught(String level, String which) {
        int rows = RawRequests.key(site, level).terms().shape().rows();
        int index = switch (which) {
            case "first of v" -> 0;
            case "last of v" -> rows - 1;
            case "first of u" -> rows;
            default -> -1;
        };
        changeAnswers(answer -> RawRequests.plus(answer, index, 1));
        caught(level, "failed verification");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "paper", "none"})
    void aValidAnswerForAnotherPointIsCaught(String level) {
        prover.changeRequests(
                EVALUATE,
                request -> request.toBuilder()
                        .setQuestions(RawRequests.packed(List.of(4)))
                        .build());
        caught(level, "failed verification");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "paper"})
    void aValidAnswerFromAnotherCommitmentIsCaught(String level) {
        String other = prover.real(
                        RawRequests.OPEN,
                        RawRequests.open(level, RawRequests.key(site, level).terms()))
                .ok()
                .getFirst()
                .getCommitmentId();
        prover.changeRequests(
                EVALUATE, request -> request.toBuilder().setCommitmentId(other).build());
        caught(level, "failed verification");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1})
    void anElementPlusQIsRefusedThoughItWouldPassModuloQ(int index) {
        changeAnswers(answer -> RawRequests.plus(answer, index, Q));
        caught("exact", "not below q");
    }

    @ParameterizedTest
    @CsvSource({"-1, less than", "-8, less than", "1, more than", "8, more than", "1048576, limit of 1 MiB"})
    void anAnswerOfTheWrongLengthIsRefused(int extra, String message) {
        changeAnswers(answer -> ByteString.copyFrom(Arrays.copyOf(answer.toByteArray(), answer.size() + extra)));
        caught("exact", message);
    }

    @Test
    void noAnswerAtAllIsRefused() {
        prover.changeReplies(EVALUATE, _ -> List.of());
        caught("exact", "less than");
    }

    @Test
    void anAnswerWithNoPositionIsRefused() {
        prover.changeReplies(
                EVALUATE,
                replies ->
                        List.of(replies.getFirst().toBuilder().clearPositions().build()));
        caught("exact", "no position");
    }

    @Test
    void anEndlessStreamIsCutOff() {
        prover.neverEnd(EVALUATE, chunk(ByteString.copyFrom(new byte[1 << 16])));
        caught("exact", "more than");
    }

    @Test
    void emptyChunksAreNoProgress() {
        prover.on(EVALUATE, (_, caller) -> caller.onNext(chunk(ByteString.EMPTY)));
        caught("exact", "an empty chunk");
    }

    /** The stream stalls before the answer, inside it, and after all of it. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 1})
    void aStalledStreamIsGivenUpAtTheLimit(double part) {
        prover.on(EVALUATE, (request, caller) -> {
            ByteString answer = realAnswer(request);
            if (part > 0) {
                caller.onNext(chunk(answer.substring(0, (int) (part * answer.size()))));
            }
        });
        try (var verifier =
                site.verifier("verifier").stallLimit(Duration.ofMillis(400)).build()) {
            assertThatThrownBy(() -> verifier.query("exact", BigInteger.valueOf(3)))
                    .isInstanceOf(UnreachableException.class)
                    .hasMessageContaining("no progress within the limit of 0.4 s");
        }
    }

    @Test
    void valuesBeforeALieStayPrintedAndNoneFollowsIt() {
        Shape shape = RawRequests.key(site, "exact").terms().shape();
        changeAnswers(answers -> RawRequests.plus(answers, shape.rows() + shape.cols(), 1));

        Result asked = site.run("verifier", "query", "exact", 3, 4, 5);

        assertThat(asked.endsWithError(3, "At the point 4").out()).isEqualTo("3\t102\n");
        assertThat(prover.requests(EvaluateRequest.class)).hasSize(1);
    }

    @Test
    void aWrongAnswerIsNeverRenewedAwayEvenIfTheProverAsksForIt() {
        prover.on(EVALUATE, (request, caller) -> {
            caller.onNext(chunk(RawRequests.plus(realAnswer(request), 0, 1)));
            caller.onError(
                    Statuses.encode(new Failure(Reason.COMMITMENT_ENDED, "Renew, and forget that."), Report.WORDING));
        });
        caught("exact", "failed verification");
    }

    @Test
    void anAuditCatchesAChangedAnswer() {
        site.run("verifier", "audit", "archive").ok();
        changeAnswers(answers -> RawRequests.plus(answers, -1, 1));
        site.run("verifier", "audit", "archive").fails(3, "failed verification");
    }

    /** The archive's 20 bytes are three coefficients of seven, so the last has one byte of padding. */
    @ParameterizedTest
    @CsvSource({
        "0, 0, 24, failed verification",
        "0, 56, 24, too large",
        "2, 48, 24, padding",
        "-1, 0, 16, less than",
        "-1, 0, 32, more than"
    })
    void aFetchOfOtherDataLeavesNoFile(int index, int bit, int length, String message, @TempDir Path out) {
        prover.changeReplies(FETCH, replies -> {
            ByteString data = RawRequests.plus(replies.getFirst().getFChunk(), index, index < 0 ? 0 : 1L << bit);
            return List.of(FetchArchiveResponse.newBuilder()
                    .setFChunk(ByteString.copyFrom(Arrays.copyOf(data.toByteArray(), length)))
                    .build());
        });
        site.run("verifier", "fetch", "archive", "--out", out.resolve("back")).fails(3, message);
        assertThat(out).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({
        "18446744069414584321, 4294967297, 2^32",
        "18446744069414584321, -1, 2^32",
        "18446744069414584321, 0, 2^32",
        "18446744069414584323, 6, not an odd prime",
        "1e999999999, 6, not a decimal number"
    })
    void anImpossibleDescriptionIsRefusedBeforeAnyKeyIsAskedFor(String q, long d, String message) {
        var description = Codec.encode(RawRequests.key(site, "exact").description()).toBuilder();
        proxied.announce(description.setQ(q).setD(d).build());
        site.run("verifier", "commit", "exact", "--accept-change").fails(3, "not valid", message);
        assertThat(proxied.commits()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1000})
    void anEndlessListIsCutOff(int perPage) {
        var page = prover.real(RawRequests.LIST, ListPolynomialsRequest.getDefaultInstance())
                .ok()
                .getFirst();
        prover.changeReplies(
                RawRequests.LIST,
                _ -> List.of(ListPolynomialsResponse.newBuilder()
                        .addAllPolynomials(Collections.nCopies(perPage, page.getPolynomials(0)))
                        .setNextPageToken("more")
                        .build()));
        site.run("verifier", "list").fails(3, "endless");
    }

    @Test
    void aListOfFewButHugeEntriesIsCutShortToo() {
        var huge = PolynomialInfo.newBuilder().setName("x".repeat(900_000)).setPrivacyValue(99);
        prover.changeReplies(
                RawRequests.LIST,
                _ -> List.of(ListPolynomialsResponse.newBuilder()
                        .addPolynomials(huge)
                        .setNextPageToken("more")
                        .build()));

        site.run("verifier", "list").fails(3, "16 MiB");

        assertThat(prover.requests(ListPolynomialsRequest.class)).hasSizeLessThan(25);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aProversErrorTextCannotActOnTheTerminalOrForgeALine(boolean withReason) {
        String text = "No\u001b[2J\u001b]0;title\u0007\u009b\u202e\r\n3\t102";
        var status = com.google.rpc.Status.newBuilder()
                .setCode(Status.Code.PERMISSION_DENIED.value())
                .setMessage(text);
        if (withReason) {
            status.addDetails(
                    Any.pack(ErrorInfo.newBuilder().setReason("NOT_PERMITTED").build()));
        }
        prover.on(EVALUATE, (_, caller) -> caller.onError(StatusProto.toStatusException(status.build())));
        prover.on(RawRequests.OPEN, (_, caller) -> caller.onError(StatusProto.toStatusException(status.build())));

        int code = withReason ? 4 : 5;
        assertInert(site.run("verifier", "query", "exact", 3)
                .fails(code, "No")
                .err()
                .strip());
        assertInert(
                site.run("verifier", "commit", "exact").fails(code, "No").err().strip());
        try (var verifier = site.verifier("verifier").build()) {
            assertInert(catchThrowableOfType(InfoCommitException.class, () -> verifier.query("exact", BigInteger.TWO))
                    .getMessage());
        }
    }

    private static void assertInert(String message) {
        assertThat(message).contains("No\\u001b[2J").matches("[ -~]+");
    }

    /** The query fails and renews nothing, and the same key works once the prover is honest again. */
    private static void caught(String name, String message) {
        assertThat(site.run("verifier", "query", name, 3)
                        .fails(3, "At the point 3", message)
                        .err())
                .hasLineCount(1);
        assertThat(prover.requests(EvaluateRequest.class)).hasSize(1);
        assertThat(proxied.commits()).isEmpty();
        proxied.reset();
        assertThat(site.run("verifier", "query", name, 3, "--no-renew").values())
                .containsExactly("102");
    }

    private static void changeAnswers(UnaryOperator<ByteString> change) {
        prover.changeReplies(
                EVALUATE,
                replies -> List.of(replies.getFirst().toBuilder()
                        .setVUChunk(change.apply(replies.getFirst().getVUChunk()))
                        .build()));
    }

    private static ByteString realAnswer(EvaluateRequest request) {
        return prover.real(EVALUATE, request).ok().getFirst().getVUChunk();
    }

    private static EvaluateResponse chunk(ByteString bytes) {
        return EvaluateResponse.newBuilder().addPositions(0).setVUChunk(bytes).build();
    }
}
