package io.infocommit.benchmarks;

import io.infocommit.internal.field.Kernels;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Privacy;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A·x on one thread, by each kernel. That is Eval at {@code none}, where there are no masks. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init")
public class KernelBenchmark {
    @Param({"goldilocks:24", "babybear:24", "bls12-381:20"})
    public String size;

    private Workload workload;

    @Setup
    public void layOut() {
        workload = Workload.of(Series.parse(size), Privacy.NONE);
    }

    @Benchmark
    @Fork(
            value = 1,
            jvmArgsAppend = {Workload.ONE_CORE, Workload.VECTOR_API})
    public List<Answer> vector() {
        return evalOn("vector");
    }

    @Benchmark
    @Fork(value = 1, jvmArgsAppend = Workload.ONE_CORE)
    public List<Answer> scalar() {
        return evalOn("scalar");
    }

    private List<Answer> evalOn(String kernel) {
        if (!Kernels.describe().startsWith(kernel)) {
            throw new IllegalStateException("This JVM's kernel is " + Kernels.describe() + ", not " + kernel + ".");
        }
        return workload.eval(1);
    }
}
