package io.infocommit.internal.cli.prover;

import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.Access;
import io.infocommit.internal.prover.Grant;
import io.infocommit.internal.prover.StoredPolynomial;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Says where a prover's command is valid, but gives away more than its operator is likely to mean. */
final class DisclosureWarnings {
    private DisclosureWarnings() {}

    /** For the level at which an archive was added. */
    static List<String> ofLevel(StoredPolynomial polynomial) {
        var warnings = new ArrayList<String>();
        if (polynomial.description().fileLength().isEmpty()) {
            return warnings;
        }
        if (polynomial.privacy().assumesUniform()) {
            warnings.add("Warning: a file is not uniformly random, and at " + polynomial.privacy()
                    + " keys alone can give its first bytes away, with no query. If it is a secret, remove it and add"
                    + " it with --privacy exact.");
        }
        if (polynomial.privacy().isMasked()) {
            warnings.add(
                    "Warning: at " + polynomial.privacy() + " an archive passes audits, but `verifier fetch` cannot"
                            + " get it back. To store it for a verifier, add it under another name with --privacy none.");
        }
        return warnings;
    }

    /** For one grant, among the rules that held for all verifiers before it. */
    static List<String> ofGrant(StoredPolynomial polynomial, Grant grant, Map<String, Access.Rule> before) {
        String who = "Warning: verifier '" + grant.verifier() + "' ";
        String undo = " To take that back, run `infocommit prover allow " + polynomial.name() + " " + grant.verifier()
                + "=X,X` with other points.";
        Description description = polynomial.description();
        if (grant.questions().isEmpty()) {
            if (before.get(grant.verifier()) == Access.Rule.LISTED) {
                return List.of(who + "had only listed points, and may now ask at any." + undo);
            }
            return before.containsValue(Access.Rule.LISTED)
                    ? List.of(who + "may ask at any point, while others have only listed ones." + undo)
                    : List.of();
        }
        // A table's row 0, or a model's value at 0, is one like any other.
        if (!(description.encoding() instanceof CoefficientsEncoding)) {
            return List.of();
        }
        if (grant.questions().contains(description.field().zero())) {
            return List.of(
                    who + "may ask for f(0), the constant coefficient, which is the secret behind shares." + undo);
        }
        return grant.questions().size() >= description.d()
                ? List.of(who + "may ask at enough points to work out all of f." + undo)
                : List.of();
    }
}
