package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.party.Names;
import io.infocommit.verifier.KeyStorage;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** A client's keys of every kind, which share one storage, one set of names and their locks. */
public final class Keys {
    private final KeyStorage storage;
    private final Consumer<NamedKey> firstUse;
    private final Map<String, NamedKey> byName = new ConcurrentHashMap<>();

    /** {@code firstUse} gets each name once, while this thread holds no name's lock. */
    public Keys(KeyStorage storage, Consumer<NamedKey> firstUse) {
        this.storage = storage;
        this.firstUse = firstUse;
    }

    public NamedKey named(String name) {
        var fresh = new NamedKey(storage, Names.check("polynomial", name));
        NamedKey known = byName.putIfAbsent(name, fresh);
        if (known != null) {
            return known;
        }
        firstUse.accept(fresh);
        return fresh;
    }
}
