package io.infocommit.internal.prover;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.prover.files.DamagedFileException;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.server.store.Backup;
import io.infocommit.internal.server.store.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/**
 * Writes a folder that a prover can serve from. It has every table but the commitments and their positions, because a copy
 * would forget their later answers. A dealing is left out, so that no copy of a secret outlives it. A damaged polynomial is left out and reported, after all the rest is safe.
 */
final class ProverBackup {
    /** A table that refers to one of these belongs here too, or its rows fail their foreign key in the copy. */
    private static final Set<String> LEFT_OUT =
            Set.of("commitments", "positions", "damaged_files", "changes", "origin");

    private ProverBackup() {}

    static void write(Database database, FileStore files, Path folder, ProgressListener listener) throws IOException {
        try (var backup = Backup.begin(database, folder, LEFT_OUT)) {
            List<StoredPolynomial> polynomials =
                    backup.copy().read(sql -> sql.list("SELECT * FROM polynomials", StoredPolynomial::read));
            long total =
                    polynomials.stream().mapToLong(StoredPolynomial::fileBytes).sum();
            var done = new AtomicLong();
            var damage = new ArrayList<Failure>();
            for (StoredPolynomial polynomial : polynomials) {
                if (polynomial.description().dealing().isPresent()) {
                    backup.copy().change(sql -> Removed.remove(sql, polynomial));
                    continue;
                }
                Path target = FileKind.POLYNOMIAL.path(backup.draft(), polynomial.id());
                try (var original = files.open(FileKind.POLYNOMIAL, polynomial.id(), polynomial.fileBytes())) {
                    original.copyTo(target, bytes -> listener.update(done.addAndGet(bytes), total));
                } catch (DamagedFileException e) {
                    Files.deleteIfExists(target);
                    if (files.isReady(polynomial.id())) {
                        damage.add(polynomial.damaged(e));
                    }
                    // Its access and caps stay, for when it is added again.
                    backup.copy().change(sql -> Removed.remove(sql, polynomial));
                }
            }
            backup.copy().change(sql -> sql.update("DELETE FROM files WHERE id NOT IN (SELECT id FROM polynomials)"));
            backup.finish();
            if (!damage.isEmpty()) {
                throw new Failure(
                        Reason.POLYNOMIAL_DAMAGED,
                        damage.stream()
                                .map(Failure::getMessage)
                                .collect(Collectors.joining(" ", "The backup has all but what is damaged: ", "")),
                        null,
                        damage.getFirst().fixes());
            }
        }
    }
}
