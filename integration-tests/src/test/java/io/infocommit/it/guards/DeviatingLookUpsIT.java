package io.infocommit.it.guards;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.grpc.MethodDescriptor;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Ntt;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.KeyHash;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.prover.Addition;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Unchecked;
import io.infocommit.v1.EvaluateResponse;
import io.infocommit.v1.LookUpRequest;
import io.infocommit.v1.LookUpResponse;
import io.infocommit.v1.ProverServiceGrpc;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Look-ups between a prover and a verifier of which one deviates, in each layout. The table has one row, for the key "a". */
@ParameterizedClass
@EnumSource(Layout.class)
class DeviatingLookUpsIT extends ProxiedSuite {
    private static final MethodDescriptor<LookUpRequest, LookUpResponse> LOOK_UP = ProverServiceGrpc.getLookUpMethod();
    private static final KeyHash A = hash("a");
    private static final String ROW = "61ff62ff";

    /** Of a stored file. */
    private static final int HEADER_BYTES = 64;

    @Parameter
    Layout layout;

    private static KeyHash hash(String key) {
        return KeyHash.of(0, key.getBytes(UTF_8));
    }

    private KeyedTableEncoding table() {
        return new KeyedTableEncoding(List.of("k", "v"), List.of(0), 1, 1, 0, layout);
    }

    /** Commits to a table whose index has {@code entry} in the first bucket of the key "a", for two look-ups. */
    private StoredKey commit(String name, LongUnaryOperator entry, String rowInHex) {
        var description = new Description(Field.GOLDILOCKS, table().carrier().coefficients(), table());
        MemorySegment entries = Arena.ofAuto().allocate(8 * description.d(), 8);
        entries.setAtIndex(ValueLayout.JAVA_LONG, A.bucket(table(), 0), entry.applyAsLong(KeyHash.entry(A.tag(), 0)));
        entries.asSlice(8 * table().start(0))
                .copyFrom(MemorySegment.ofArray(HexFormat.of().parseHex(rowInHex)));
        if (layout == Layout.POINTS) {
            Ntt.interpolate(Field.GOLDILOCKS, entries);
        }
        Path data = site.data("prover");
        try (var state =
                new ProverState(data, new Sqlite(data, Role.PROVER), ProverLimits.DEFAULT, InstantSource.system())) {
            var content = new Coefficients(description, () -> ByteSource.of(entries), Optional.empty());
            state.catalog().add(new Addition(name, content, Privacy.EXACT, Optional.empty(), List.of(), true));
        }
        site.run("verifier", "commit", name, "--queries", 2).ok();
        return RawRequests.key(site, name);
    }

    private Result lookUp(String name, String key) {
        return site.run("verifier", "lookup", name, key);
    }

    private static LookUpRequest request(StoredKey key, KeyHash... hashes) {
        return LookUpRequest.newBuilder()
                .setPolynomial(key.name())
                .setCommitmentId(key.commitmentId())
                .setTerms(Codec.encode(key.terms()))
                .addAllKeyHashes(Stream.of(hashes)
                        .map(hash -> ByteString.copyFrom(hash.encode()))
                        .toList())
                .build();
    }

    private static long answers(RawConnection.Outcome<LookUpResponse> outcome, StoredKey key) {
        return RawRequests.answers(
                new RawConnection.Outcome<>(
                        outcome.replies().stream().map(LookUpResponse::getPart).toList(), outcome.error()),
                key);
    }

    /** Changes the elements of the one message that so small a reply takes. */
    private void changeAnswers(UnaryOperator<ByteString> change) {
        proxied.prover().changeReplies(LOOK_UP, replies -> {
            var reply = replies.getFirst().toBuilder();
            reply.getPartBuilder().setVUChunk(change.apply(reply.getPart().getVUChunk()));
            return List.of(reply.build());
        });
    }

    @Test
    void aProverIsCaughtWhenItChangesACellHidesARowOrAnswersForAnotherKey() {
        StoredKey key = commit("t", entry -> entry, ROW);
        int answer = (int) key.terms().shape().answerBytes();
        assertThat(lookUp("t", "a").ok().out()).isEqualTo("a\ta\tb\n");

        for (int which = 0; which < 3; which++) {
            int first = which * answer / 8;
            changeAnswers(packed -> RawRequests.plus(packed, first, 1));
            lookUp("t", "a").fails(3, "failed verification");
        }
        changeAnswers(packed -> packed.substring(0, 2 * answer));
        lookUp("t", "a").fails(3, "less than it should");
        for (List<String> swap : List.of(List.of("a", "absent"), List.of("absent", "a"))) {
            proxied.prover().changeRequests(LOOK_UP, _ -> request(key, hash(swap.getLast())));
            lookUp("t", swap.getFirst()).fails(3, "failed verification");
        }
        proxied.prover().refuse(LOOK_UP, Reason.KEY_COLLISION);
        lookUp("t", "a").fails(4, "The proxy says no");
    }

    @Test
    void noPositionOfALookUpLiesOutsideTheStock() {
        commit("t", entry -> entry, ROW);
        for (long position : new long[] {-3, 6, Long.MAX_VALUE}) {
            proxied.prover().changeReplies(LOOK_UP, replies -> {
                var reply = replies.getFirst().toBuilder();
                reply.getPartBuilder().setPositions(0, position);
                return List.of(reply.build());
            });
            lookUp("t", "a").fails(3, "no position in this key's stock");
        }
    }

