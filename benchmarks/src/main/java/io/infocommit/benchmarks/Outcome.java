package io.infocommit.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;

/** One line of the table: our time, a peer's, and the ratio beside its target. */
record Outcome(String work, Side ours, Side peer, Target target) {
    static final String HEADING = """
            | work | Info-Commit | beside | ratio | target | met |
            | --- | --- | --- | --- | --- | --- |""";

    /** A time, and words on what took it and with how many threads. */
    record Side(double seconds, String what) {
        @Override
        public String toString() {
            return time(seconds) + ", " + what;
        }
    }

    /** A bound on our time divided by the peer's. It is infinite where there is no target. */
    record Target(double most) {
        static final Target NONE = new Target(Double.POSITIVE_INFINITY);

        static Target faster(double times) {
            return new Target(1 / times);
        }

        static Target within(double times) {
            return new Target(times);
        }
    }

    /** Stops the run if a side's values are not the expected ones. */
    static void agree(String side, Object expected, Object found) {
        if (!expected.equals(found)) {
            throw new IllegalStateException(side + " disagrees on the values.");
        }
    }

    static String time(double seconds) {
        if (seconds >= 1) {
            return digits(seconds) + " s";
        }
        return seconds >= 1e-3 ? digits(seconds * 1e3) + " ms" : digits(seconds * 1e6) + " µs";
    }

    /** Three significant digits. */
    static String digits(double number) {
        return new BigDecimal(number)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static String ratio(double oursByPeers) {
        return oursByPeers <= 1 ? digits(1 / oursByPeers) + "× as fast" : digits(oursByPeers) + "× as long";
    }

    @Override
    public String toString() {
        double ratio = ours.seconds() / peer.seconds();
        String verdict = target.equals(Target.NONE)
                ? "|"
                : ratio(target.most()) + " | " + (ratio <= target.most() ? "yes" : "**no**");
        return "| %s | %s | %s | %s | %s |".formatted(work, ours, peer, ratio(ratio), verdict);
    }
}
