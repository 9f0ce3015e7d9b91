package io.infocommit.internal.prover.access;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Who may use one polynomial, and how the operator's commands change that, with no I/O. Only {@link Scope#ANY} takes a verifier
 * from listed points to all, and only {@link #open} admits verifiers that are not named.
 */
public record AccessList(Audience audience, Map<String, Rule> rules) {
    public static final AccessList DEFAULT = new AccessList(Audience.DEFAULT, Map.of());

    /**
     * What the operator has said of one verifier.
     *
     * @param scope for one that is denied, what undoing that gives back
     * @param key the only public key that is admitted under the name
     */
    public record Rule(boolean denied, Scope scope, Optional<String> key) {
        static final Rule NONE = new Rule(false, Scope.UNSAID, Optional.empty());
    }

    public AccessList {
        rules = Collections.unmodifiableSortedMap(new TreeMap<>(rules));
    }

    public Rule of(String verifier) {
        return rules.getOrDefault(verifier, Rule.NONE);
    }

    /** Whether a verifier of this name may ask, if it has the right key. */
    public boolean admits(String verifier) {
        return rules.containsKey(verifier) ? !of(verifier).denied() : audience.admits(verifier);
    }

    /** Lets these verifiers in. That shuts out all who are not named, unless it only amends the rules of an open polynomial. */
    public AccessList allow(List<Grant> grants) {
        boolean staysOpen = audience == Audience.ANY && grants.stream().allMatch(this::amends);
        Map<String, Rule> next = granted(rules, grants, false);
        // One who had access only because all had gets no grant, which would outlive the openness.
        grants.stream()
                .filter(grant -> staysOpen
                        && grant.scope() == Scope.UNSAID
                        && grant.verifier().key().isEmpty())
                .map(grant -> grant.verifier().name())
                .filter(name -> of(name).scope() == Scope.UNSAID)
                .forEach(next::remove);
        return new AccessList(staysOpen ? audience : Audience.NAMED, next);
    }

    /** Whether a grant undoes a denial, or replaces a list or a key. */
    private boolean amends(Grant grant) {
        Rule old = of(grant.verifier().name());
        return old.denied()
                || (old.scope() == Scope.LISTED && grant.scope() == Scope.LISTED)
                || (old.key().isPresent() && grant.verifier().key().isPresent());
    }

    public AccessList deny(String verifier) {
        var next = new HashMap<>(rules);
        next.put(verifier, new Rule(true, of(verifier).scope(), of(verifier).key()));
        return new AccessList(audience, next);
    }

    /** Admits every verifier. Lists, keys and denials still hold. */
    public AccessList open() {
        return new AccessList(Audience.ANY, rules);
    }

    /** What a later polynomial of the same name starts from. It is never open. */
    public AccessList inherited() {
        boolean hasGrants = rules.values().stream().anyMatch(rule -> !rule.denied());
        return new AccessList(
                audience != Audience.ANY ? audience : hasGrants ? Audience.NAMED : Audience.DEFAULT, rules);
    }

    /** The list that an addition asks for. Its grants, if it has any, replace these, and denials stay. */
    public AccessList forAddition(List<Grant> grants, boolean toAll) {
        if (grants.isEmpty()) {
            return toAll ? open() : this;
        }
        var denials = new HashMap<>(rules);
        denials.values().removeIf(rule -> !rule.denied());
        return new AccessList(Audience.NAMED, granted(denials, grants, true));
    }

    private Map<String, Rule> granted(Map<String, Rule> kept, List<Grant> grants, boolean keepDenials) {
        var next = new HashMap<>(kept);
        for (Grant grant : grants) {
            Rule old = of(grant.verifier().name());
            Scope scope = grant.scope() != Scope.UNSAID
                    ? grant.scope()
                    : old.scope() == Scope.LISTED ? Scope.LISTED : Scope.ANY;
            next.put(
                    grant.verifier().name(),
                    new Rule(
                            keepDenials && old.denied(),
                            scope,
                            grant.verifier().key().or(old::key)));
        }
        for (Grant grant : grants) {
            String name = grant.verifier().name();
            if (grant.scope() == Scope.UNSAID && isDoubtful(of(name), next.values())) {
                throw new BadInputException(
                        of(name).scope() == Scope.UNKNOWN
                                ? "An earlier release denied verifier '" + name + "', and did not keep its points."
                                : "Verifier '" + name + "' has no listed points, and another verifier has.",
                        Remedy.SAY_POINTS.with(grant.verifier().asFlag()));
            }
        }
        return next;
    }

    /** Whether a grant that says nothing of points might give more than the operator means. */
    private static boolean isDoubtful(Rule own, Collection<Rule> all) {
        return own.scope() == Scope.UNKNOWN
                || (own.scope() != Scope.LISTED && all.stream().anyMatch(rule -> rule.scope() == Scope.LISTED));
    }

    /** Why a verifier is refused, and a command that lets it in, at no point that the operator does not choose, and shuts out nobody. */
    public Failure refusal(String polynomial, String verifier, boolean canList) {
        String cause = "Verifier '" + verifier + "' is not allowed to use '" + polynomial + "'";
        Rule own = of(verifier);
        boolean doubtful = isDoubtful(own, rules.values());
        if (admits(verifier)) {
            return new Failure(
                    Reason.NOT_PERMITTED,
                    cause + " with this key.",
                    Remedy.ALLOW_NEW_KEY.with(polynomial, verifier + (doubtful ? "@KEY=any" : "@KEY")));
        }
        boolean restores = own.denied() && !doubtful && (own.scope() != Scope.UNSAID || audience.admits(verifier));
        boolean endsDefault = audience == Audience.DEFAULT && admits(Audience.DEFAULT_VERIFIER);
        String grants = (endsDefault ? Audience.DEFAULT_VERIFIER + "=any " : "") + verifier;
        return new Failure(
                Reason.NOT_PERMITTED,
                cause + ".",
                canList && !restores
                        ? Remedy.ALLOW_POINTS.with(polynomial, grants, verifier)
                        : Remedy.ALLOW.with(polynomial, doubtful ? grants + "=any" : grants));
    }
}
