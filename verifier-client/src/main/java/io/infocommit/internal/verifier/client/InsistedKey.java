package io.infocommit.internal.verifier.client;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.Key;
import io.infocommit.internal.verifier.keys.NamedKey;
import java.util.Optional;

/** The prover's public key that the user insists on. A stored key takes it over, so that later calls refuse a stolen one unasked. */
record InsistedKey(Peers peers) {
    void remember(NamedKey named) {
        if (peers.settings()
                .choose(Role.PROVER, Optional.empty())
                .identity()
                .key()
                .isEmpty()) {
            return;
        }
        try {
            if (outdated(named).isEmpty()) {
                return;
            }
            try (var lock = named.lock()) {
                outdated(named).ifPresent(key -> {
                    // A mistaken KEY fails here, and does not take a good one's place.
                    var _ = peers.retrying(peers.prover(key.prover())::list);
                    lock.store(key.withProver(
                            Settings.toRemember(key.prover(), peers.settings().reach(key.prover()))));
                });
            }
        } catch (Failure e) {
            peers.settings().notices().accept(named + " does not remember this KEY of the prover. " + e.getMessage());
        }
    }

    private Optional<Key> outdated(NamedKey named) {
        return named.findUnlessDamaged().filter(key -> {
            Identity given = peers.settings()
                    .choose(Role.PROVER, Optional.of(key.prover()))
                    .identity();
            return given.hasSameName(key.prover().identity())
                    && !given.equals(key.prover().identity());
        });
    }
}
