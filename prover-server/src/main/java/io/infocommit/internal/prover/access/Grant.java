package io.infocommit.internal.prover.access;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.util.List;
import java.util.Set;

/** What the operator allows a verifier: any point, the listed {@code questions}, or with no word of points, what it had. */
public record Grant(Identity verifier, Scope scope, Set<Element> questions) {
    public Grant {
        questions = Set.copyOf(questions);
    }

    public static Grant bare(Identity verifier) {
        return new Grant(verifier, Scope.UNSAID, Set.of());
    }

    public static Grant any(Identity verifier) {
        return new Grant(verifier, Scope.ANY, Set.of());
    }

    public static Grant listed(Identity verifier, Set<Element> questions) {
        return new Grant(verifier, Scope.LISTED, questions);
    }

    /** Refuses grants that are at odds with each other, or with this polynomial. */
    public static void check(List<Grant> grants, Description description, Privacy privacy) {
        if (grants.stream().map(grant -> grant.verifier().name()).distinct().count() < grants.size()) {
            throw new BadInputException("A verifier is allowed twice.", Remedy.LIST_POINTS_ONCE.with());
        }
        if (grants.stream().noneMatch(grant -> grant.scope() == Scope.LISTED) || canList(description, privacy)) {
            return;
        }
        throw canList(description, Privacy.EXACT)
                ? new BadInputException(
                        "Points cannot be listed at " + privacy + ", where an answer reveals more than its value.",
                        Remedy.USE.with(Setting.PRIVACY, "exact"))
                : new BadInputException(
                        "Points cannot be listed for " + description.encoding() + ". Allow the verifier with no list.");
    }

    /** A value of an archive is a sum of the file's bytes, so no list of points would keep any part of it secret. */
    public static boolean canList(Description description, Privacy privacy) {
        return privacy.hasBudget()
                && description.encoding() instanceof Encoding.Numeric
                && description.fileLength().isEmpty();
    }
}
