package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.party.Standing;
import java.time.Duration;
import java.time.Instant;

/**
 * What the initializer has said of a key's version.
 *
 * @param asked when the request was sent, by the verifier's clock. The reply is later, so a delay only shortens the key's life
 * @param age for how long the version had not been current
 */
public record Confirmation(Instant asked, Standing.State state, Duration age) {
    public Confirmation {
        // As it is stored.
        asked = Instant.ofEpochMilli(Math.max(0, asked.toEpochMilli()));
    }

    public Confirmation(Instant asked, Standing standing) {
        this(asked, standing.state(), standing.age());
    }

    public boolean isWithdrawn() {
        return state == Standing.State.WITHDRAWN;
    }

    /** Until then, the version has been out of date for less than {@code maxAge}, whatever its author has done since. */
    public Instant deadline(Duration maxAge) {
        return asked.plus(maxAge).minus(age);
    }
}
