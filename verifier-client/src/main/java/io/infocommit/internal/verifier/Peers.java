package io.infocommit.internal.verifier;

import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The servers, reached as the settings say: where a key remembers one, at that address or the user's, and by that identity. */
public record Peers(Servers servers, Settings settings) {
    public ProverApi prover(Endpoint remembered) {
        return servers.prover(settings.reach(remembered));
    }

    public StorageApi storage(Endpoint remembered) {
        return servers.storage(settings.reach(remembered));
    }

    public List<InitializerApi> initializers(List<Endpoint> remembered) {
        return settings.reach(remembered).stream().map(servers::initializer).toList();
    }

    /** The prover to call where no key names one. */
    public Endpoint defaultProver() {
        return settings.choose(Role.PROVER, Optional.empty());
    }

    public Announcement describe(Endpoint prover, String name) {
        return retrying(() -> prover(prover).describe(name));
    }

    public <T> T retrying(Supplier<T> call) {
        return settings.retries().of(call);
    }

    /** The same, for a call about what {@code key} is for. */
    public <T> T retrying(StoredKey key, Supplier<T> call) {
        try {
            return retrying(call);
        } catch (Failure e) {
            throw key.interpret(e);
        }
    }
}
