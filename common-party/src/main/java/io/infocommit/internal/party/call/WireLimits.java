package io.infocommit.internal.party.call;

import io.infocommit.internal.protocol.terms.Terms;
import java.time.Duration;

/** The sizes that both ends of a call agree on. */
public final class WireLimits {
    public static final int MESSAGE_BYTES = 1 << 20;

    /** What a stream is cut into: small enough that a small heap does not treat it as a huge object. */
    public static final int CHUNK_BYTES = 256 << 10;

    /**
     * The most that is on its way, in each direction. A sender hears of progress only when half of it has been read. On the
     * slowest link that we support, of 32 kB/s, that takes 50 s, which is within {@link #STALL}.
     */
    public static final int WINDOW_BYTES = 3 << 20;

    public static final Duration STALL = Duration.ofSeconds(60);

    /** The silence after which a caller pings, and how long a ping with no stream ahead of it may take. */
    public static final Duration KEEPALIVE = Duration.ofSeconds(20);

    /** How long the sender of a stream waits for a ping's answer. The ping queues behind both halves of a window. */
    public static final Duration PING_BEHIND_STREAM = STALL.multipliedBy(2);

    /** The most points in one call that audits a segment. */
    public static final int AUDIT_POINTS = 16;

    public static final int BATCH_POINTS = 4096;

    private static final long BATCH_ANSWER_BYTES = 64 << 20;

    private WireLimits() {}

    /** The most points in one batch. No answer reaches 64 MiB, so that is at least one. */
    public static int batchPoints(Terms terms) {
        // The terms take less than half of a message, even with every feature's name and range.
        long fit = MESSAGE_BYTES
                / 4
                / (terms.description().encoding().questionLength()
                        * terms.description().field().bytes());
        return (int) Math.min(
                Math.min(BATCH_POINTS, fit),
                BATCH_ANSWER_BYTES
                        / terms.shape().answerBytes()
                        / terms.description().partCount());
    }

    /** The most row keys in one batch: as many as have that many points, and at least one. */
    public static int batchLookUps(Terms terms) {
        return Math.max(1, batchPoints(terms) / terms.description().pointsPerQuery());
    }

    /** How long a prover may be silent while it reads or draws f and masks: {@code stall}, and as much again for each whole GiB. */
    public static Duration patience(Duration stall, long bytes) {
        return stall.multipliedBy(1 + bytes / (1L << 30));
    }
}
