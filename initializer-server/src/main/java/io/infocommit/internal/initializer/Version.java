package io.infocommit.internal.initializer;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.Vouch;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * What is public of one pin of a name.
 *
 * @param number from 1. It succeeds all that have a lower one
 * @param vouches oldest first. There are none if only its first use pinned it
 * @param reading how its author's file was read. A first use and an older release stored nothing
 */
public record Version(
        Pins.Name name,
        int number,
        String id,
        Description description,
        List<Vouch> vouches,
        Optional<String> reading,
        Standing.State state) {
    public Version {
        var _ = Ids.parts("pin", id);
    }

    /** A split's version as its author sees it, from its three parts' in order. */
    public static Version join(List<Version> parts, Description whole) {
        Pin pin = Pin.join(parts.stream().map(Version::pin).toList());
        return new Version(
                parts.getFirst().name(),
                Collections.max(parts.stream().map(Version::number).toList()),
                pin.id(),
                whole,
                pin.vouch().stream().toList(),
                Optional.empty(),
                Collections.max(parts.stream().map(Version::state).toList()));
    }

    /** Whether a user means this by {@code ids}: its pin's id, or for a part, its split's id or the three pins' ids. */
    boolean isCalled(List<String> ids) {
        return description
                .split()
                .map(split -> ids.size() == 1
                        ? List.of(split.id(), id).contains(ids.getFirst())
                        : ids.get(split.part() - 1).equals(id))
                .orElse(ids.equals(List.of(id)));
    }

    /** The pin, with its first vouch by an author, or else the operator's. */
    public Pin pin() {
        return new Pin(
                id,
                vouches.stream()
                        .filter(vouch -> vouch.author().isPresent())
                        .findFirst()
                        .or(() -> vouches.stream().findFirst()));
    }

    /** The pin with this author's vouch, if it has one. */
    Optional<Pin> pinBy(Identity author) {
        return vouches.stream()
                .filter(vouch -> vouch.isBy(author))
                .findFirst()
                .map(vouch -> new Pin(id, Optional.of(vouch)));
    }

    public boolean isWithdrawn() {
        return state == Standing.State.WITHDRAWN;
    }

    /** The version that an update of these succeeds: the last that is not withdrawn, or else the last. */
    public static Version newest(Pins.Name name, List<Version> versions) {
        if (versions.isEmpty()) {
            throw new Failure(
                    Reason.UNKNOWN_POLYNOMIAL,
                    name + " has no pin, so there is nothing to update.",
                    Remedy.OMIT.with(Setting.UPDATE));
        }
        return versions.reversed().stream()
                .filter(version -> !version.isWithdrawn())
                .findFirst()
                .orElse(versions.getLast());
    }
}
