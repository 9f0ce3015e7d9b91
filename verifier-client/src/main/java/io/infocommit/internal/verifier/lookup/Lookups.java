package io.infocommit.internal.verifier.lookup;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.KeyHash;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.encoding.RowCodec;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.session.Session;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * One run through a list of keys, in order. For each it reads two entries of the index, and then the row of the first that
 * matches. Every entry is verified, so absence is too: a key is absent only where well-formed entries say so.
 */
public final class Lookups {
    private static final int BATCH = 256;

    private final Session session;
    private final List<String> keys;
    private final BiConsumer<String, Optional<Map<String, String>>> listener;
    /** The first key without a result. */
    private int next;

    private Lookups(Session session, List<String> keys, BiConsumer<String, Optional<Map<String, String>>> listener) {
        this.session = session;
        this.keys = keys;
        this.listener = listener;
    }

    /** Gives {@code listener} each key with its row's cells by column, or with none if it is absent. It goes in order, and stops at the first failure. */
    public static void run(
            Session session, List<String> keys, BiConsumer<String, Optional<Map<String, String>>> listener) {
        keys.forEach(Lookups::check);
        var lookups = new Lookups(session, keys, listener);
        for (var table = lookups.table(); lookups.next < keys.size(); table = lookups.table()) {
            lookups.lookUp(table, keys.subList(lookups.next, lookups.next + lookups.batchSize()));
        }
    }

    /** A key that is not text would be looked up as some other. */
    private static void check(String key) {
        if (!RowCodec.isUnicode(key)) {
            throw new BadInputException("The key " + Printable.quoted(key) + " has a character that did not decode.");
        }
    }

    private KeyedTableEncoding table() {
        StoredKey key = session.key();
        if (key.description().encoding() instanceof KeyedTableEncoding table) {
            return table;
        }
        throw new BadInputException(
                "'" + key.name() + "' is " + key.description() + ", and has no keys to look up.",
                Remedy.QUERY_INSTEAD.with(key.name()));
    }

    /** No more than the stock can finish, or their index entries would use up the points that their rows need. */
    private int batchSize() {
        int most = Math.min(BATCH, keys.size() - next);
        try {
            return most == 1 || !session.key().terms().privacy().hasBudget()
                    ? most
                    : Math.clamp(session.remaining().queries().orElse(1), 1, most);
        } catch (Failure _) {
            // The first look-up meets it too, and may have a cure.
            return 1;
        }
    }

    /** All entries of one look-up come from one version: if the key moves, those without a result begin again. */
    private void lookUp(KeyedTableEncoding table, List<String> batch) {
        List<KeyHash> hashes = batch.stream().map(key -> hash(table, key)).toList();
        var index = new ArrayList<Element>();
        Failure refusal = null;
        try {
            if (!ask(
                    hashes.stream().flatMapToLong(hash -> LongStream.of(hash.slot(table, 0), hash.slot(table, 1))),
                    index::add)) {
                return;
            }
        } catch (Failure e) {
            // The cap may end among these keys, and those before it still get their rows.
            if (e.reason() != Reason.LEAK_CAP_REACHED) {
                throw e;
            }
            refusal = e;
        }
        var waiting = new ArrayDeque<OptionalLong>();
        for (int i = 0; i < index.size() / 2; i++) {
            int at = i;
            waiting.add(wellFormed(() -> hashes.get(at).find(table, index.get(2 * at), index.get(2 * at + 1))));
        }
        if (readRows(table, waiting) && refusal != null) {
            throw refusal;
        }
    }

    private boolean readRows(KeyedTableEncoding table, Deque<OptionalLong> waiting) {
        long[] entries = waiting.stream()
                .flatMapToLong(OptionalLong::stream)
                .flatMap(row -> LongStream.range(table.start(row), table.start(row + 1)))
                .toArray();
        var row = new ArrayList<Element>();
        reportAbsent(waiting);
        return ask(LongStream.of(entries), element -> {
            row.add(element);
            if (row.size() == table.rowElements()) {
                waiting.remove();
                report(wellFormed(() -> rowOf(table, keys.get(next), row)));
                row.clear();
                reportAbsent(waiting);
            }
        });
    }

    /** Another key's row shows that this one is absent, if the two do share their tag and a slot. */
    private static Optional<Map<String, String>> rowOf(KeyedTableEncoding table, String key, List<Element> elements) {
        List<String> cells = RowCodec.unpack(elements, table.columns().size());
        String owner = cells.get(table.keyColumn());
        if (!owner.equals(key)) {
            if (!hash(table, owner).collidesWith(hash(table, key), table)) {
                throw new BadInputException("a row that is not the one which its index entry is for");
            }
            return Optional.empty();
        }
        var row = new LinkedHashMap<String, String>();
        IntStream.range(0, cells.size()).forEach(i -> row.put(table.columns().get(i), cells.get(i)));
        return Optional.of(Collections.unmodifiableMap(row));
    }

    private void reportAbsent(Deque<OptionalLong> waiting) {
        while (!waiting.isEmpty() && waiting.element().isEmpty()) {
            waiting.remove();
            report(Optional.empty());
        }
    }

    private void report(Optional<Map<String, String>> row) {
        listener.accept(keys.get(next++), row);
    }

    private boolean ask(LongStream entries, Consumer<Element> verified) {
        Field field = session.key().description().field();
        return session.ask(entries.mapToObj(field::element).map(Question::of).toList(), verified);
    }

    private static KeyHash hash(KeyedTableEncoding table, String key) {
        return KeyHash.of(table.salt(), key.getBytes(StandardCharsets.UTF_8));
    }

    private <T> T wellFormed(Supplier<T> decoding) {
        try {
            return decoding.get();
        } catch (BadInputException e) {
            throw new Failure(
                    Reason.MALFORMED_ANSWER,
                    "The committed '" + session.key().name() + "' is no valid table: it has " + e.getMessage()
                            + ". Do not rely on it.",
                    e);
        }
    }
}
