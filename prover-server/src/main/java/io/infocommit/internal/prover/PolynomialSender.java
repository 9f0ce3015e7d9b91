package io.infocommit.internal.prover;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.files.DamagedFileException;
import io.infocommit.internal.prover.files.Mappings;
import io.infocommit.internal.remedy.Remedy;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;

/** Sends all of f. It checks the file again on the way, and fails before the stream's end if that is damaged. */
final class PolynomialSender {
    private PolynomialSender() {}

    static void checkFetchable(StoredPolynomial polynomial) {
        if (polynomial.privacy().isMasked()
                || polynomial.description().fileLength().isEmpty()) {
            throw new Failure(
                    Reason.NOT_PERMITTED,
                    "Only an archive at the level none can be fetched.",
                    Remedy.ADD_AS_ARCHIVE.with());
        }
    }

    static void fetch(Catalog catalog, StoredPolynomial polynomial, Shape shape, LongFunction<ByteSink> reply) {
        checkFetchable(polynomial);
        try (var a = catalog.open(polynomial)) {
            stream(polynomial, a, Masks.none(shape), reply.apply(RowStream.bytes(shape)));
        }
    }

    /**
     * The check keeps just ahead of the stream. So a file larger than the memory is read from the disk once, and it is
     * the check that meets a bad sector, and not the mapping.
     */
    static void stream(StoredPolynomial polynomial, Mappings.Reader a, Masks masks, ByteSink out) {
        Description description = polynomial.description();
        long lead = Polynomial.panelBytes(description.field(), description.d());
        try {
            a.recheckTo(lead);
        } catch (DamagedFileException e) {
            throw polynomial.damaged(e);
        }
        var sent = new AtomicLong();
        RowStream.write(Polynomial.over(description.field(), description.d(), a.body()), masks, bytes -> {
            long before = sent.getAndAdd(bytes.byteSize());
            try {
                a.recheckTo(sent.get() + lead);
                out.write(bytes);
                // Sending a chunk may have waited long for its reader.
                if (sent.get() / WireLimits.CHUNK_BYTES > before / WireLimits.CHUNK_BYTES) {
                    a.checkSize();
                }
            } catch (DamagedFileException e) {
                throw polynomial.damaged(e);
            }
        });
        try {
            a.checkSize();
            a.recheckTo(Long.MAX_VALUE);
        } catch (DamagedFileException e) {
            throw polynomial.damaged(e);
        }
    }
}
