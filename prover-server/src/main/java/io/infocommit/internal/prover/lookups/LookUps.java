package io.infocommit.internal.prover.lookups;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.encoding.KeyHash;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.decision.Decision;
import io.infocommit.internal.prover.decision.Request;
import io.infocommit.internal.prover.replies.Evaluator;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.ReplyStream;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One call's look-ups. Each is charged for, and a whole row's positions are set aside, before the index is read. Otherwise a
 * refusal for a spent stock would tell, for free, that the key is present.
 */
public final class LookUps {
    private final KeyedTableEncoding table;
    private final Terms terms;
    private final List<KeyHash> hashes;

    /** The ledger, for one verifier's commitment. */
    public interface Books {
        /** Those of these requests' texts that the verifier has paid for. */
        Set<String> paid(List<String> texts);

        /** Records the longest admissible prefix, durably. The texts in {@code prepaid} cost nothing. */
        Decision admit(List<Request> batch, Set<String> prepaid);
    }

    /** It refuses terms that are for no keyed table, and what is no hash. */
    public LookUps(String name, Terms terms, List<byte[]> hashes) {
        if (!(terms.description().encoding() instanceof KeyedTableEncoding keyed)) {
            throw new BadInputException("'" + name + "' has no keys to look up.", Remedy.QUERY_INSTEAD.with(name));
        }
        table = keyed;
        this.terms = terms;
        this.hashes = hashes.stream().map(KeyHash::decode).toList();
    }

    /** Sends the answers, and then throws the refusal, if there is one. The reply's header is each look-up's first position in each commitment. */
    public void answer(Evaluator.Turn turn, Books books, ReplyStream<List<Long>> reply) {
        if (!terms.privacy().isMasked()) {
            send(
                    turn,
                    hashes.stream()
                            .map(hash -> new RowAnswers.LookUp(hash, List.of(0L)))
                            .toList(),
                    List.of(),
                    reply);
            return;
        }
        Decision decision = books.admit(
                hashes.stream().map(this::request).toList(),
                PaidEntries.covering(table, turn.source(), books, hashes)
                        .map(hash -> request(hash).text())
                        .collect(Collectors.toSet()));
        List<Long> positions = decision.positions();
        int parts = turn.source().parts();
        send(
                turn,
                IntStream.range(0, decision.count())
                        .mapToObj(i ->
                                new RowAnswers.LookUp(hashes.get(i), positions.subList(i * parts, (i + 1) * parts)))
                        .toList(),
                positions,
                reply);
        if (decision.refusal().isPresent()) {
            throw decision.refusal().get();
        }
    }

    private Request request(KeyHash hash) {
        return new Request.LookUp("key " + HexFormat.of().formatHex(hash.encode()), table.pointsPerQuery());
    }

    private void send(
            Evaluator.Turn turn, List<RowAnswers.LookUp> admitted, List<Long> header, ReplyStream<List<Long>> reply) {
        for (int from = 0, to; from < admitted.size(); from = to) {
            to = Math.min(admitted.size(), from + Math.max(1, turn.groupSize() / table.pointsPerQuery()));
            var answers = new ArrayList<Answer>();
            Optional<Failure> refusal =
                    new RowAnswers(table, terms, turn::all).answer(admitted.subList(from, to), answers::add);
            turn.leaveQueue();
            ByteSink out = reply.open(
                    from == 0 ? header : List.of(),
                    answers.size() * terms.shape().answerBytes());
            answers.forEach(answer -> out.write(MemorySegment.ofArray(answer.encode())));
            if (refusal.isPresent()) {
                throw refusal.get();
            }
        }
    }
}
