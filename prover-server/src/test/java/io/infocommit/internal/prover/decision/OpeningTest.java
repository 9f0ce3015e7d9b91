package io.infocommit.internal.prover.decision;

import static io.infocommit.internal.prover.decision.Book.PLAIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.terms.Stock;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpeningTest {
    private final Book book = new Book(PLAIN, Privacy.EXACT, 0, 2);
    private final Stock stock = Stock.onePad(book.terms);

    /** Of a, b, c and d, which are as large as the new one, a is the most recently used. */
    @ParameterizedTest
    @CsvSource({
        "5, 5, '', ''",
        "4, 5, '', d",
        "5, 3, '', cd",
        "5, 0, '', bcd",
        "1, 5, '', abcd",
        "3, 5, d, bc",
        "1, 0, c, abd"
    })
    void theLeastRecentlyUsedEndPastEitherLimitButNeverTheOneThatIsRefreshed(
            int mostCommitments, int mostStocks, String refreshed, String ended) {
        List<Opening.Older> older = Stream.of("a", "b", "c", "d")
                .map(id -> new Opening.Older(id, stock.maskBytes(), id.equals(refreshed)))
                .toList();

        Opening opening = Opening.of(book.account, stock, older, mostCommitments, mostStocks * stock.maskBytes());

        assertThat(String.join("", opening.ended())).isEqualTo(ended);
    }

    @Test
    void atExactAKeyIsFreeEvenUnderACapOfNothing() {
        assertThat(Opening.of(book.account, stock, List.of(), 1, 0)).isEqualTo(new Opening(book.account, List.of()));
    }

    @Test
    void aRefusedCommitmentCostsNothingAndEndsNoOther() {
        var paper = new Book(PLAIN, Privacy.PAPER, 8, 0);

        Failure refusal = catchThrowableOfType(
                Failure.class,
                () -> Opening.of(
                        paper.account, Stock.onePad(paper.terms), List.of(new Opening.Older("a", 1, false)), 1, 0));

        assertThat(refusal.reason()).isEqualTo(Reason.LEAK_CAP_REACHED);
        assertThat(refusal).hasMessageContaining("has learned 0 field elements of 'f', and 9 more");
    }
}