    @Test
    void aMalformedTableGivesNoRowAndNoAbsence() {
        Map<String, LongUnaryOperator> entries =
                Map.of("past", entry -> entry + 1, "zero", entry -> entry - 1, "wide", _ -> Long.MIN_VALUE + 1);
        entries.forEach(
                (name, entry) -> answerWhateverItHolds(commit(name, entry, ROW)).fails(3, "names no row"));
        answerWhateverItHolds(commit("other", entry -> entry, "63ff62ff")).fails(3, "the row of another key");
        for (String row : List.of("61ff", "61ff62ffff", "61ff62ff01", "61ffc3ff", "61ff62ff00000001")) {
            answerWhateverItHolds(commit("r" + row, entry -> entry, row)).fails(3, "not 2 cells of UTF-8");
        }
    }

    /** Plays a prover that sends both entries of the index and the row, from its real files, without a look at them. */
    private Result answerWhateverItHolds(StoredKey key) {
        Shape shape = key.terms().shape();
        Path data = site.data("prover");
        byte[] packed;
        try (var state =
                new ProverState(data, new Sqlite(data, Role.PROVER), ProverLimits.DEFAULT, InstantSource.system())) {
            BiFunction<Path, Long, MemorySegment> body =
                    (file, bytes) -> MemorySegment.ofArray(Unchecked.get(() -> Files.readAllBytes(file)))
                            .asSlice(HEADER_BYTES, bytes);
            var f = Polynomial.over(
                    shape.field(),
                    shape.d(),
                    body.apply(
                            FileKind.POLYNOMIAL.path(
                                    data, state.catalog().named(key.name()).id()),
                            Polynomial.bytes(shape.field(), shape.d())));
            var masks = Masks.over(shape, body.apply(FileKind.MASKS.path(data, key.commitmentId()), shape.maskBytes()));
            List<Long> asked = List.of(A.bucket(table(), 0), A.bucket(table(), 1), table().start(0));
            packed = Vector.encode(Eval.run(
                            f,
                            masks,
                            IntStream.range(0, 3)
                                    .mapToObj(i -> table().weights(
                                                    shape, table().resolveEntry(shape.field(), asked.get(i)), i))
                                    .toList())
                    .stream()
                    .flatMap(answer -> Stream.of(answer.v(), answer.u()))
                    .toList());
        }
        proxied.prover().on(LOOK_UP, (_, caller) -> {
            caller.onNext(LookUpResponse.newBuilder()
                    .setPart(EvaluateResponse.newBuilder().addPositions(0).setVUChunk(ByteString.copyFrom(packed)))
                    .build());
            caller.onCompleted();
        });
        return lookUp(key.name(), "a");
    }

    @Test
    void aVerifierGetsNoEntryByItsNumberAndNoRowByItsTag() {
        StoredKey key = commit("t", entry -> entry, ROW);
        var guess = new KeyHash(A.first(), A.second(), A.tag(), A.rank(), A.rest() + 1);

        proxied.prover()
                .real(RawRequests.EVALUATE, RawRequests.evaluate("t", key, List.of(table().start(0))))
                .refused(Reason.NOT_PERMITTED, "only by its key", "Upgrade infocommit");
        var outcome = proxied.prover().real(LOOK_UP, request(key, guess)).endsIn(Reason.KEY_COLLISION);

        assertThat(answers(outcome, key)).isEqualTo(2);
        assertThat(site.run("prover", "list").ok().out()).contains("learned 1");
    }

    @Test
    void aKeyThatSharesAnotherKeysTagAndBucketIsRefusedAndNotCalledAbsent() {
        String typed = IntStream.iterate(0, i -> i + 1)
                .mapToObj(i -> "k" + i)
                .filter(text -> hash(text).bucket(table(), 0) == A.bucket(table(), 0))
                .findFirst()
                .orElseThrow();
        commit("t", _ -> KeyHash.entry(hash(typed).tag(), 0), ROW);

        lookUp("t", typed).fails(4, "the row of another", "cannot be verified");
    }

    @Test
    void noRefusalTellsForFreeWhetherAKeyIsPresent() {
        StoredKey key = commit("t", entry -> entry, ROW);
        Function<String, RawConnection.Outcome<LookUpResponse>> ask =
                typed -> proxied.prover().real(LOOK_UP, request(key, hash(typed)));

        // An absent key takes two answers, and yet a whole row's positions.
        assertThat(answers(ask.apply("x"), key)).isEqualTo(2);
        assertThat(ask.apply("y").ok().getFirst().getPart().getPositionsList()).containsExactly(3L);
        Stream.of("a", "z").forEach(typed -> ask.apply(typed).refused(Reason.BUDGET_SPENT));
        site.run("prover", "limit", "t", 2).ok();
        Stream.of("a", "z").forEach(typed -> ask.apply(typed).refused(Reason.LEAK_CAP_REACHED));

        assertThat(ask.apply("x").ok().getFirst().getPart().getPositionsList()).containsExactly(0L);
        assertThat(site.run("prover", "list").ok().out()).contains("learned 2\n");
    }

    @Test
    void aRequestThatIsMalformedOrTooLongIsRefusedAndCostsNothing() {
        StoredKey key = commit("t", entry -> entry, ROW);
        site.add("f", "1, 1");
        site.run("verifier", "commit", "f").ok();
        KeyHash[] many = Collections.nCopies(4096 / 3 + 1, A).toArray(KeyHash[]::new);

        proxied.prover()
                .real(
                        LOOK_UP,
                        request(key, A).toBuilder()
                                .addKeyHashes(ByteString.copyFrom(new byte[31]))
                                .build())
                .refused(Reason.BAD_INPUT, "32 bytes, not 31");
        proxied.prover().real(LOOK_UP, request(key, many)).refused(Reason.LIMIT_EXCEEDED, "1365 row keys");
        proxied.prover().real(LOOK_UP, request(RawRequests.key(site, "f"), A)).refused(Reason.BAD_INPUT, "has no keys");

        assertThat(site.run("prover", "list").ok().out()).doesNotContain("learned 1");
    }
}
