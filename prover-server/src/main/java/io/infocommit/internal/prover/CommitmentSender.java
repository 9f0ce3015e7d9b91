package io.infocommit.internal.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.prover.files.Mappings;
import io.infocommit.internal.prover.replies.CoefficientFile;
import io.infocommit.internal.prover.replies.Pads;
import io.infocommit.internal.server.ReplyStream;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The prover's half of Commit and of a refresh: draws a new commitment's pads, stores them, and sends them, once. */
public final class CommitmentSender {
    private static final Logger LOG = LoggerFactory.getLogger(CommitmentSender.class);

    private final ProverState state;

    public CommitmentSender(ProverState state) {
        this.state = state;
    }

    /** Sends f, or the part that the terms name, with the first pad, and then each further pad's difference from it. The header is the commitment's id. */
    public void commit(Subject subject, Stock stock, ReplyStream<String> reply) {
        StoredPolynomial polynomial = state.catalog().agreed(subject.whole());
        String verifier = subject.verifier();
        Shape shape = stock.terms().shape();
        int part = stock.terms().description().part();
        try (var a = state.catalog().open(polynomial)) {
            if (shape.privacy().isMasked()) {
                withNewPads(polynomial, verifier, stock, "", reply, (id, pads) -> {
                    ByteSink out = reply.open(id, stock.commitmentBytes());
                    CoefficientFile.sendChecked(a, part, pads.get(0), out);
                    IntStream.range(1, stock.pads()).forEach(i -> pads.get(i).writeMinus(pads.get(0), out));
                });
            } else {
                CoefficientFile.sendChecked(a, part, Masks.none(shape), reply.open("", stock.commitmentBytes()));
            }
        }
        log("Committed", polynomial, verifier, stock);
    }

    /** Sends each new pad's difference from the first pad of a live commitment, spent or not, which goes on. */
    public void refresh(Subject subject, Stock stock, String refreshedId, ReplyStream<String> reply) {
        StoredPolynomial polynomial = state.catalog().agreed(subject.whole());
        String verifier = subject.verifier();
        if (!polynomial.privacy().hasBudget()) {
            throw new BadInputException("Only the exact level has a refresh, and '" + subject.name() + "' is at "
                    + polynomial.privacy() + ".");
        }
        try (var old = state.commitments().open(polynomial, verifier, refreshedId, stock.terms())) {
            // Damage in the old pad would spoil the key of every new one, and it may have been mapped long ago.
            old.file().recheckTo(stock.terms().shape().maskBytes());
            withNewPads(polynomial, verifier, stock, refreshedId, reply, (id, pads) -> {
                ByteSink out = reply.open(id, stock.maskBytes());
                IntStream.range(0, stock.pads()).forEach(i -> pads.get(i).writeMinus(old.get(0), out));
            });
        }
        log("Refreshed", polynomial, verifier, stock);
    }

    private static void log(String what, StoredPolynomial polynomial, String verifier, Stock stock) {
        LOG.info(
                "{} '{}' for verifier '{}': privacy {}, c {}, budget {}",
                what,
                polynomial.name(),
                verifier,
                polynomial.privacy(),
                stock.terms().c(),
                stock.points());
    }

    /** Makes a commitment, and gives {@code sender} its id and pads once they are durable. If anything fails, it ends. */
    private void withNewPads(
            StoredPolynomial polynomial,
            String verifier,
            Stock stock,
            String refreshedId,
            ReplyStream<?> reply,
            BiConsumer<String, Pads> sender) {
        state.limits().check(stock);
        state.files().checkRoom(stock.maskBytes());
        String id = state.ledger().open(polynomial, verifier, stock, refreshedId);
        try (var pads = new Pads(stock, draw(id, stock, reply))) {
            sender.accept(id, pads);
        } catch (RuntimeException | Error e) {
            try {
                state.commitments().release(verifier, id);
            } catch (Failure also) {
                e.addSuppressed(also);
            }
            throw e;
        }
    }

    private Mappings.Reader draw(String id, Stock stock, ReplyStream<?> reply) {
        FileStore files = state.files();
        files.sweepSome();
        files.write(FileKind.MASKS, id, stock.maskBytes(), out -> {
            for (int i = 0; i < stock.pads(); i++) {
                Masks.draw(stock.terms().shape(), state.entropy(), bytes -> {
                    reply.checkAlive();
                    out.write(bytes);
                });
            }
        });
        if (!state.database().write(sql -> files.finish(sql, FileKind.MASKS, id))) {
            throw new Failure(
                    Reason.BUSY,
                    "The commitment ended while it was being made: it was revoked, the polynomial was updated, or newer"
                            + " ones passed the limit on commitments for one verifier. Try again.");
        }
        return files.read(
                FileKind.MASKS,
                id,
                stock.maskBytes(),
                e -> new Failure(
                        Reason.STORAGE_FAILED, "New masks did not read back: " + e.getMessage() + ". Try again.", e));
    }
}
