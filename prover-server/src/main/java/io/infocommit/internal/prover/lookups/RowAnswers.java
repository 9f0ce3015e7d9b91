package io.infocommit.internal.prover.lookups;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.encoding.KeyHash;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.encoding.RowCodec;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.decision.Decision;
import io.infocommit.internal.prover.replies.Admission;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The answers to some look-ups that the ledger has recorded: for each, two entries of the index, and then the row that they lead to.
 * The entries follow from the hash and the table alone, so a position that is asked again answers for the same entry.
 *
 * <p>The prover reads its table from its own answers, since in layout 1 another read would be another pass over A.
 */
final class RowAnswers {
    private final KeyedTableEncoding table;
    private final Terms terms;
    private final Function<Admission, List<Answer>> eval;
    private final Map<Entry, List<Answer>> answered = new HashMap<>();

    /** A row key's hash, and its first position in each part's commitment, which is 0 at {@code none}. */
    record LookUp(KeyHash hash, List<Long> positions) {}

    /** An entry of the table, as Eval takes it, and the position that answers for it in each part. */
    private record Entry(Question point, List<Long> positions) {}

    /** {@code eval} answers all of the points that it is given, each for every part. */
    RowAnswers(KeyedTableEncoding table, Terms terms, Function<Admission, List<Answer>> eval) {
        this.table = table;
        this.terms = terms;
        this.eval = eval;
    }

    /** Gives {@code out} the answers that may be sent, in order, and returns why no more may be. */
    Optional<Failure> answer(List<LookUp> lookUps, Consumer<Answer> out) {
        List<List<Entry>> buckets = lookUps.stream()
                .map(lookUp -> entries(lookUp.hash().buckets(table), lookUp, 0))
                .toList();
        List<List<Entry>> rows = IntStream.range(0, evaluate(buckets))
                .mapToObj(i -> rowOf(lookUps.get(i), buckets.get(i)))
                .toList();
        int whole = evaluate(rows);
        for (int i = 0; i < rows.size(); i++) {
            buckets.get(i).forEach(entry -> answersTo(entry).forEach(out));
            if (i == whole) {
                break;
            }
            if (!rows.get(i).isEmpty()
                    && !hashOfOwnKey(rows.get(i)).matches(lookUps.get(i).hash())) {
                return Optional.of(new Failure(
                        Reason.KEY_COLLISION,
                        "The index leads this row key to the row of another, which the prover does not send."));
            }
            rows.get(i).forEach(entry -> answersTo(entry).forEach(out));
        }
        return whole == lookUps.size() ? Optional.empty() : Optional.of(Decision.prohibited());
    }

    private List<Entry> rowOf(LookUp lookUp, List<Entry> buckets) {
        OptionalLong row = lookUp.hash().find(table, values(buckets));
        return row.isEmpty() ? List.of() : entries(table.entriesOf(row.getAsLong()), lookUp, buckets.size());
    }

    private KeyHash hashOfOwnKey(List<Entry> row) {
        return KeyHash.of(
                table.salt(),
                table.keyOfRow(RowCodec.unpack(values(row), table.columns().size())));
    }

    private List<Entry> entries(List<Long> numbers, LookUp lookUp, int offset) {
        return IntStream.range(0, numbers.size())
                .mapToObj(i -> new Entry(
                        table.resolveEntry(terms.description().field(), numbers.get(i)),
                        lookUp.positions().stream()
                                .map(first -> first + offset + i)
                                .toList()))
                .toList();
    }

    /** Evaluates the runs of entries up to the first with a point in S, and returns their number. */
    private int evaluate(List<List<Entry>> runs) {
        List<List<Entry>> allowed = runs.stream()
                .takeWhile(run -> run.stream().map(Entry::point).noneMatch(terms::prohibits))
                .toList();
        List<Entry> entries = allowed.stream().flatMap(List::stream).toList();
        Iterator<Answer> answers = eval.apply(new Admission(
                        entries.stream().map(Entry::point).toList(),
                        entries.stream()
                                .flatMap(entry -> entry.positions().stream())
                                .toList(),
                        Optional.empty()))
                .iterator();
        entries.forEach(entry -> answered.put(
                entry, entry.positions().stream().map(_ -> answers.next()).toList()));
        return allowed.size();
    }

    private List<Answer> answersTo(Entry entry) {
        return Objects.requireNonNull(answered.get(entry));
    }

    private List<Element> values(List<Entry> entries) {
        return entries.stream().map(this::value).toList();
    }

    private Element value(Entry entry) {
        List<Answer> answers = answersTo(entry);
        return Parts.join(IntStream.range(0, answers.size())
                        .mapToObj(part -> Eval.value(
                                table.weights(
                                        terms.shape(),
                                        entry.point(),
                                        entry.positions().get(part)),
                                answers.get(part)))
                        .toList())
                .orElseThrow();
    }
}
