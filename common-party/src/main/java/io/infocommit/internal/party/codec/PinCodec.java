package io.infocommit.internal.party.codec;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.Vouch;
import java.time.Duration;

/** Between what an initializer says of a pin and its messages. Decoding refuses, with a {@link BadInputException}, all that is invalid. */
public final class PinCodec {
    private PinCodec() {}

    public static io.infocommit.v1.Vouch encode(Vouch vouch) {
        return io.infocommit.v1.Vouch.newBuilder()
                .setAuthor(vouch.authorAsFlag())
                .setUnixMillis(vouch.epochMillis())
                .build();
    }

    public static Vouch decode(io.infocommit.v1.Vouch message) {
        return Vouch.of(message.getAuthor(), checked(message.getUnixMillis()));
    }

    public static io.infocommit.v1.Standing encode(Standing standing) {
        return io.infocommit.v1.Standing.newBuilder()
                .setState(encode(standing.state()))
                .setAgeMillis(standing.age().toMillis())
                .setRepinned(standing.repinned())
                .build();
    }

    public static Standing decode(io.infocommit.v1.Standing message) {
        return new Standing(
                decode(message.getState()), Duration.ofMillis(checked(message.getAgeMillis())), message.getRepinned());
    }

    public static io.infocommit.v1.Standing.State encode(Standing.State state) {
        return switch (state) {
            case CURRENT -> io.infocommit.v1.Standing.State.STATE_CURRENT;
            case REPLACED -> io.infocommit.v1.Standing.State.STATE_REPLACED;
            case WITHDRAWN -> io.infocommit.v1.Standing.State.STATE_WITHDRAWN;
        };
    }

    public static Standing.State decode(io.infocommit.v1.Standing.State state) {
        return switch (state) {
            case STATE_CURRENT -> Standing.State.CURRENT;
            case STATE_REPLACED -> Standing.State.REPLACED;
            case STATE_WITHDRAWN -> Standing.State.WITHDRAWN;
            case STATE_UNSPECIFIED, UNRECOGNIZED -> throw new BadInputException("A version's state is unknown.");
        };
    }

    /** Up to about 9,000 years, so that sums of times do not overflow, and each is a date. */
    private static long checked(long millis) {
        if (millis < 0 || millis > 1L << 48) {
            throw new BadInputException("A time is out of range.");
        }
        return millis;
    }
}
