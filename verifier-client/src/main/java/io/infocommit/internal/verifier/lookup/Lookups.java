package io.infocommit.internal.verifier.lookup;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.session.Session;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Looks row keys up with a session's key. All entries of one look-up come from one version. */
public final class Lookups {
    private Lookups() {}

    /** Gives {@code listener} each key with its row's cells by column, or with none if it is absent. It goes in order, and stops at the first failure. */
    public static void run(
            Session session, List<String> keys, BiConsumer<String, Optional<Map<String, String>>> listener) {
        var waiting = new ArrayDeque<>(keys);
        while (!session.ask(
                peers -> new RowQuery(peers, session.key().description().field(), table(session), List.copyOf(waiting)),
                row -> listener.accept(waiting.remove(), row))) {
            // The key has moved, so those without a result begin again.
        }
    }

    /** Returns a row key as it was typed, unless no look-up could take it. */
    public static String check(Session session, String key) {
        var _ = table(session).typedKey(key);
        return key;
    }

    private static KeyedTableEncoding table(Session session) {
        StoredKey key = session.key();
        if (key.description().encoding() instanceof KeyedTableEncoding table) {
            return table;
        }
        throw new BadInputException(
                "'" + key.name() + "' is " + key.description() + ", and has no keys to look up.",
                Remedy.QUERY_INSTEAD.with(key.name()));
    }
}
