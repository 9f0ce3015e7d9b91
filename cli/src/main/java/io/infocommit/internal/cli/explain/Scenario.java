package io.infocommit.internal.cli.explain;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.study.HonestProver;
import io.infocommit.internal.protocol.terms.Terms;

/**
 * What every section of the explanation shares: the terms, a prover, and the point.
 *
 * @param uniformKeys whether Λ and Θ are uniform matrices, as in §III-A and §III-B, and not grown from seeds
 * @param question X as the verifier would send it, which for a table is an index
 */
record Scenario(Terms terms, boolean uniformKeys, HonestProver prover, Element question, Entropy entropy) {
    Shape shape() {
        return prover.shape();
    }

    Element x() {
        return terms.description().point(question);
    }

    /** The opening lines: the level, the field, and s with its reason. */
    void introduce(Page page) {
        Shape shape = shape();
        int root = Shape.ceilSqrt(shape.d());
        String level = switch (shape.privacy()) {
            case EXACT -> "The exact level, this project's extension of the paper";
            case PAPER -> uniformKeys ? "The paper's §III-B, with uniform keys" : "The paper's §IV";
            case NONE -> uniformKeys ? "The paper's §III-A, with a uniform key" : "The paper's §III-A, with seeds";
        };
        page.heading(level + ", modulo q = " + Page.number(shape.field().modulus()) + ".");
        page.line("f has d = " + shape.d() + " coefficients, which fill the rows of A, s at a time.");
        page.line("s = " + shape.s() + " is the least from ⌈√d⌉ = " + root
                + " up with gcd(s, q − 1) = 1, so that x ↦ xˢ is one-to-one.");
    }

    Json json() {
        Shape shape = shape();
        return Json.of("privacy", shape.privacy())
                .with("keys", uniformKeys ? "uniform" : "seeds")
                .with("q", shape.field().modulus())
                .with("d", shape.d())
                .with("s", shape.s())
                .with("k", shape.k())
                .with("c", terms.c())
                .with("rows", shape.rows())
                .with("cols", shape.cols());
    }
}
