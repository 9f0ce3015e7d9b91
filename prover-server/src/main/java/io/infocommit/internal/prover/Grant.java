package io.infocommit.internal.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.util.Set;

/** What a verifier is allowed: the listed questions, or any question if none is listed. */
public record Grant(String verifier, Set<Element> questions) {
    public Grant {
        Names.check("verifier", verifier);
        questions = Set.copyOf(questions);
    }

    void checkFits(Description description, Privacy privacy) {
        if (!questions.isEmpty() && !(description.encoding() instanceof Encoding.Numeric)) {
            throw new BadInputException(
                    "Points cannot be listed for " + description.encoding() + ". Allow the verifier with no list.");
        }
        if (!questions.isEmpty() && !privacy.hasBudget()) {
            throw new BadInputException(
                    "Points cannot be listed at " + privacy + ", where an answer reveals more than its value.",
                    Remedy.USE.with(Setting.PRIVACY, "exact"));
        }
    }
}
