package io.infocommit.internal.prover;

import io.infocommit.internal.base.Fix;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.prover.access.AccessList;
import io.infocommit.internal.prover.access.Audience;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.prover.files.Mappings;
import io.infocommit.internal.prover.replies.CoefficientFile;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.sql.SQLException;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** The prover's polynomials, by name. */
public final class Catalog {
    private final Database database;
    private final FileStore files;
    private final Access access;
    private final Commitments commitments;
    private final Entropy entropy;
    private final InstantSource clock;

    Catalog(
            Database database,
            FileStore files,
            Access access,
            Commitments commitments,
            Entropy entropy,
            InstantSource clock) {
        this.database = database;
        this.files = files;
        this.access = access;
        this.commitments = commitments;
        this.entropy = entropy;
        this.clock = clock;
    }

    /** Stores a polynomial and returns true, or returns false if the name already holds the same one. */
    public boolean add(Addition addition) {
        Optional<StoredPolynomial> existing = database.read(sql -> StoredPolynomial.find(sql, addition.name()));
        if (existing.isEmpty() && store(addition)) {
            return true;
        }
        checkNameIsNew(addition, false);
        StoredPolynomial same = existing.orElseGet(() -> named(addition.name()));
        checkSame(addition, same);
        if (!same.reading().equals(addition.content().reading())) {
            database.change(sql -> addition.content().keepReading(sql, same.id()));
        }
        return false;
    }

    /** Returns false if another process took the name meanwhile. */
    private boolean store(Addition addition) {
        Coefficients content = addition.toStore(entropy, clock.instant());
        // What will be refused is refused before the file is written.
        var _ = database.read(sql -> {
            checkNameIsNew(
                    addition, sql.number("SELECT COUNT(*) FROM used_names WHERE name = ?", addition.name()) == 0);
            return accessFor(sql, addition, content.description(), removed(sql, addition.name()));
        });
        String id = content.write(database, files);
        boolean stored = database.write(sql -> {
            Coefficients.finish(sql, files, id);
            int inserted = sql.update(
                    """
                    INSERT INTO polynomials (name, id, description, privacy, restricted)
                    VALUES (?, ?, ?, ?, 1) ON CONFLICT (name) DO NOTHING""",
                    addition.name(),
                    id,
                    Codec.encode(content.description()).toByteArray(),
                    addition.privacy().toString());
            if (inserted == 0) {
                files.remove(sql, id);
                return false;
            }
            checkNameIsNew(
                    addition,
                    sql.update(
                                    "INSERT INTO used_names (name) VALUES (?) ON CONFLICT (name) DO NOTHING",
                                    addition.name())
                            == 1);
            // In the same transaction, so that the polynomial is never served without its access and cap.
            Optional<Removed> former = Removed.take(sql, addition.name());
            Access.save(
                    sql, addition.name(), accessFor(sql, addition, content.description(), former), addition.grants());
            Description description = addition.content().description();
            OptionalLong maxLeak = addition.maxLeak()
                    .or(() -> former.map(old -> old.capFor(description)))
                    .orElse(addition.privacy().defaultCap(description.d()));
            sql.update("UPDATE polynomials SET max_leak = ? WHERE id = ?", Caps.orNull(maxLeak), id);
            addition.content().keepReading(sql, id);
            return true;
        });
        files.sweep();
        return stored;
    }

    /** A dealing is pinned on first use, and inherits no access. */
    private static void checkNameIsNew(Addition addition, boolean isNew) {
        if (!isNew && addition.content().description().dealing().isPresent()) {
            throw new Failure(
                    Reason.NAME_TAKEN,
                    "'" + addition.name() + "' is in use, or has been, and a dealing needs a name that never was.",
                    Remedy.CHOOSE_OTHER_NAME.with());
        }
    }

    private static AccessList accessFor(Sql sql, Addition addition, Description description, Optional<Removed> former)
            throws SQLException {
        AccessList inherited = AccessList.DEFAULT;
        if (former.isPresent()) {
            inherited =
                    Access.load(sql, addition.name(), former.get().audience()).inherited();
            former.get().checkFits(description, addition.privacy(), inherited);
        }
        return inherited.forAddition(addition.grants(), addition.toAll());
    }

    /** A cap or a list of verifiers that is not given says nothing, so a script can repeat `add` after a change. */
    private void checkSame(Addition addition, StoredPolynomial existing) {
        String name = existing.name();
        Fix remove = Remedy.REMOVE_FIRST.with(name);
        Fix[] replace = existing.privacy() == addition.privacy()
                        && existing.description()
                                .admitsSuccessor(addition.content().description())
                ? new Fix[] {
                    Remedy.UPDATE.with(name, addition.content().reading().orElse("")), remove
                }
                : new Fix[] {remove};
        if (!addition.isDescribedAs(existing.description()) || existing.privacy() != addition.privacy()) {
            Stream<Fix> match =
                    existing.description().waysToMatch(addition.content().description()).stream();
            throw taken(
                    name,
                    "as " + existing.description() + " at " + existing.privacy() + ".",
                    Stream.concat(match, Stream.of(replace)).toArray(Fix[]::new));
        }
        try (var stored = open(existing)) {
            if (!addition.content().areIn(stored)) {
                throw taken(name, "with other coefficients.", replace);
            }
        }
        if (!addition.maxLeak().orElse(existing.maxLeak()).equals(existing.maxLeak())) {
            throw taken(name, "with another leak cap.", Remedy.CHANGE_CAP.with());
        }
        if (!access.alreadyHas(name, addition.grants(), addition.toAll())) {
            throw taken(name, "with other access.", Remedy.CHANGE_ACCESS.with());
        }
    }

