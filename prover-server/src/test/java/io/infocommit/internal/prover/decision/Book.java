package io.infocommit.internal.prover.decision;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** One verifier's ledger for one polynomial, in memory. It loads and saves as the real one does. */
final class Book {
    static final Field FIELD = Field.GOLDILOCKS;
    static final Description PLAIN = new Description(FIELD, 100, new CoefficientsEncoding());
    static final KeyedTableEncoding TABLE = new KeyedTableEncoding(List.of("k"), List.of(0), 10, 1, 0, Layout.CELLS);
    static final Description KEYED = new Description(FIELD, 38, TABLE);
    static final long NO_CAP = Long.MAX_VALUE;

    final Set<String> paid = new HashSet<>();
    final Map<String, Long> recorded = new HashMap<>();
    final Terms terms;
    Optional<Set<String>> listed = Optional.empty();
    Account account;
    private Stock stock;
    private long used;

    /** It starts with a commitment that has not been charged for. A pad has a budget of 2. */
    Book(Description description, Privacy privacy, long cap, int points) {
        Terms usual = TermsRequest.DEFAULT.choose(description, privacy);
        terms = new Terms(description, privacy, 3, usual.seedRange(), privacy.hasBudget() ? 2 : 0);
        stock = new Stock(terms, points);
        account = new Account("f", "v", Account.Unit.of(description.encoding()), cap, 0);
    }

    void setCap(long most) {
        account = new Account("f", "v", account.unit(), most, account.learned());
    }

    void list(long... xs) {
        listed = Optional.of(Arrays.stream(xs).mapToObj(Long::toString).collect(Collectors.toSet()));
    }

    /** The nth element of the prohibited set, where n may be outside it. */
    long prohibited(long n) {
        return terms.seedRange().first().longValue() + n;
    }

    /** Moves on to a new commitment, unless that is refused. */
    Optional<Failure> commit(int points) {
        var next = new Stock(terms, points);
        try {
            account = Opening.of(account, next, List.of(), 16, Long.MAX_VALUE).account();
        } catch (Failure refusal) {
            return Optional.of(refusal);
        }
        stock = next;
        recorded.clear();
        used = 0;
        return Optional.empty();
    }

    Decision.Records records() {
        return new Decision.Records(
                account, paid, listed, List.of(new Decision.Used(stock, used, Map.copyOf(recorded))));
    }

    /** The numbers are unsigned. For a keyed table, each stands for a row key. */
    List<Request> batch(long... xs) {
        return Arrays.stream(xs).mapToObj(this::request).toList();
    }

    private Request request(long x) {
        if (terms.description().equals(KEYED)) {
            return new Request.LookUp("key " + x, TABLE.pointsPerQuery());
        }
        var question = Question.of(FIELD.element(new BigInteger(Long.toUnsignedString(x))));
        return new Request.Value(question, question, question.text());
    }

    Decision ask(long... xs) {
        Decision decision = Decision.of(records(), batch(xs));
        account = decision.account();
        used = decision.additions().getFirst().points();
        recorded.putAll(decision.additions().getFirst().recorded());
        paid.addAll(decision.newlyPaid());
        return decision;
    }
}
