package io.infocommit.internal.party.tls;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.codec.Statuses;
import io.infocommit.internal.remedy.Wording;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpiryTest {
    private static final Instant END = Instant.parse("2030-01-31T00:00:00Z");

    @ParameterizedTest
    @CsvSource({
        "2029-12-31T23:59:59Z, ",
        "2030-01-01T00:00:01Z, expires within 30 days",
        "2030-01-30T12:00:00Z, expires within a day",
        "2030-01-31T00:00:01Z, expired at 2030-01-31"
    })
    void warnsOfEachFromThirtyDaysBeforeItsEnd(Instant now, String expected) {
        var wording = new Wording(Statuses.class);
        List<String> own = new Expiry(END, Instant.MAX).warnings(now, wording);
        List<String> ca = new Expiry(Instant.MAX, END).warnings(now, wording);

        if (expected == null) {
            assertThat(own).isEqualTo(ca).isEmpty();
        } else {
            assertThat(own).singleElement().asString().contains("cert.pem " + expected);
            assertThat(ca).singleElement().asString().contains("ca.pem " + expected);
        }
    }
}
