package io.infocommit.internal.party;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/**
 * The initializer's record of who vouched for a pin, and when.
 *
 * @param author the holder of the certificate that was used, or none for the initializer's operator
 * @param time none if release 1.1.0 or earlier took it
 */
public record Vouch(Optional<Identity> author, Optional<Instant> time) {
    /** From the form in which it is stored and sent, where "" and 0 stand for none. */
    public static Vouch of(String author, long epochMillis) {
        return new Vouch(
                Identity.parseUnlessEmpty(Role.AUTHOR, author),
                Optional.of(epochMillis).filter(millis -> millis != 0).map(Instant::ofEpochMilli));
    }

    public String authorAsFlag() {
        return author.map(Identity::asFlag).orElse("");
    }

    public long epochMillis() {
        return time.map(Instant::toEpochMilli).orElse(0L);
    }

    public boolean isBy(Identity wanted) {
        return author.filter(wanted::admits).isPresent();
    }

    @Override
    public String toString() {
        return author.map(Identity::toString).orElse("the author")
                + time.map(at -> " at " + at.truncatedTo(ChronoUnit.SECONDS)).orElse("");
    }
}
