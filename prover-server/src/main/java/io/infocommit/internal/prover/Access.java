package io.infocommit.internal.prover;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.prover.access.AccessList;
import io.infocommit.internal.prover.access.Audience;
import io.infocommit.internal.prover.access.Grant;
import io.infocommit.internal.prover.access.Scope;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Loads and saves each name's {@link AccessList} and listed points. They are read on every call, so a change holds at once. */
public final class Access {
    /**
     * What holds for one caller, as an expression on a row of {@code polynomials}: ANY, LISTED or DENIED. Its parameters are the
     * caller's key, or NULL to go by the name alone, then its name, and then whether that is the default verifier's. {@link Audience} names the numbers.
     */
    static final String SCOPE = """
            COALESCE((SELECT CASE WHEN denied <> 0 OR key_hash <> ? THEN 'DENIED' ELSE scope END
                      FROM rules WHERE polynomial = polynomials.name AND verifier = ?),
                     CASE WHEN restricted = 0 OR (restricted = 2 AND ?) THEN 'ANY' ELSE 'DENIED' END)""";

    private final Database database;

    Access(Database database) {
        this.database = database;
    }

    public AccessList allow(StoredPolynomial polynomial, List<Grant> grants) {
        Grant.check(grants, polynomial.description(), polynomial.privacy());
        grants.forEach(grant -> checkHolder(polynomial, grant.verifier().name()));
        return change(polynomial, list -> list.allow(grants), grants);
    }

    public AccessList open(StoredPolynomial polynomial) {
        if (polynomial.description().dealing().isPresent()) {
            throw onlyForHolders(polynomial, "it cannot be opened to all");
        }
        return change(polynomial, AccessList::open, List.of());
    }

    private static void checkHolder(StoredPolynomial polynomial, String verifier) {
        if (polynomial
                .description()
                .dealing()
                .filter(dealing -> dealing.numberOf(verifier).isEmpty())
                .isPresent()) {
            throw onlyForHolders(polynomial, "verifier '" + verifier + "' is none of them");
        }
    }

    private static Failure onlyForHolders(StoredPolynomial dealing, String why) {
        return new Failure(
                Reason.NOT_PERMITTED,
                "'" + dealing.name() + "' is only for the holders that it was dealt to, and " + why
                        + ". For others, it must be dealt again under a new name.");
    }

    public AccessList deny(StoredPolynomial polynomial, String verifier) {
        return change(polynomial, list -> list.deny(Names.check("verifier", verifier)), List.of());
    }

    private AccessList change(StoredPolynomial polynomial, UnaryOperator<AccessList> change, List<Grant> grants) {
        return database.write(sql -> {
            polynomial.lock(sql);
            AccessList next = change.apply(load(sql, polynomial.name()));
            save(sql, polynomial.name(), next, grants);
            return next;
        });
    }

    public AccessList of(String name) {
        return database.read(sql -> load(sql, name));
    }

    /** The questions on a verifier's list, as the ledger writes them. */
    public Set<String> points(String name, String verifier) {
        return Set.copyOf(database.read(sql ->
                sql.texts("SELECT question FROM listed_points WHERE polynomial = ? AND verifier = ?", name, verifier)));
    }

    /** Whether an addition's grants, or its opening to all, would change nothing. */
    boolean alreadyHas(String name, List<Grant> grants, boolean toAll) {
        AccessList list = of(name);
        return list.forAddition(grants, toAll).equals(list)
                && grants.stream()
                        .filter(grant -> grant.scope() == Scope.LISTED)
                        .allMatch(grant -> texts(grant)
                                .equals(points(name, grant.verifier().name())));
    }

    private static Set<String> texts(Grant grant) {
        return grant.questions().stream().map(x -> Question.of(x).text()).collect(Collectors.toSet());
    }

    private static AccessList load(Sql sql, String name) throws SQLException {
        return load(sql, name, StoredPolynomial.named(sql, name).audience());
    }

