package io.infocommit.benchmarks;

import java.util.ArrayList;
import java.util.List;

/** Times work by the wall clock. Every repeated measurement is reported by its median. */
final class Clock {
    interface Work {
        void run() throws Exception;
    }

    private Clock() {}

    static double seconds(Work work) throws Exception {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    static double median(int rounds, Work work) throws Exception {
        List<Double> times = new ArrayList<>();
        for (int i = 0; i < rounds; i++) {
            times.add(seconds(work));
        }
        return median(times);
    }

    static double median(List<Double> times) {
        return times.stream().sorted().toList().get(times.size() / 2);
    }

    /** Repeats the work for so long, and at least once, so that the compiler has done its part. */
    static void warmUp(double seconds, Work work) throws Exception {
        for (double spent = 0; spent < seconds; ) {
            spent += seconds(work);
        }
    }
}
