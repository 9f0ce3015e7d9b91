package io.infocommit.internal.initializer;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.protocol.Fingerprint;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.ReplyStream;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Commit and refresh: checks an order, makes keys from the prover's stream, and delivers them or ends the commitment. */
public final class KeyIssuer {
    private static final Logger LOG = LoggerFactory.getLogger(KeyIssuer.class);

    private final Pins pins;
    private final boolean pinnedOnly;
    private final Seals seals;
    private final MemoryLimiter memory;

    /**
     * What goes before the keys.
     *
     * @param points the stock, or 0 for one pad and no seal
     *
     */
    public record Header(String commitmentId, Pin pin, int points, Optional<Vector> seal, Standing standing) {}

    public KeyIssuer(Initializer settings, Pins pins) {
        this.pins = pins;
        pinnedOnly = settings.pinnedOnly();
        seals = new Seals(pins);
        memory = new MemoryLimiter(settings.keyMemory());
    }

    /** The prover is called only once the pin, and for a refresh the seal, are found good. */
    public void issue(KeyOrder order, ProverSource prover, ProgressListener progress, ReplyStream<Header> reply) {
        var policy = new PinPolicy(pins, pinnedOnly, order);
        order.refreshed()
                .ifPresent(refreshed -> seals.check(
                        order, refreshed, policy.own().map(Version::id).orElse("")));
        memory.holding(order.stock(), () -> {
            Fingerprint.Sum fingerprint = order.refreshed().isEmpty() ? policy.start() : null;
            String id = "";
            try (var stream = prover.open(order)) {
                id = commitmentId(order, stream);
                checkStock(order, stream);
                List<byte[]> keys = readKeys(order, stream, progress, fingerprint);
                // The pin is durable, and still this name's, before any of the key leaves.
                Version pinned = fingerprint == null ? policy.own().orElseThrow() : policy.match(fingerprint.finish());
                Pin pin = policy.confirm(pinned);
                Optional<Vector> seal = order.points() == 0 ? Optional.empty() : seal(order, id, pin);
                ByteSink out = reply.open(
                        new Header(id, pin, order.points(), seal, pins.standing(order.name(), pin.id())),
                        (long) keys.size() * keys.getFirst().length);
                keys.forEach(key -> out.write(MemorySegment.ofArray(key)));
                LOG.info(
                        "{} {} for verifier '{}': {} pin {}",
                        fingerprint == null ? "Refreshed" : "Committed",
                        order.name(),
                        order.verifier(),
                        pin.kind(),
                        pin.id());
            } catch (RuntimeException | Error e) {
                abandon(prover, order, id, e);
                throw e;
            }
        });
    }

    /** A prover of release 1.0.0 names no stock, and cannot refresh at all. */
    private static void checkStock(KeyOrder order, ProverSource.Stream stream) {
        if (stream.stock() != order.points()) {
            throw stream.stock() == 0 && order.refreshed().isEmpty()
                    ? new Failure(
                            Reason.OLDER_RELEASE,
                            "The prover is of release 1.0.0, which this initializer does not work with.",
                            Remedy.UPGRADE_SERVERS.with())
                    : stream.malformed("another stock than was asked for");
        }
    }

    private static String commitmentId(KeyOrder order, ProverSource.Stream stream) {
        try {
            return order.terms().privacy().isMasked() ? Ids.check("commitment", stream.commitmentId()) : "";
        } catch (BadInputException _) {
            throw stream.malformed("a bad commitment id");
        }
    }

    /**
     * With a {@code fingerprint} to feed, the stream begins with f and the first pad. All else is differences of pads. The
     * key of a pad alone never leaves, since subtracting it from a key would give Λ·A.
     */
    private static List<byte[]> readKeys(
            KeyOrder order,
            ProverSource.Stream stream,
            ProgressListener progress,
            Fingerprint.@Nullable Sum fingerprint) {
        Shape shape = order.terms().shape();
        ByteSource bytes = progress.watch(stream.bytes(), order.bytes());
        var keys = new ArrayList<byte[]>();
        try {
            if (fingerprint != null) {
                keys.add(VerificationKey.commit(order.seeds(), fingerprint.reading(shape, bytes))
                        .encode());
            }
            while (keys.size() < order.stock().pads()) {
                keys.add(VerificationKey.ofDifference(shape, order.seeds(), bytes));
            }
        } catch (BadInputException _) {
            throw stream.malformed("a number that is not below q");
        }
        stream.expectEnd();
        return keys;
    }

    /** A key is good without a seal, and only its next renewal is a full commitment. So a full disk here costs no key. */
    private Optional<Vector> seal(KeyOrder order, String commitmentId, Pin pin) {
        try {
            return Optional.of(seals.issue(order, commitmentId, pin.id()));
        } catch (Failure e) {
            if (e.reason() != Reason.STORAGE_FAILED) {
                throw e;
            }
            LOG.warn("A key for {} has no seal, so it cannot be refreshed: {}", order.name(), e.getMessage());
            return Optional.empty();
        }
    }

    /** If this fails too, the prover's own limits end the commitment in time. */
    private static void abandon(ProverSource prover, KeyOrder order, String commitmentId, Throwable why) {
        try {
            if (!commitmentId.isEmpty()) {
                prover.abandon(order.verifier(), commitmentId);
            }
        } catch (Failure also) {
            why.addSuppressed(also);
        }
    }
}
