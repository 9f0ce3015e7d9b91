package io.infocommit.internal.initializer;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.keys.SealMatrix;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Database;
import java.util.List;
import java.util.stream.Stream;

/**
 * The matrices by which a refresh shows that it has the seeds of the commitment that it names. With other seeds it would
 * reveal more of f, so this class is part of the proof of {@code exact}.
 */
final class Seals {
    /** For each verifier and polynomial. A commitment whose seal has gone is renewed in full. */
    static final int MOST = 64;

    private static final String OWNER = "prover = ? AND polynomial = ? AND verifier = ?";

    private final Database database;
    private final Entropy entropy;

    Seals(Pins pins) {
        database = pins.database();
        entropy = pins.entropy();
    }

    /** Refuses a refresh unless its parties, commitment, terms, pin and seeds are all those of a seal. */
    void check(KeyOrder order, KeyOrder.Refreshed refreshed, String pinId) {

        Pins.Name name = order.name();
        boolean sealed;
        try {
            sealed = database.read(sql -> sql.first(
                            "SELECT terms, matrix FROM seals WHERE " + OWNER + " AND commitment_id = ? AND pin_id = ?",
                            row -> Codec.storedTerms(row.getBytes(1)).equals(order.terms())
                                    && SealMatrix.decode(order.terms(), row.getBytes(2))
                                            .accepts(order.seeds(), refreshed.seal()),
                            name.prover(),
                            name.polynomial(),
                            order.verifier(),
                            refreshed.commitmentId(),
                            pinId))
                    .orElse(false);
        } catch (BadInputException _) {
            // A damaged row is as good as none.
            sealed = false;
        }
        if (!sealed) {
            throw new Failure(
                    Reason.REFRESH_REFUSED,
                    "The initializer has no seal for these seeds and this commitment to " + name + ".",
                    Remedy.COMMIT.with(name.polynomial()));
        }
    }

    /** Draws a new commitment's W, stores it durably, and returns the seal. */
    Vector issue(KeyOrder order, String commitmentId, String pinId) {
        SealMatrix w = SealMatrix.draw(order.terms(), entropy);
        String prover = order.name().prover();
        String polynomial = order.name().polynomial();
        String verifier = order.verifier();
        String parentId =
                order.refreshed().map(KeyOrder.Refreshed::commitmentId).orElse("");
        database.change(sql -> {
            record Kept(String id, String parentId, long serial) {}
            List<Kept> newestFirst = sql.list(
                    "SELECT commitment_id, parent_id, serial FROM seals WHERE " + OWNER
                            + " ORDER BY commitment_id = ? DESC, serial DESC",
                    row -> new Kept(row.getString(1), row.getString(2), row.getLong(3)),
                    prover,
                    polynomial,
                    verifier,
                    parentId);
            // Whoever refreshes a commitment has moved on from the one before it. And a prover may give an id twice.
            Stream<String> unwanted = Stream.of(
                            newestFirst.stream()
                                    .filter(kept -> kept.id().equals(parentId))
                                    .map(Kept::parentId),
                            newestFirst.stream().skip(MOST - 1).map(Kept::id),
                            Stream.of(commitmentId))
                    .flatMap(ids -> ids);
            sql.updateEach(
                    "DELETE FROM seals WHERE " + OWNER + " AND commitment_id = ?",
                    unwanted.map(id -> List.of(prover, polynomial, verifier, id))
                            .toList());
            int inserted = sql.update(
                    """
                    INSERT INTO seals (prover, polynomial, verifier, commitment_id, pin_id, terms, matrix, parent_id, serial)
                    SELECT prover, polynomial, ?, ?, id, ?, ?, ?, ? FROM versions
                    WHERE id = ? AND retired = 0 AND withdrawn_at IS NULL""",
                    verifier,
                    commitmentId,
                    Codec.encode(order.terms()).toByteArray(),
                    w.encode(),
                    parentId,
                    newestFirst.stream().mapToLong(Kept::serial).max().orElse(0) + 1,
                    pinId);
            if (inserted == 0) {
                throw Pins.raced(order.name());
            }
        });
        return w.seal(order.seeds());
    }
}
