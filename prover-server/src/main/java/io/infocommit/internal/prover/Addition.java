package io.infocommit.internal.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.access.Grant;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A polynomial to store.
 *
 * @param maxLeak the cap. With none, it is the inherited one, or else the level's default
 * @param grants who may use it. With none, that is inherited, or else the default verifier
 * @param toAll whether any verifier may
 */
public record Addition(
        String name,
        Coefficients content,
        Privacy privacy,
        Optional<OptionalLong> maxLeak,
        List<Grant> grants,
        boolean toAll) {
    public Addition {
        Names.check("polynomial", name);
        Terms.requireLevelSuits(content.description(), privacy);
        maxLeak.ifPresent(cap -> Caps.check(privacy, cap));
        Grant.check(grants, content.description(), privacy);
        if (toAll && !grants.isEmpty()) {
            throw new BadInputException(
                    "A polynomial cannot be both open and restricted.",
                    Remedy.GIVE_ONE.with(Setting.ALLOW, Setting.ALLOW_ANY));
        }
    }
}
