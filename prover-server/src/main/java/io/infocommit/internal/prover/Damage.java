package io.infocommit.internal.prover;

import io.infocommit.internal.base.Fix;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import java.util.Optional;

/**
 * What is wrong with one stored file.
 *
 * @param verifier whose masks the file holds, unless it holds the polynomial itself
 */
public record Damage(String fileId, String polynomial, Optional<String> verifier, String problem) {
    /** The damage in a sentence, and its cure. */
    public Failure failure() {
        String what = verifier.map(name -> "The masks of '" + polynomial + "' for verifier '" + name + "' are")
                .orElse("The prover's '" + polynomial + "' is");
        return new Failure(
                Reason.POLYNOMIAL_DAMAGED,
                what + " damaged: " + problem + ".",
                verifier.map(name -> Remedy.REVOKE.with(name)).orElseGet(this::restoring));
    }

    /** The operator added whatever has a valid name. Any other row is a segment of an upload. */
    private Fix restoring() {
        return Names.isValid(polynomial) ? Remedy.RESTORE_POLYNOMIAL.with(polynomial) : Remedy.RESTORE_SEGMENT.with();
    }
}
