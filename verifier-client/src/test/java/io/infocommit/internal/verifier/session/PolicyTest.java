package io.infocommit.internal.verifier.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.MaxAge;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The policy alone, with no server and no storage. */
class PolicyTest {
    private static final Description DESCRIPTION = new Description(Field.GOLDILOCKS, 9, new CoefficientsEncoding());
    private static final Set<Step> CALL_THE_INITIALIZER = Set.of(Step.REFRESH, Step.RECOMMIT, Step.MOVE);

    /** A key at this level, which "follows", is "fixed", or is one's "own". The policy never reads its Γ. */
    private static StoredKey key(Privacy privacy, String kind) {
        var pin = new Pin(Ids.draw(), Optional.empty());
        var following = Optional.of(new StoredKey.Following(pin.id(), 128, MaxAge.DEFAULT))
                .filter(_ -> kind.equals("follows"));
        var origin = Optional.of(new StoredKey.Origin(
                        List.of(Endpoint.usual(Role.INITIALIZER)), pin, Optional.empty(), following, Optional.empty()))
                .filter(_ -> !kind.equals("own"));
        Stock stock = TermsRequest.DEFAULT.stock(DESCRIPTION, privacy);
        return new StoredKey(
                "f", 0, 1, Endpoint.usual(Role.PROVER), origin, stock, "", List.of(), List.of(), Optional.empty());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        EXACT | fixed   | AS_NEEDED | ASK                                    | BUDGET_SPENT       | RELOAD
        EXACT | fixed   | AS_NEEDED | ASK RELOAD                             | BUDGET_SPENT       | ADOPT
        EXACT | fixed   | AS_NEEDED | ASK RELOAD ADOPT                       | BUDGET_SPENT       | REFRESH
        EXACT | fixed   | AS_NEEDED | ASK RELOAD ADOPT ASK                   | COMMITMENT_ENDED   | REFRESH
        EXACT | fixed   | AS_NEEDED | ASK RELOAD ADOPT REFRESH               | REFRESH_REFUSED    | RECOMMIT
        EXACT | fixed   | AS_NEEDED | ASK RELOAD ADOPT REFRESH               | COMMITMENT_ENDED   | RECOMMIT
        EXACT | fixed   | AS_NEEDED | ASK RELOAD ADOPT REFRESH               | OLDER_RELEASE      | FAIL
        EXACT | fixed   | AS_NEEDED | ASK RELOAD ADOPT REFRESH ASK           | BUDGET_SPENT       | FAIL
        EXACT | fixed   | AS_NEEDED | ASK RELOAD ADOPT REFRESH ASK           | REFRESH_REFUSED    | FAIL
        EXACT | fixed   | AS_NEEDED | ASK RELOAD                             | POINT_PROHIBITED   | RECOMMIT
        PAPER | fixed   | AHEAD     | ASK RELOAD                             | COMMITMENT_ENDED   | RECOMMIT
        PAPER | fixed   | AHEAD     | ASK RELOAD RECOMMIT ASK                | COMMITMENT_ENDED   | DESCRIBE
        PAPER | fixed   | AHEAD     | ASK RELOAD RECOMMIT ASK DESCRIBE       | COMMITMENT_ENDED   | MOVE
        NONE  | fixed   | AHEAD     | ASK                                    | BUDGET_SPENT       | FAIL
        EXACT | fixed   | NEVER     | ASK                                    | BUDGET_SPENT       | RELOAD
        EXACT | fixed   | NEVER     | ASK RELOAD                             | BUDGET_SPENT       | FAIL
        EXACT | fixed   | AS_NEEDED | ASK RELOAD                             | POLYNOMIAL_CHANGED | MOVE
        EXACT | fixed   | AS_NEEDED | ASK RELOAD RECOMMIT                    | NEW_VERSION        | FAIL
        EXACT | follows | AS_NEEDED | ASK RELOAD RECOMMIT                    | NEW_VERSION        | MOVE
        EXACT | follows | AS_NEEDED | ASK RELOAD MOVE                        | POLYNOMIAL_CHANGED | FAIL
        EXACT | follows | AS_NEEDED | ASK RELOAD RECOMMIT MOVE ASK           | POINT_PROHIBITED   | RECOMMIT
        EXACT | follows | AS_NEEDED | ASK RELOAD MOVE ASK MOVE ASK MOVE ASK  | POLYNOMIAL_CHANGED | FAIL
        NONE  | own     | AS_NEEDED | ASK                                    | POLYNOMIAL_CHANGED | FAIL
        EXACT | follows | AS_NEEDED | ASK                                    | BAD_INPUT          | DESCRIBE
        EXACT | follows | AS_NEEDED | ASK DESCRIBE                           | BAD_INPUT          | RELOAD
        EXACT | follows | NEVER     | ASK                                    | BAD_INPUT          | FAIL
        EXACT | fixed   | AS_NEEDED | ASK                                    | BAD_INPUT          | FAIL
        """)
    void eachRefusalHasItsCure(
            Privacy privacy, String kind, Settings.Renewals renewals, String taken, Reason refusal, Step next) {
        List<Step> steps = Stream.of(taken.split(" ", -1)).map(Step::valueOf).toList();
        assertThat(new Policy(renewals).next(key(privacy, kind), steps, Optional.of(refusal)))
                .isEqualTo(next);
    }

    /** Walks every path on which each step meets any refusal or none, as servers that deviate could make it. */
    @ParameterizedTest
    @CsvSource({"EXACT, follows", "EXACT, fixed", "PAPER, follows", "NONE, follows", "NONE, own"})
    void whateverTheServersSayAQuestionEndsAndKeepsTheRules(Privacy privacy, String kind) {
        for (var renewals : Settings.Renewals.values()) {
            var walk = new Walk(new Policy(renewals), key(privacy, kind), new HashSet<>());
            for (Reason first : Reason.values()) {
                walk.from(List.of(Step.ASK), Optional.of(first));
            }
            assertThat(walk.seen()).hasSizeGreaterThanOrEqualTo(Reason.values().length);
        }
    }

    private record Walk(Policy policy, StoredKey key, Set<List<?>> seen) {
        void from(List<Step> taken, Optional<Reason> refusal) {
            List<Step> sinceMove = taken.subList(taken.lastIndexOf(Step.MOVE) + 1, taken.size());
            int moves = Collections.frequency(taken, Step.MOVE);
            boolean locked = taken.contains(Step.RELOAD);
            if (!seen.add(List.of(sinceMove, moves, locked, refusal))) {
                return;
            }
            Step step = policy.next(key, taken, refusal);
            String path = taken + " " + refusal + " -> " + step;
            if (step == Step.FAIL) {
                return;
            }
            assertThat(refusal.orElse(null)).as(path).isNotIn(Reason.WRONG_ANSWER, Reason.MALFORMED_ANSWER);
            assertThat(step == Step.ASK || !sinceMove.contains(step)).as(path).isTrue();
            assertThat(moves).as(path).isLessThanOrEqualTo(3);
            if (CALL_THE_INITIALIZER.contains(step)) {
                assertThat(locked && key.origin().isPresent()).as(path).isTrue();
                assertThat(policy.mayRenew() || step == Step.MOVE).as(path).isTrue();
                // A second renewal only ever stands in for a refresh that gave no key.
                boolean renewed = sinceMove.contains(Step.RECOMMIT)
                        || (sinceMove.contains(Step.REFRESH) && taken.getLast() != Step.REFRESH);
                assertThat(step == Step.MOVE || !renewed).as(path).isTrue();
            }
            List<Step> longer = Stream.concat(taken.stream(), Stream.of(step)).toList();
            if (step != Step.ASK && step != Step.DESCRIBE) {
                from(longer, Optional.empty());
            }
            if (step == Step.ASK || CALL_THE_INITIALIZER.contains(step)) {
                Stream.of(Reason.values()).forEach(reason -> from(longer, Optional.of(reason)));
            } else {
                from(longer, refusal);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "EXACT, 2, 9, POLYNOMIAL_CHANGED, true",
        "EXACT, 1, 17, POLYNOMIAL_CHANGED, true",
        "EXACT, 1, 9, POLYNOMIAL_CHANGED, false",
        "EXACT, 1, 9, NEW_VERSION, true",
        "NONE, 2, 9, NEW_VERSION, false"
    })
    void aKeyMovesOnlyToAnotherVersionAtItsLevel(Privacy level, int version, long d, Reason refusal, boolean moves) {
        var announced =
                new Announcement("f", new Description(Field.GOLDILOCKS, d, new CoefficientsEncoding()), level, version);
        assertThat(Policy.mayBeUpdate(key(Privacy.EXACT, "follows"), announced, refusal))
                .isEqualTo(moves);
    }

    /** The stock has 32 points. */
    @ParameterizedTest
    @CsvSource({
        "AS_NEEDED, 0, 32, 32, 32, 0",
        "AS_NEEDED, 0, 32, 33, 33, 32",
        "AS_NEEDED, 0, 32, 132, 132, 100",
        "AS_NEEDED, 0, 5, 100, 100, 0",
        "AHEAD, 14, 1, 1, 1, 0",
        "AHEAD, 15, 1, 1, 1, 32",
        "AHEAD, 32, 1, 1, 1, 0",
        "NEVER, 0, 32, 33, 33, 0"
    })
    void aRefreshRunsAheadOnceTheStockWillNotDo(
            Settings.Renewals renewals, long first, int admitted, int asked, int waiting, int points) {
        List<Long> positions = LongStream.range(first, first + admitted).boxed().toList();
        Optional<Stock> next = new Policy(renewals)
                .refreshAhead(new Stock(key(Privacy.EXACT, "fixed").terms(), 32), positions, asked, waiting);
        assertThat(next.map(Stock::points).orElse(0)).isEqualTo(points);
    }
}
