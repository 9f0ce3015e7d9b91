package io.infocommit.internal.initializer;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.protocol.Fingerprint;
import io.infocommit.internal.remedy.Remedy;
import java.util.List;
import java.util.Optional;

/**
 * Which of a name's pins one order may match. That is the order's own pin, if it names one, or a later version, and never
 * a retired or withdrawn one. Where several hold the same polynomial the oldest is taken, so that no key is made to move in vain.
 */
final class PinPolicy {
    private final Pins pins;
    private final KeyOrder order;
    private final Pins.Name name;

    /** Those that are not retired, oldest first. There is none only at a name's first use. */
    private final List<Version> versions;

    /** Those that the prover may turn out to serve. The withdrawn are among them, so that a refusal can say so. */
    private final List<Version> candidates;

    /** It refuses an order that no polynomial could meet. */
    PinPolicy(Pins pins, boolean pinnedOnly, KeyOrder order) {
        this.pins = pins;
        this.order = order;
        name = order.name();
        versions = pins.versions(name);
        List<Version> allowed = fromOwnPinOn().stream()
                .filter(version -> !pinnedOnly || version.pin().vouched())
                .toList();
        if (pinnedOnly
                && (allowed.isEmpty()
                        || (order.refreshed().isPresent() && allowed.stream().noneMatch(this::isOwn)))) {
            throw notPinned("The initializer serves only polynomials that are vouched for, and " + name + " is not.");
        }
        if (versions.isEmpty() && !pins.authors().of(name).isEmpty()) {
            throw notPinned(name + " has an author, who has not vouched for it yet.");
        }
        candidates = allowed.stream()
                .filter(version -> version.description().equals(order.terms().description()))
                .toList();
        if (candidates.isEmpty() && !versions.isEmpty()) {
            throw changed("is announced as " + order.terms().description() + ", unlike its pin");
        }
        if (order.author().isPresent()
                && candidates.stream().allMatch(version -> pinOf(version).isEmpty())) {
            throw wrongAuthor();
        }
    }

    private List<Version> fromOwnPinOn() {
        if (order.pinId().isEmpty()) {
            return versions;
        }
        List<Version> fromOwn =
                versions.stream().dropWhile(version -> !isOwn(version)).toList();
        boolean retired = fromOwn.isEmpty();
        List<Version> onward = retired ? versions : fromOwn;
        if (pins.standing(name, order.pinId()).state() == Standing.State.WITHDRAWN) {
            String cause = "The key's version of " + name + " has been withdrawn by its author";
            if (onward.stream().allMatch(Version::isWithdrawn)) {
                throw new Failure(Reason.WITHDRAWN, cause + ", who has pinned no later one.");
            }
            if (!order.follows()) {
                throw new Failure(Reason.WITHDRAWN, cause + ".", Remedy.FOLLOW.with(name.polynomial()));
            }
        }
        if (retired && !order.follows()) {
            throw newVersion();
        }
        return onward;
    }

    /** A refresh need name no pin. Only the oldest live version has seals, since a key for a later one retires it. */
    private boolean isOwn(Version version) {
        return order.pinId().isEmpty()
                ? versions.stream().filter(one -> !one.isWithdrawn()).limit(1).anyMatch(version::equals)
                : version.id().equals(order.pinId());
    }

    /** The pin that a refresh keeps. Its seal holds it to that. */
    Optional<Version> own() {
        return candidates.stream().filter(this::isOwn).findFirst();
    }

    /** Starts the fingerprint to compare with the pins, or to make one from. */
    Fingerprint.Sum start() {
        return pins.start(order.terms().description(), candidates);
    }

    /** The pin for a full commitment of the f that has this fingerprint. It is durable, and the older ones are retired. */
    Version match(Fingerprint found) {
        if (versions.isEmpty()) {
            return pins.pinFirstUse(name, order.terms().description(), found);
        }
        List<Version> same = candidates.stream()
                .filter(version -> pins.fingerprint(version).matches(found))
                .toList();
        if (same.isEmpty()) {
            throw changed("has other coefficients than its pin");
        }
        Version matched = firstAcceptable(same);
        if (matched.number() > versions.getFirst().number()) {
            pins.retireBefore(matched);
        }
        if (!order.pinId().isEmpty() && !isOwn(matched) && !order.follows()) {
            throw newVersion();
        }
        return matched;
    }

    /** The oldest of these that is not withdrawn, and has the author that the order insists on. */
    private Version firstAcceptable(List<Version> some) {
        List<Version> live =
                some.stream().filter(version -> !version.isWithdrawn()).toList();
        if (live.isEmpty()) {
            throw new Failure(
                    Reason.WITHDRAWN, "The prover serves a version of " + name + " that its author has withdrawn.");
        }
        return live.stream()
                .filter(version -> pinOf(version).isPresent())
                .findFirst()
                .orElseThrow(this::wrongAuthor);
    }

    private Optional<Pin> pinOf(Version version) {
        return order.author().isPresent() ? version.pinBy(order.author().get()) : Optional.of(version.pin());
    }

    /** The pin as the verifier is told of it, if its version is still live. */
    Pin confirm(Version version) {
        Version now = pins.versions(name).stream()
                .filter(one -> one.id().equals(version.id()) && !one.isWithdrawn())
                .findFirst()
                .orElseThrow(() -> Pins.raced(name));
        return pinOf(now).orElseThrow(this::wrongAuthor);
    }

    private Failure wrongAuthor() {
        return new Failure(
                Reason.WRONG_AUTHOR,
                "The author " + order.author().orElseThrow().asFlag()
                        + " has not vouched for what the prover serves as " + name + ".",
                Remedy.VOUCH.with(name.polynomial(), name.prover(), Role.AUTHOR),
                Remedy.ACCEPT_AUTHOR.with());
    }

    private Failure notPinned(String cause) {
        return new Failure(Reason.NOT_PINNED, cause, Remedy.VOUCH.with(name.polynomial(), name.prover(), whoPins()));
    }

    private Role whoPins() {
        return pins.authors().of(name).isEmpty() ? Role.INITIALIZER : Role.AUTHOR;
    }

    private Failure newVersion() {
        return new Failure(
                Reason.NEW_VERSION,
                name + " has a new version, which its author has vouched for, and the key is for an older one.",
                Remedy.FOLLOW.with(name.polynomial()));
    }

    private Failure changed(String how) {
        return new Failure(
                Reason.POLYNOMIAL_CHANGED,
                name + " " + how + ".",
                null,
                Pins.waysToChange(
                        name,
                        versions,
                        order.terms().description(),
                        Remedy.PIN_UPDATE.with(name.polynomial(), name.prover(), whoPins())));
    }
}
