package io.infocommit.internal.prover.replies;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Panels;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.files.DamagedFileException;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.prover.files.Mappings;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * The file of a polynomial, whether the operator added it or a verifier uploaded it. It holds f's matrix and, if f is split, P's.
 *
 * @param damaged gives the failure to throw where the file is damaged or gone
 */
public record CoefficientFile(
        FileStore files, String id, Description description, Function<DamagedFileException, Failure> damaged) {
    public Mappings.Reader map() {
        return files.read(FileKind.POLYNOMIAL, id, bodyBytes(), damaged);
    }

    /**
     * Sends all of a mapped f, or one {@code part} of it, with {@code masks}, and fails before the stream's end if its file is damaged.
     *
     * <p>The check keeps just ahead of the stream. So a file larger than the memory is read from the disk once, and it is
     * the check that meets a bad sector, and not the mapping.
     */
    public static void sendChecked(Mappings.Reader a, int part, Masks masks, ByteSink out) {
        Shape shape = masks.shape();
        List<Polynomial> matrices = matrices(shape, a);
        // A part is read from both halves of the file at once.
        long lead = matrices.size() == 1
                ? Polynomial.panelBytes(shape.field(), shape.d())
                : a.body().byteSize();
        a.recheckTo(lead);
        var sent = new AtomicLong();
        ByteSink checked = bytes -> {
            long before = sent.getAndAdd(bytes.byteSize());
            a.recheckTo(sent.get() + lead);
            out.write(bytes);
            // Sending a chunk may have waited long for its reader.
            if (sent.get() / WireLimits.CHUNK_BYTES > before / WireLimits.CHUNK_BYTES) {
                a.checkSize();
            }
        };
        if (matrices.size() == 1) {
            RowStream.write(matrices.getFirst(), masks, checked);
        } else {
            RowStream.writePart(part, matrices.getFirst(), matrices.getLast(), masks, checked);
        }
        a.checkSize();
        a.recheckTo(Long.MAX_VALUE);
    }

    /** The first few coefficients of a part. */
    public Vector startOfPart(int part) {
        var start = MemorySegment.ofArray(
                new byte
                        [(int) Math.min(description.d(), 3)
                                * description.field().bytes()]);
        try (var a = map();
                var arena = Arena.ofConfined()) {
            List<Polynomial> both = matrices(Shape.unmasked(description.field(), description.d()), a);
            Parts.part(
                            part,
                            description.field(),
                            both.get(0).coefficients(arena),
                            both.get(1).coefficients(arena))
                    .read(start);
        }
        return Vector.decode(description.field(), start);
    }

    /** f, and P if there is one. */
    static List<Polynomial> matrices(Shape shape, Mappings.Reader a) {
        long each = Polynomial.bytes(shape.field(), shape.d());
        return LongStream.range(0, a.body().byteSize() / each)
                .mapToObj(
                        i -> Polynomial.over(shape.field(), shape.d(), a.body().asSlice(i * each, each)))
                .toList();
    }

    /** Sends the coefficients of some rows, one row at a time and damaged or not, to a reader who checks each. */
    public void sendRows(int first, int count, ByteSink out) {
        Shape shape = Shape.unmasked(description.field(), description.d());
        long rowBytes = (long) shape.s() * shape.field().bytes();
        int height = (int) (panelBytes() / rowBytes);
        try (var body = files.openUnchecked(FileKind.POLYNOMIAL, id, bodyBytes());
                var arena = Arena.ofConfined()) {
            MemorySegment panel = arena.allocate(panelBytes());
            MemorySegment row = arena.allocate(rowBytes);
            for (int top = first - first % height; top < first + count; top += height) {
                body.readUnchecked(top * rowBytes, panel);
                try (var scratch = Arena.ofConfined()) {
                    ByteSource elements =
                            new Panels(shape.field(), (long) height * shape.s(), shape.s(), panel).elements(scratch);
                    for (int i = top; i < Math.min(top + height, first + count); i++) {
                        elements.read(row);
                        if (i >= first) {
                            out.write(row.asSlice(
                                    0,
                                    (long) shape.coefficientsInRow(i)
                                            * shape.field().bytes()));
                        }
                    }
                }
            }
        } catch (DamagedFileException e) {
            throw damaged.apply(e);
        }
    }

    /** The memory that {@link #sendRows} holds: a panel, its transpose, and a row. */
    public long heldBytes() {
        return 3 * panelBytes();
    }

    /** What the checksums find wrong, if anything. */
    public Optional<Failure> check() {
        try (var file = files.open(FileKind.POLYNOMIAL, id, bodyBytes())) {
            file.check(0, bodyBytes(), _ -> {});
            return Optional.empty();
        } catch (DamagedFileException e) {
            return Optional.of(damaged.apply(e));
        }
    }

    private long panelBytes() {
        return Polynomial.panelBytes(description.field(), description.d());
    }

    private long bodyBytes() {
        return bodyBytes(description);
    }

    public static long bodyBytes(Description description) {
        return (description.split().isPresent() ? 2 : 1) * Polynomial.bytes(description.field(), description.d());
    }
}
