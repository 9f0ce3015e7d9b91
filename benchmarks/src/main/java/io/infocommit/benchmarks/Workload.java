package io.infocommit.benchmarks;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.files.DamagedFileException;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.files.StoredFile;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** A polynomial and its masks on the default terms, in mapped files as a prover has them. */
record Workload(Terms terms, Polynomial a, Masks masks, Seeds seeds) {
    static final String VECTOR_API = "--add-modules=jdk.incubator.vector";
    static final String ONE_CORE = "-XX:ActiveProcessorCount=1";

    static Terms terms(Series f, Privacy privacy) {
        return TermsRequest.DEFAULT.choose(new Description(f.field(), f.d(), new CoefficientsEncoding()), privacy);
    }

    static Workload of(Series f, Privacy privacy) {
        Field field = f.field();
        long d = f.d();
        Entropy entropy = Entropy.of(new SplittableRandom(1));
        Terms terms = terms(f, privacy);

        MemorySegment panels =
                stored(Polynomial.bytes(field, d), out -> Polynomial.layOut(field, d, f.coefficients(), out));
        MemorySegment masks = stored(terms.shape().maskBytes(), out -> Masks.draw(terms.shape(), entropy, out));
        return new Workload(
                terms, Polynomial.over(field, d, panels), Masks.over(terms.shape(), masks), Seeds.draw(terms, entropy));
    }

    /** Writes a file as the prover does, and maps it until the benchmark's JVM ends. */
    private static MemorySegment stored(long bytes, Consumer<ByteSink> content) {
        try {
            Path data = Files.createTempDirectory("workload");
            String id = Ids.draw();
            StoredFile.write(data, FileKind.POLYNOMIAL, id, bytes, content);
            try (var file = StoredFile.open(data, FileKind.POLYNOMIAL, id, bytes)) {
                return file.map(Arena.global());
            } finally {
                Path path = FileKind.POLYNOMIAL.path(data, id);
                for (Path made : List.of(path, PrivateFiles.parentOf(path), data)) {
                    Files.delete(made);
                }
            }
        } catch (IOException | DamagedFileException e) {
            throw new IllegalStateException(e);
        }
    }

    /** What the prover sends to the initializer. */
    MemorySegment stream() {
        return stored(RowStream.bytes(masks.shape()), out -> RowStream.write(a, masks, out));
    }

    Answer eval(Element x) {
        return Eval.run(a, masks, List.of(masks.shape().weights(x))).getFirst();
    }
}
