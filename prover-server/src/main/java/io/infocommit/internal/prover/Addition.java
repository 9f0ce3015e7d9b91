package io.infocommit.internal.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.access.Grant;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A polynomial to store.
 *
 * @param maxLeak the cap. With none, it is the inherited one, or else the level's default
 * @param grants who may use it. With none, that is inherited, or else the default verifier
 * @param toAll whether any verifier may
 * @param initializers three to split {@code content} among, with a P that the prover draws, or none
 */
public record Addition(
        String name,
        Coefficients content,
        Privacy privacy,
        Optional<OptionalLong> maxLeak,
        List<Grant> grants,
        boolean toAll,
        List<String> initializers) {
    public Addition {
        Names.check("polynomial", name);
        initializers.forEach(initializer -> Names.check("initializer", initializer));
        Terms.requireLevelSuits(described(content, initializers, Ids.draw(), Instant.EPOCH), privacy);
        maxLeak.ifPresent(cap -> Caps.check(privacy, cap));
        Grant.check(grants, content.description(), privacy);
        if (toAll && !grants.isEmpty()) {
            throw new BadInputException(
                    "A polynomial cannot be both open and restricted.",
                    Remedy.GIVE_ONE.with(Setting.ALLOW, Setting.ALLOW_ANY));
        }
    }

    public Addition(
            String name,
            Coefficients content,
            Privacy privacy,
            Optional<OptionalLong> maxLeak,
            List<Grant> grants,
            boolean toAll) {
        this(name, content, privacy, maxLeak, grants, toAll, List.of());
    }

    private static Description described(Coefficients content, List<String> initializers, String id, Instant now) {
        return initializers.isEmpty()
                ? content.description()
                : content.description().with(Optional.of(new Split(id, now, initializers, Split.WHOLE)));
    }

    /** What to store: the content, with a new P if there are initializers. */
    Coefficients toStore(Entropy entropy, Instant now) {
        if (initializers.isEmpty()) {
            return content;
        }
        Description plain = content.description();
        return new Coefficients(
                described(content, initializers, Ids.draw(entropy), now.truncatedTo(ChronoUnit.MILLIS)),
                () -> Parts.followedByNewP(
                        plain.field(), plain.d(), content.passes().get(), entropy),
                content.reading());
    }

    /** Whether storing this could have given that description. The order of the initializers does not count. */
    boolean isDescribedAs(Description stored) {
        return initializers.isEmpty()
                ? stored.equals(content.description())
                : stored.with(Optional.empty()).equals(content.description())
                        && stored.split()
                                .filter(split -> split.initializers().containsAll(initializers))
                                .isPresent();
    }
}