    private static Failure taken(String name, String how, Fix... fixes) {
        return new Failure(Reason.NAME_TAKEN, "'" + name + "' already exists, " + how, fixes);
    }

    public Optional<Description> descriptionOf(String name) {
        return database.read(sql -> StoredPolynomial.find(sql, name)).map(StoredPolynomial::description);
    }

    public StoredPolynomial named(String name) {
        return database.read(sql -> StoredPolynomial.named(sql, name));
    }

    /** The polynomial, if {@code verifier} may use it. */
    StoredPolynomial namedFor(String name, Identity verifier) {
        return database.read(sql -> {
            StoredPolynomial polynomial = StoredPolynomial.find(sql, name)
                    .orElseThrow(() -> StoredPolynomial.unknown(name, Remedy.ADD_POLYNOMIAL));
            Access.check(sql, polynomial, verifier);
            return polynomial;
        });
    }

    /** The same, if the key is for it, at its level and version. */
    StoredPolynomial agreed(Subject subject) {
        StoredPolynomial polynomial = namedFor(subject.name(), subject.caller());
        polynomial.checkAgrees(subject);
        return polynomial;
    }

    public List<StoredPolynomial> list() {
        return database.read(sql -> sql.list("SELECT * FROM polynomials ORDER BY name", StoredPolynomial::read));
    }

    /** Up to {@code most} polynomials that {@code verifier} may use, whose names follow {@code after}. */
    List<StoredPolynomial> listFor(Identity verifier, String after, int most) {
        return database.read(sql -> sql.list(
                "SELECT * FROM polynomials WHERE " + Access.SCOPE + " <> 'DENIED' AND name > ? ORDER BY name LIMIT ?",
                StoredPolynomial::read,
                verifier.key().orElse(""),
                verifier.name(),
                Audience.DEFAULT.admits(verifier.name()),
                after,
                most));
    }

    /** The names whose polynomials have gone, and whose access or caps remain. */
    public List<Removed> removed() {
        return database.read(sql -> sql.list("SELECT * FROM removed ORDER BY name", Removed::read));
    }

    private static Optional<Removed> removed(Sql sql, String name) throws SQLException {
        return sql.first("SELECT * FROM removed WHERE name = ?", Removed::read, name);
    }

    /**
     * Deletes a polynomial and its commitments. What verifiers have learned under its name remains. So do its access, caps
     * and layout, unless {@code forget} is set, which also works once the polynomial has gone.
     */
    public void remove(String name, boolean forget) {
        database.change(sql -> {
            List<String> ids = sql.texts(
                    "UPDATE polynomials SET restricted = restricted WHERE name = ? RETURNING id",
                    Names.check("polynomial", name));
            for (String id : ids) {
                StoredPolynomial polynomial = StoredPolynomial.named(sql, name);
                rememberLayout(sql, name, polynomial.description().layout());
                Removed.remove(sql, polynomial);
                files.remove(sql, id);
                commitments.end(sql, "polynomial_id = ?", id);
            }
            if (forget && sql.update("DELETE FROM removed WHERE name = ?", name) + forgetLayout(sql, name) > 0) {
                Removed.forgetRules(sql, name);
            } else if (ids.isEmpty()) {
                throw StoredPolynomial.unknown(name, Remedy.LIST_POLYNOMIALS);
            }
        });
        files.sweep();
    }

    /** The layout of the table that a name has, or last had. Its pin is for that layout, so `add` takes it. */
    public Optional<Layout> layoutOf(String name) {
        return database.read(sql -> {
            Optional<StoredPolynomial> present = StoredPolynomial.find(sql, name);
            return present.isPresent()
                    ? present.get().description().layout()
                    : sql.first(
                            "SELECT layout FROM last_layouts WHERE name = ?", row -> Layout.of(row.getInt(1)), name);
        });
    }

    private static void rememberLayout(Sql sql, String name, Optional<Layout> layout) throws SQLException {
        if (layout.isPresent()) {
            forgetLayout(sql, name);
            sql.update(
                    "INSERT INTO last_layouts (name, layout) VALUES (?, ?)",
                    name,
                    layout.get().number());
        }
    }

    private static int forgetLayout(Sql sql, String name) throws SQLException {
        return sql.update("DELETE FROM last_layouts WHERE name = ?", name);
    }

    /** For a demonstration: the first few coefficients of one part of a split. */
    public Vector startOfPart(String name, int part) {
        return file(named(name)).startOfPart(part);
    }

    Mappings.Reader open(StoredPolynomial polynomial) {
        return file(polynomial).map();
    }

    CoefficientFile file(StoredPolynomial polynomial) {
        // A file that is missing because its polynomial was just removed or updated is not damage.
        return new CoefficientFile(
                files,
                polynomial.id(),
                polynomial.description(),
                e -> files.isReady(polynomial.id()) ? polynomial.damaged(e) : database.read(polynomial::gone));
    }
}
