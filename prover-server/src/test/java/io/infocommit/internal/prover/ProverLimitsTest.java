package io.infocommit.internal.prover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProverLimitsTest {
    private static final ProverLimits NO_ROOM = new ProverLimits(1, 0, Stock.MAX_POINTS, 0, Duration.ofDays(1));

    @Test
    void aStockThatFewFullPadsWouldAnswerIsTakenInManySmallOnesAndNoLargerOneIs() {
        Stock usual = TermsRequest.DEFAULT.stock(
                new Description(Field.GOLDILOCKS, 1024, new CoefficientsEncoding()), Privacy.EXACT);
        assertThat(usual.pads()).isGreaterThan(Stock.FEW_PADS);
        int most = Stock.FEW_PADS * Stock.PAD_BUDGET;

        assertThatCode(() -> NO_ROOM.check(new Stock(usual.terms(), most))).doesNotThrowAnyException();
        assertThatThrownBy(() -> NO_ROOM.check(new Stock(usual.terms(), most + 1)))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("bytes of masks");
    }
}
