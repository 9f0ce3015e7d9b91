package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.party.Names;
import io.infocommit.verifier.KeyStorage;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A client's keys of every kind, which share one storage, one set of names and their locks. */
public final class Keys {
    private final KeyStorage storage;
    private final Map<String, NamedKey> byName = new ConcurrentHashMap<>();

    public Keys(KeyStorage storage) {
        this.storage = storage;
    }

    public NamedKey named(String name) {
        return byName.computeIfAbsent(name, _ -> new NamedKey(storage, Names.check("polynomial", name)));
    }
}
