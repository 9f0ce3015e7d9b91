package io.infocommit.internal.prover;

import io.infocommit.internal.prover.files.Mappings;
import io.infocommit.internal.server.store.Database;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The files that failed their last check. The records are in the database, so that what one process finds reaches every
 * server. A record goes when its file passes a whole check, or is deleted.
 */
public final class DamageRecords {
    private static final Logger LOG = LoggerFactory.getLogger(DamageRecords.class);

    private final Database database;
    private final Mappings mappings;

    /** The records that this server has logged, and whose files it has distrusted. */
    private List<Damage> seen = List.of();

    DamageRecords(Database database, Mappings mappings) {
        this.database = database;
        this.mappings = mappings;
    }

    public List<Damage> list() {
        return database.read(sql -> sql.list(
                """
                SELECT damaged_files.id, name, verifier, problem FROM damaged_files
                LEFT JOIN commitments ON commitments.id = damaged_files.id
                JOIN polynomials ON polynomials.id = COALESCE(polynomial_id, damaged_files.id)
                ORDER BY name, damaged_files.id""",
                row -> new Damage(
                        row.getString(1), row.getString(2), Optional.ofNullable(row.getString(3)), row.getString(4))));
    }

    /** Records what is wrong with some files, and that others are sound. Both are by id. */
    public void save(Map<String, String> problems, Set<String> sound) {
        if (problems.isEmpty() && sound.isEmpty()) {
            return;
        }
        database.change(sql -> {
            for (var problem : problems.entrySet()) {
                sql.update("""
                        INSERT INTO damaged_files (id, problem) SELECT id, ? FROM files WHERE id = ? AND state = 'ready'
                        ON CONFLICT (id) DO UPDATE SET problem = excluded.problem""", problem.getValue(), problem.getKey());
            }
            for (String id : sound) {
                sql.update("DELETE FROM damaged_files WHERE id = ?", id);
            }
        });
    }

    /**
     * A server's chore. It logs each new record, and stops answering from that file until it has passed a whole check.
     * And it records what the server's own readers have found.
     */
    synchronized void tidy() {
        var problems = new HashMap<>(mappings.takeProblems());
        seen.forEach(damage -> problems.remove(damage.fileId()));
        save(problems, seen.stream().map(Damage::fileId).filter(mappings::has).collect(Collectors.toSet()));
        List<Damage> recorded = list();
        for (Damage damage : recorded) {
            if (!seen.contains(damage)) {
                mappings.drop(damage.fileId());
                LOG.error("{}", damage.failure().getMessage());
            }
        }
        if (recorded.isEmpty() && !seen.isEmpty()) {
            LOG.info("No file is known to be damaged any more.");
        }
        seen = recorded;
    }
}
