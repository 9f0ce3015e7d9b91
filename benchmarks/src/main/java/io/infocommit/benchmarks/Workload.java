package io.infocommit.benchmarks;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Commit;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Seeds;
import io.infocommit.internal.protocol.Terms;
import io.infocommit.internal.protocol.TermsRequest;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A polynomial and its masks on the default terms, in mapped files as a prover has them. */
record Workload(Terms terms, Polynomial a, Masks masks, Seeds seeds, List<Element> points) {
    static final String VECTOR_API = "--add-modules=jdk.incubator.vector";
    static final String ONE_CORE = "-XX:ActiveProcessorCount=1";
    static final int BATCH = 64;

    static Terms terms(Series f, Privacy privacy) {
        return TermsRequest.DEFAULT.choose(new Description(f.field(), f.d(), new Encoding.Coefficients()), privacy);
    }

    static Workload of(Series f, Privacy privacy) {
        Field field = f.field();
        long d = f.d();
        Entropy entropy = Entropy.of(new SplittableRandom(1));
        Terms terms = terms(f, privacy);

        MemorySegment panels = allocate(Polynomial.bytes(field, d));
        Polynomial.layOut(field, d, f.coefficients(), ByteSink.into(panels));
        MemorySegment masks = allocate(terms.shape().maskBytes());
        Masks.draw(terms.shape(), entropy, ByteSink.into(masks));
        List<Element> points =
                Stream.generate(() -> terms.auditPoint(entropy)).limit(BATCH).toList();
        return new Workload(
                terms,
                Polynomial.over(field, d, panels),
                Masks.over(terms.shape(), masks),
                Seeds.draw(terms, entropy),
                points);
    }

    /** A shared arena, as a server has, which lasts until the benchmark's JVM ends. */
    @SuppressWarnings("MustBeClosedChecker")
    static MemorySegment allocate(long bytes) {
        try (var file = FileChannel.open(Files.createTempFile("workload", null), READ, WRITE, DELETE_ON_CLOSE)) {
            return file.map(FileChannel.MapMode.READ_WRITE, 0, bytes, Arena.ofShared());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** What the prover sends to the initializer. */
    MemorySegment stream() {
        MemorySegment stream = allocate(Commit.streamBytes(masks.shape()));
        Commit.send(a, masks, ByteSink.into(stream));
        return stream;
    }

    List<Answer> eval(int count) {
        return Eval.run(a, masks, points.subList(0, count));
    }
}
