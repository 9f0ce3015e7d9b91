package io.infocommit.internal.verifier.lookup;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.protocol.encoding.KeyHash;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.encoding.RowCodec;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.Pending;
import io.infocommit.internal.verifier.VerifiedAnswers;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A list of row keys on its way to verified rows. The prover gets each key's hash, and we derive the entries that it must answer
 * for: two of the index, and then the row of the first that has the key's tag. A key is absent only if verified entries have no such tag.
 */
final class RowQuery implements Pending<Optional<Map<String, String>>> {
    private final Peers peers;
    private final Field field;
    private final KeyedTableEncoding table;
    private final List<byte[]> keys;

    /** The first key whose result has not been taken. */
    private int next;

    /** That key's row, once its entries of the index have been verified. */
    private List<Long> row = List.of();

    RowQuery(Peers peers, Field field, KeyedTableEncoding table, List<String> typed) {
        this.peers = peers;
        this.field = field;
        this.table = table;
        keys = typed.stream().map(table::typedKey).toList();
    }

    /** Until a row is known, an entry of the index stands in for each of its points. */
    @Override
    public List<Question> waiting() {
        int each = table.pointsPerQuery();
        int first = next;
        List<Long> known = row;
        return new AbstractList<>() {
            @Override
            public Question get(int i) {
                List<Long> entries = new ArrayList<>(hash(first + i / each).buckets(table));
                entries.addAll(i < each ? known : List.of());
                return table.resolveEntry(field, entries.get(i % each % entries.size()));
            }

            @Override
            public int size() {
                // No renewal plans for more than a stock can have.
                return (int) Math.min((long) (keys.size() - first) * each, 2 * Stock.MAX_POINTS);
            }
        };
    }

    @Override
    public void ask(StoredKey key, int most, Receiver<Optional<Map<String, String>>> receiver) {
        int end = next + Math.min(keys.size() - next, Math.min(most, WireLimits.batchLookUps(key.terms())));
        // A recorded row key is free to ask again, so it is safe to retry.
        var _ = peers.retrying(key, () -> lookUp(key, end, receiver));
    }

    /** Returns whether the receiver took every result. */
    private boolean lookUp(StoredKey key, int end, Receiver<Optional<Map<String, String>>> receiver) {
        int first = next;
        List<KeyHash> hashes = IntStream.range(first, end).mapToObj(this::hash).toList();
        try (var call = peers.prover(key.prover())
                .lookUp(key, hashes.stream().map(KeyHash::encode).toList())) {
            var answers = new VerifiedAnswers(key, call);
            for (; next < end; next++) {
                KeyHash hash = hashes.get(next - first);
                List<Element> buckets = read(answers, hash.buckets(table), next - first, 0);
                OptionalLong found = wellFormed(key, () -> hash.find(table, buckets));
                row = found.isEmpty() ? List.of() : table.entriesOf(found.getAsLong());
                List<Element> elements = readRow(answers, next - first, buckets.size());
                Optional<Map<String, String>> result =
                        found.isEmpty() ? Optional.empty() : Optional.of(wellFormed(key, () -> cells(elements)));
                row = List.of();
                if (next == first) {
                    receiver.admitted(key, allOf(answers.positions()), (end - first) * table.pointsPerQuery());
                }
                if (next + 1 == end) {
                    call.expectEnd();
                }
                if (!receiver.take(result)) {
                    return false;
                }
            }
            return true;
        }
    }

    /** The verified index has this key's tag, so a prover's word that the row is another's is almost surely false. */
    private List<Element> readRow(VerifiedAnswers answers, int request, int offset) {
        try {
            return read(answers, row, request, offset);
        } catch (Failure e) {
            throw e.reason() != Reason.KEY_COLLISION
                    ? e
                    : new Failure(
                            e.reason(),
                            "The index has a row with this row key's tag, and the prover withholds it as the row of another."
                                    + " That cannot be verified, and is true of only one absent key in billions. Do not take"
                                    + " the key for absent, and ask the prover's operator.",
                            e);
        }
    }

    private List<Element> read(VerifiedAnswers answers, List<Long> entries, int request, int offset) {
        var values = new ArrayList<Element>();
        for (long entry : entries) {
            values.add(answers.next(table.resolveEntry(field, entry), request, offset + values.size()));
        }
        return values;
    }

    /** No honest prover sends another key's row, even where the index leads to it. */
    private Map<String, String> cells(List<Element> elements) {
        List<String> cells = RowCodec.unpack(elements, table.columns().size());
        if (!Arrays.equals(table.keyOfRow(cells), keys.get(next))) {
            throw new BadInputException("the row of another key than the one that was asked for");
        }
        var byColumn = new LinkedHashMap<String, String>();
        IntStream.range(0, cells.size())
                .forEach(i -> byColumn.put(table.columns().get(i), cells.get(i)));
        return Collections.unmodifiableMap(byColumn);
    }

    /** Every position that these look-ups take. More look-ups than a batch can have are a lie, which costs no memory. */
    private List<Long> allOf(List<Long> firsts) {
        return firsts.stream()
                .flatMap(first -> LongStream.range(0, table.pointsPerQuery()).mapToObj(i -> first + i))
                .limit(WireLimits.BATCH_POINTS)
                .toList();
    }

    private KeyHash hash(int i) {
        return KeyHash.of(table.salt(), keys.get(i));
    }

    private static <T> T wellFormed(StoredKey key, Supplier<T> decoding) {
        try {
            return decoding.get();
        } catch (BadInputException e) {
            throw new Failure(
                    Reason.MALFORMED_ANSWER,
                    "A look-up in '" + key.name() + "' gave " + e.getMessage() + ". Do not rely on it.",
                    e);
        }
    }
}
