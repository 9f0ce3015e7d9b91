package io.infocommit.internal.prover;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.prover.files.Mappings;
import io.infocommit.internal.prover.replies.CoefficientFile;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * A polynomial on its way into the prover's files.
 *
 * @param passes gives a fresh pass over the coefficients each time: those of f and, if it is split, then those of P
 * @param reading how their file was read, which is kept for the next version
 */
public record Coefficients(Description description, Supplier<ByteSource> passes, Optional<String> reading) {
    private static final class Differs extends RuntimeException {}

    /** Writes a file, and returns its id. {@link #finish} makes it count, and after a crash housekeeping deletes it. */
    String write(Database database, FileStore files) {
        long length = CoefficientFile.bodyBytes(description);
        files.tidy();
        files.sweep();
        files.checkRoom(length);
        String id = database.write(sql -> files.begin(sql, FileKind.POLYNOMIAL));
        files.write(FileKind.POLYNOMIAL, id, length, this::layOut);
        return id;
    }

    /** Keeps {@link #reading} with the stored polynomial that has these coefficients. */
    void keepReading(Sql sql, String id) throws SQLException {
        if (reading.isPresent()) {
            sql.update("UPDATE polynomials SET reading = ? WHERE id = ?", reading.get(), id);
        }
    }

    static void finish(Sql sql, FileStore files, String id) throws SQLException {
        if (!files.finish(sql, FileKind.POLYNOMIAL, id)) {
            throw new Failure(
                    Reason.STORAGE_FAILED,
                    "The write made no progress for 10 minutes, so it was abandoned. Try again.");
        }
    }

    /** Whether a stored polynomial of this description, or a split of it, has these coefficients. It stops at the first that differs. */
    boolean areIn(Mappings.Reader stored) {
        var position = new AtomicLong();
        try {
            layOut(bytes -> {
                if (stored.body()
                                .asSlice(position.getAndAdd(bytes.byteSize()), bytes.byteSize())
                                .mismatch(bytes)
                        >= 0) {
                    throw new Differs();
                }
            });
            return true;
        } catch (Differs _) {
            return false;
        }
    }

    private void layOut(ByteSink out) {
        ByteSource coefficients = passes.get();
        Polynomial.layOut(description.field(), description.d(), coefficients, out);
        if (description.split().isPresent()) {
            Polynomial.layOut(description.field(), description.d(), coefficients, out);
        }
    }
}
