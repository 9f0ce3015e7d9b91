package io.infocommit.internal.cli.demo;

import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells what passes between the parties, on standard error. Every size comes from the terms of the real key. */
final class Narrator {
    private final Report report;
    private int step;

    Narrator(Report report) {
        this.report = report;
    }

    void step(String title) {
        if (step > 0) {
            report.say("");
        }
        step++;
        report.say(step + ". " + title);
    }

    void detail(String line) {
        report.say("   " + line);
    }

    void party(Sandbox.Child child) {
        detail(String.format(
                "%-11s  process %d, at %s; kernel: %s",
                child.endpoint().identity().name(),
                child.pid(),
                child.endpoint().address(),
                child.kernel()));
    }

    void commitment(Stock stock) {
        Terms terms = stock.terms();
        Shape shape = terms.shape();
        long width = shape.field().bytes();
        long c = terms.c();
        long r = (long) stock.pads() * shape.k() * shape.k();
        boolean masked = terms.privacy().isMasked();
        call("verifier", "prover", "DescribePolynomial: " + terms.description() + ", at " + terms.privacy());
        if (terms.description().partCount() > 1) {
            detail("Then with each initializer in turn, under other seeds and other masks:");
        }
        call("verifier", "initializer", "Commit: the terms, and " + size("seeds", c + shape.thetas(terms.c()), width));
        call(
                "prover",
                "initializer",
                "OpenCommitment: " + size(terms.description().partCount() > 1 ? "its own part" : "f", shape.d(), width)
                        + (r > 0 ? ", " + size("R", r, width) : "")
                        + (masked ? ", " + size("B", stock.maskBytes() / width - r, width) : ""));
        call(
                "initializer",
                "verifier",
                "the key: " + size("Γ", stock.pads() * c * shape.cols(), width)
                        + (masked ? ", " + size("Ω", stock.pads() * c * shape.rows(), width) : ""));
    }

    void query(Terms terms) {
        Shape shape = terms.shape();
        long width = shape.field().bytes();
        boolean masked = terms.privacy().isMasked();
        call("verifier", "prover", "Evaluate: the points");
        call(
                "prover",
                "verifier",
                "for each, " + size("v", shape.rows(), width) + (masked ? ", " + size("u", shape.uSize(), width) : ""));
        if (terms.description().partCount() > 1) {
            detail(
                    "That comes for each part. The verifier checks each with its own key, and then that the three values lie on a line:");
            return;
        }
        detail(
                masked
                        ? "The verifier checks Γ·x = Λ·v and yᵀ·Ω = u·Θᵀ. Then f(x) = yᵀ·v − u·x:"
                        : "The verifier checks Γ·x = Λ·v. Then f(x) = yᵀ·v:");
    }

    /** One part is uniform, so it may be shown even of the user's own data. */
    void part(String initializer, Vector start) {
        detail("It draws a random P. Initializer i gets only f + i·P, which is random too. That of " + initializer
                + " begins:");
        detail(IntStream.range(0, start.size())
                .mapToObj(i -> start.get(i).toString())
                .collect(Collectors.joining(", ")));
    }

    private void call(String from, String to, String what) {
        detail(String.format("%-11s → %-11s  %s", from, to, what));
    }

    private static String size(String what, long elements, long width) {
        return what + " (" + Report.count(elements * width, "byte") + ")";
    }
}