    static AccessList load(Sql sql, String name, Audience audience) throws SQLException {
        return new AccessList(
                audience,
                sql.map(
                        "SELECT verifier, denied, scope, key_hash FROM rules WHERE polynomial = ?",
                        row -> new AccessList.Rule(
                                row.getLong(2) != 0,
                                Scope.valueOf(row.getString(3)),
                                Optional.ofNullable(row.getString(4))),
                        name));
    }

    /** A verifier keeps its points for as long as its scope is {@link Scope#LISTED}, unless one of {@code grants} lists others. */
    static void save(Sql sql, String name, AccessList list, List<Grant> grants) throws SQLException {
        sql.update("UPDATE polynomials SET restricted = ? WHERE name = ?", list.audience().stored, name);
        sql.update("DELETE FROM rules WHERE polynomial = ?", name);
        for (var entry : list.rules().entrySet()) {
            AccessList.Rule rule = entry.getValue();
            sql.update(
                    "INSERT INTO rules (polynomial, verifier, denied, scope, key_hash) VALUES (?, ?, ?, ?, ?)",
                    name,
                    entry.getKey(),
                    rule.denied() ? 1 : 0,
                    rule.scope().name(),
                    rule.key().orElse(null));
        }
        sql.update("""
                DELETE FROM listed_points WHERE polynomial = ?
                AND verifier NOT IN (SELECT verifier FROM rules WHERE polynomial = ? AND scope = 'LISTED')""", name, name);
        for (Grant grant : grants) {
            if (grant.scope() == Scope.LISTED) {
                String verifier = grant.verifier().name();
                sql.update("DELETE FROM listed_points WHERE polynomial = ? AND verifier = ?", name, verifier);
                sql.updateEach(
                        "INSERT INTO listed_points (polynomial, verifier, question) VALUES (?, ?, ?)",
                        texts(grant).stream()
                                .map(text -> List.of(name, verifier, text))
                                .toList());
            }
        }
    }

    /** Refuses a caller that may not use the polynomial at all. One whose key is not known has none that a rule names. */
    static void check(Sql sql, StoredPolynomial polynomial, Identity caller) throws SQLException {
        var _ = requireAccess(sql, polynomial, caller.name(), caller.key().orElse(""));
    }

    /** The same by name, for the ledger, whose caller's key was checked when its call began. */
    static void check(Sql sql, StoredPolynomial polynomial, String verifier) throws SQLException {
        var _ = requireAccess(sql, polynomial, verifier, null);
    }

    /** Refuses a verifier that may ask nothing, and otherwise returns ANY or LISTED. */
    private static Scope requireAccess(Sql sql, StoredPolynomial polynomial, String verifier, @Nullable String key)
            throws SQLException {
        checkHolder(polynomial, verifier);
        // One statement, so that a concurrent change is seen whole or not at all.
        List<String> scope = sql.texts(
                "SELECT " + SCOPE + " FROM polynomials WHERE id = ?",
                key,
                verifier,
                Audience.DEFAULT.admits(verifier),
                polynomial.id());
        if (scope.isEmpty()) {
            throw polynomial.gone(sql);
        }
        if (scope.contains("DENIED")) {
            throw load(sql, polynomial.name(), polynomial.audience())
                    .refusal(
                            polynomial.name(), verifier, Grant.canList(polynomial.description(), polynomial.privacy()));
        }
        return scope.contains(Scope.ANY.name()) ? Scope.ANY : Scope.LISTED;
    }

    /** The texts of those of {@code questions} that are on the verifier's list, if it is held to one. */
    static Optional<Set<String>> listed(Sql sql, StoredPolynomial polynomial, String verifier, List<Question> questions)
            throws SQLException {
        if (requireAccess(sql, polynomial, verifier, null) == Scope.ANY) {
            return Optional.empty();
        }
        String lookUp = "SELECT 1 FROM listed_points WHERE polynomial = ? AND verifier = ? AND question = candidate";
        List<String> texts = questions.stream().map(Question::text).toList();
        return Optional.of(sql.among(texts, lookUp, polynomial.name(), verifier).keySet());
    }
}
