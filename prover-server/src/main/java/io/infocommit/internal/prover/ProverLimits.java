package io.infocommit.internal.prover;

import io.infocommit.internal.base.BadInputException;
import java.time.Duration;

/**
 * What one verifier may keep at the prover, for one polynomial. Past a limit, its least recently used commitment ends.
 *
 * @param maskBytes never applied to the two most recent commitments
 * @param diskReserve the bytes that polynomials and masks leave free, for the ledger
 * @param idle how long a commitment lasts unused
 */
public record ProverLimits(int commitments, long maskBytes, long diskReserve, Duration idle) {
    public static final ProverLimits DEFAULT = new ProverLimits(16, 1L << 30, 64L << 20, Duration.ofDays(30));

    public ProverLimits {
        if (commitments < 1 || maskBytes < 0 || diskReserve < 0 || !idle.isPositive()) {
            throw new BadInputException("--max-commitments must be at least 1, and --max-mask-bytes at least 0.");
        }
    }
}
