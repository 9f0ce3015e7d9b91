package io.infocommit.internal.prover.lookups;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.protocol.encoding.KeyHash;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.prover.replies.Evaluator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What verifiers of release 1.1.0 paid for in a keyed table of layout 1: entries of the index and rows, by their numbers.
 * Only the table tells which row keys those were, so no migration of the schema can. They go when the version does.
 */
final class PaidEntries {
    private PaidEntries() {}

    /**
     * The row keys whose look-ups would show nothing that is not paid for. It reads only entries of the index that the verifier
     * has had, so that doing this before the charge tells it nothing.
     */
    static Stream<KeyHash> covering(
            KeyedTableEncoding table, Evaluator.Source source, LookUps.Books books, List<KeyHash> hashes) {
        if (table.layout() != Layout.POINTS || source.parts() > 1) {
            return Stream.empty();
        }
        Set<String> buckets = books.paid(
                hashes.stream().flatMap(hash -> indexItems(table, hash)).toList());
        return hashes.stream()
                .filter(hash -> indexItems(table, hash).allMatch(buckets::contains))
                .filter(hash -> hash.find(table, read(table, source, hash.buckets(table))).stream()
                        .allMatch(row -> !books.paid(List.of("row " + row)).isEmpty()));
    }

    private static Stream<String> indexItems(KeyedTableEncoding table, KeyHash hash) {
        return hash.buckets(table).stream().map(entry -> "index " + entry);
    }

    private static List<Element> read(KeyedTableEncoding table, Evaluator.Source source, List<Long> entries) {
        Shape shape = Shape.unmasked(source.shape().field(), source.shape().d());
        List<Weights> weights = entries.stream()
                .map(entry -> table.weights(shape, table.resolveEntry(shape.field(), entry), 0))
                .toList();
        source.a().checkSize();
        List<Answer> answers =
                Eval.run(Polynomial.over(shape.field(), shape.d(), source.a().body()), Masks.none(shape), weights);
        return IntStream.range(0, entries.size())
                .mapToObj(i -> Eval.value(weights.get(i), answers.get(i)))
                .toList();
    }
}
