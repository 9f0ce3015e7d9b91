package io.infocommit.internal.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.Fix;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.prover.files.Mappings;
import io.infocommit.internal.prover.replies.CoefficientFile;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Database;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;

/** The prover's polynomials, by name. */
public final class Catalog {
    private final Database database;
    private final FileStore files;
    private final Access access;
    private final Commitments commitments;

    /**
     * A polynomial to store.
     *
     * @param coefficients gives a fresh pass over them each time
     * @param maxLeak the cap, or the level's default if there is none
     * @param grants who may use it, or any verifier if there are none
     */
    public record Addition(
            String name,
            Description description,
            Supplier<ByteSource> coefficients,
            Privacy privacy,
            Optional<OptionalLong> maxLeak,
            List<Grant> grants) {
        public Addition {
            Names.check("polynomial", name);
            Terms.requireLevelSuits(description, privacy);
            maxLeak.ifPresent(cap -> Caps.check(privacy, cap));
            grants.forEach(grant -> grant.checkFits(description, privacy));
            if (grants.stream().map(Grant::verifier).distinct().count() < grants.size()) {
                throw new BadInputException("A verifier is allowed twice.", Remedy.LIST_POINTS_ONCE.with());
            }
        }

        private Coefficients content() {
            return new Coefficients(description, coefficients);
        }
    }

    Catalog(Database database, FileStore files, Access access, Commitments commitments) {
        this.database = database;
        this.files = files;
        this.access = access;
        this.commitments = commitments;
    }

    /** Stores a polynomial and returns true, or returns false if the name already holds the same one. */
    public boolean add(Addition addition) {
        Optional<StoredPolynomial> existing = database.read(sql -> StoredPolynomial.find(sql, addition.name()));
        if (existing.isEmpty() && store(addition)) {
            return true;
        }
        checkSame(addition, existing.orElseGet(() -> named(addition.name())));
        return false;
    }

    /** Returns false if another process took the name meanwhile. */
    private boolean store(Addition addition) {
        Description description = addition.description();

        OptionalLong maxLeak = addition.maxLeak().orElse(addition.privacy().defaultCap(description.d()));
        String id = addition.content().write(database, files);
        boolean stored = database.write(sql -> {
            Coefficients.finish(sql, files, id);
            int inserted = sql.update(
                    """
                    INSERT INTO polynomials (name, id, description, privacy, max_leak, restricted)
                    VALUES (?, ?, ?, ?, ?, 0) ON CONFLICT (name) DO NOTHING""",
                    addition.name(),
                    id,
                    Codec.encode(description).toByteArray(),
                    addition.privacy().toString(),
                    Caps.orNull(maxLeak));
            if (inserted == 0) {
                files.remove(sql, id);
                return false;
            }
            // In the same transaction, so that the polynomial is never open to all, even for a moment.
            StoredPolynomial polynomial = StoredPolynomial.named(sql, addition.name());
            for (Grant grant : addition.grants()) {
                Access.allow(sql, polynomial, grant);
            }
            return true;
        });
        files.sweep();
        return stored;
    }

    /** A cap or a list of verifiers that is not given says nothing, so a script can repeat `add` after a change. */
    private void checkSame(Addition addition, StoredPolynomial existing) {
        String name = existing.name();
        Fix remove = Remedy.REMOVE_FIRST.with(name);
        Fix[] replace = existing.privacy() == addition.privacy()
                        && existing.description().admitsSuccessor(addition.description())
                ? new Fix[] {Remedy.UPDATE.with(name), remove}
                : new Fix[] {remove};
        if (!existing.description().equals(addition.description()) || existing.privacy() != addition.privacy()) {
            throw taken(name, "as " + existing.description() + " at " + existing.privacy() + ".", replace);
        }
        try (var stored = open(existing)) {
            if (!addition.content().areIn(stored)) {
                throw taken(name, "with other coefficients.", replace);
            }
        }
        if (!addition.maxLeak().orElse(existing.maxLeak()).equals(existing.maxLeak())) {
            throw taken(name, "with another leak cap.", Remedy.CHANGE_CAP.with());
        }
        if (!addition.grants().isEmpty() && !Set.copyOf(addition.grants()).equals(access.grants(existing))) {
            throw taken(name, "with other access.", Remedy.CHANGE_ACCESS.with());
        }
    }

    private static Failure taken(String name, String how, Fix... fixes) {
        return new Failure(Reason.NAME_TAKEN, "'" + name + "' already exists, " + how, fixes);
    }

    public StoredPolynomial named(String name) {
        return database.read(sql -> StoredPolynomial.named(sql, name));
    }

    /** The polynomial, if {@code verifier} may use it. */
    StoredPolynomial namedFor(String name, String verifier) {
        return database.read(sql -> {
            StoredPolynomial polynomial = StoredPolynomial.named(sql, name);
            Access.check(sql, polynomial, verifier);
            return polynomial;
        });
    }

    /** The same, if the key is for it, at its level and version. */
    StoredPolynomial agreed(Subject subject) {
        StoredPolynomial polynomial = namedFor(subject.name(), subject.verifier());
        polynomial.checkAgrees(subject);
        return polynomial;
    }

    public List<StoredPolynomial> list() {
        return database.read(sql -> sql.list("SELECT * FROM polynomials ORDER BY name", StoredPolynomial::read));
    }

    /** Up to {@code most} polynomials that {@code verifier} may use, whose names follow {@code after}. */
    List<StoredPolynomial> listFor(String verifier, String after, int most) {
        return database.read(sql -> sql.list(
                "SELECT * FROM polynomials WHERE " + Access.RULE + " <> 'DENIED' AND name > ? ORDER BY name LIMIT ?",
                StoredPolynomial::read,
                verifier,
                after,
                most));
    }

    /** Deletes a polynomial, its access and its commitments. What verifiers have learned under its name remains. */
    public void remove(String name) {
        database.change(sql -> {
            String id = sql
                    .texts("DELETE FROM polynomials WHERE name = ? RETURNING id", Names.check("polynomial", name))
                    .stream()
                    .findFirst()
                    .orElseThrow(() -> StoredPolynomial.unknown(name));
            files.remove(sql, id);
            commitments.end(sql, "polynomial_id = ?", id);
        });
        files.sweep();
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
