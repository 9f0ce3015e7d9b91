package io.infocommit.internal.cli.prover;

import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.StoredPolynomial;
import io.infocommit.internal.prover.access.Grant;
import java.util.Optional;

/** Says where a prover's command is valid, but gives away more than its operator is likely to mean. */
final class DisclosureWarnings {
    private DisclosureWarnings() {}

    /** A table's row 0, or a model's value at 0, is one like any other. */
    static Optional<String> of(StoredPolynomial polynomial, Grant grant) {
        Description description = polynomial.description();
        boolean atZero = grant.questions().contains(description.field().zero());
        if (!(description.encoding() instanceof CoefficientsEncoding)
                || (!atZero && grant.questions().size() < description.d())) {
            return Optional.empty();
        }
        String verifier = grant.verifier().name();
        return Optional.of("Warning: verifier '" + verifier + "' may ask "
                + (atZero
                        ? "for f(0), the constant coefficient, which is the secret behind shares."
                        : "at enough points to work out all of f.")
                + " To take that back, run `infocommit prover allow " + polynomial.name() + " " + verifier
                + "=X,X` with other points.");
    }
}
