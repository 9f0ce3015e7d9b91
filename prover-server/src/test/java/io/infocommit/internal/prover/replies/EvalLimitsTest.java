package io.infocommit.internal.prover.replies;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvalLimitsTest {
    /** Beside its masks, the fourth polynomial is nothing. */
    @ParameterizedTest
    @CsvSource({
        "goldilocks, 24, 260, 1, 64",
        "goldilocks, 24, 260, 40, 20",
        "goldilocks, 32, 260, 1, 1",
        "bls12-381, 2, 4097, 1, 7",
        "bls12-381, 2, 17, 1, 64"
    })
    void aGroupIsSmallEnoughThatEveryCallSoonGetsItsNextAnswer(String field, int logD, int k, int calls, int size) {
        var limits = new EvalLimits(Shape.of(Field.parse(field), 1L << logD, Privacy.EXACT, k), 4L << 30);
        assertThat(limits.groupSize(calls, 2)).isEqualTo(size);
    }
}
