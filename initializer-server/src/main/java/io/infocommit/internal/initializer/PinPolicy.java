package io.infocommit.internal.initializer;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Fingerprint;
import io.infocommit.internal.remedy.Remedy;
import java.util.List;
import java.util.Optional;

/**
 * Which of a name's pins one order may match. That is the order's own pin, if it names one, or a later version, and never
 * a retired one. Where several hold the same polynomial the oldest is taken, so that no key is made to move in vain.
 */
final class PinPolicy {
    private final Pins pins;
    private final KeyOrder order;
    private final Pins.Name name;
    private final List<Pins.Entry> live;

    /** Oldest first. There is none only at a name's first use. */
    private final List<Pins.Entry> candidates;

    /** It refuses an order that no polynomial could meet. */
    PinPolicy(Pins pins, boolean pinnedOnly, KeyOrder order) {
        this.pins = pins;
        this.order = order;
        name = order.name();
        live = pins.live(name);
        List<Pins.Entry> allowed = fromOwnPinOn().stream()
                .filter(entry -> !pinnedOnly || entry.pin().vouched())
                .toList();
        if (pinnedOnly && (allowed.isEmpty() || (order.refreshed().isPresent() && !isOwn(allowed.getFirst())))) {
            throw new Failure(
                    Reason.NOT_PINNED,
                    "The initializer serves only polynomials that are vouched for, and " + name + " is not.",
                    Remedy.VOUCH.with(name.polynomial(), name.prover()));
        }
        candidates = Pins.describedAs(order.terms().description(), allowed);
        if (candidates.isEmpty() && !live.isEmpty()) {
            throw changed("is announced as " + order.terms().description() + ", unlike its pin");
        }
    }

    private List<Pins.Entry> fromOwnPinOn() {
        if (order.pinId().isEmpty()) {
            return live;
        }
        List<Pins.Entry> fromOwn =
                live.stream().dropWhile(entry -> !isOwn(entry)).toList();
        if (!fromOwn.isEmpty()) {
            return fromOwn;
        }
        if (!pins.isRetired(name, order.pinId())) {
            throw new Failure(
                    Reason.POLYNOMIAL_CHANGED,
                    name + " does not have the pin " + order.pinId() + ", so it may be another polynomial.",
                    Remedy.ACCEPT_OTHER_PIN.with(name.polynomial()));
        }
        if (!order.follows()) {
            throw newVersion();
        }
        return live;
    }

    /** A refresh need name no pin. Only the oldest live version has seals, since a key for a later one retires it. */
    private boolean isOwn(Pins.Entry entry) {
        return order.pinId().isEmpty()
                ? entry.equals(live.getFirst())
                : entry.pin().id().equals(order.pinId());
    }

    /** The pin that a refresh keeps. Its seal holds it to that. */
    Optional<Pins.Entry> own() {
        return candidates.stream().filter(this::isOwn).findFirst();
    }

    /** Starts the fingerprint to compare with the pins, or to make one from. */
    Fingerprint.Sum start() {
        return pins.start(order.terms().description(), candidates);
    }

    /** The pin for a full commitment of the f that has this fingerprint. It is durable, and the older ones are retired. */
    Pins.Entry match(Fingerprint found) {
        if (live.isEmpty()) {
            return pins.insert(name, 1, order.terms().description(), found, Optional.empty())
                    .orElseThrow(() -> Pins.raced(name));
        }
        Pins.Entry matched = candidates.stream()
                .filter(entry -> pins.fingerprint(entry).matches(found))
                .findFirst()
                .orElseThrow(() -> changed("has other coefficients than its pin"));
        if (matched.version() > live.getFirst().version()) {
            pins.retireBefore(matched);
        }
        if (!order.pinId().isEmpty() && !isOwn(matched) && !order.follows()) {
            throw newVersion();
        }
        return confirm(matched);
    }

    /** The pin as it is now, if it is still live. */
    Pins.Entry confirm(Pins.Entry entry) {
        return pins.live(name).stream()
                .filter(now -> now.pin().id().equals(entry.pin().id()))
                .findFirst()
                .orElseThrow(() -> Pins.raced(name));
    }

    /** Whether the author's newest version is another polynomial than this one. */
    boolean isSuperseded(Pins.Entry entry) {
        Pins.Entry newest = live.isEmpty() ? entry : live.getLast();
        return newest.version() > entry.version()
                && !(newest.description().equals(entry.description())
                        && pins.fingerprint(newest).matches(pins.fingerprint(entry)));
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
                        live,
                        order.terms().description(),
                        Remedy.PIN_UPDATE.with(name.polynomial(), name.prover())));
    }
}
