package io.infocommit.internal.cli.certs;

import io.infocommit.internal.base.BadInputException;
import java.time.Duration;
import java.time.Instant;

/** When a certificate is good. */
public record Validity(Instant from, Instant until) {
    static final int MAX_DAYS = 7300;

    /** From an hour ago, so that a peer whose clock is behind accepts a new certificate. */
    public static Validity days(int days) {
        if (days < 1 || days > MAX_DAYS) {
            throw new BadInputException("--days must be from 1 to " + MAX_DAYS + ", not " + days + ".");
        }
        var now = Instant.now();
        return new Validity(now.minus(Duration.ofHours(1)), now.plus(Duration.ofDays(days)));
    }
}
