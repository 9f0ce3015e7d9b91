package io.infocommit.internal.cli.plan;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.study.Costs;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The sizes, bounds and costs of some terms, for people and for programs. */
record Plan(Stock stock) {
    private static final List<Long> SOME_QUERIES = List.of(0L, 1L, 10L, 100L);

    List<String> lines() {
        Terms terms = stock.terms();
        Shape shape = terms.shape();
        ProhibitedSet range = terms.seedRange();
        boolean none = !terms.hasProhibitedSet();
        Map<String, Object> rows = new LinkedHashMap<>();
        rows.put("field", shape.field() + " (" + shape.field().bits() + " bits)");
        rows.put("d", shape.d());
        rows.put("privacy", terms.privacy());
        rows.put("s", shape.s());
        rows.put("c", terms.c());
        rows.put("rows", shape.rows());
        rows.put("cols", shape.cols());
        rows.put(
                "prohibited set",
                none ? "empty: seeds come from the whole field" : range.size() + " points, from " + range.first());
        if (terms.privacy().hasBudget()) {
            rows.put("budget", stock.points() + " distinct points, and then the verifier renews");
        }
        if (stock.pads() > 1) {
            rows.put("pads", stock.pads() + ", each of rows × cols, for " + terms.budget() + " points");
        }
        rows.put("soundness", soundness(terms));
        rows.put("leak", leak());
        rows.put(
                "",
                SOME_QUERIES.stream()
                        .map(m -> Costs.leak(terms, m) + " at m = " + m)
                        .collect(Collectors.joining(", ")));
        rows.put("key", bytes(stock.keyBytes()) + ", at the verifier");
        rows.put(
                "answer", bytes(shape.answerBytes()) + ", checked with " + Costs.verifierProducts(terms) + " products");
        rows.put("masks", bytes(stock.maskBytes()) + ", at the prover for each commitment");
        rows.put("commitment", bytes(stock.commitmentBytes()) + ", from the prover to the initializer");
        return rows.entrySet().stream()
                .map(row -> String.format(Locale.ROOT, "%-16s%s", row.getKey(), row.getValue()))
                .toList();
    }

    private static String soundness(Terms terms) {
        return Double.isInfinite(terms.soundnessBits())
                ? "no wrong answer can pass"
                : String.format(
                        Locale.ROOT,
                        "a wrong answer passes with probability at most %.3g (%.1f bits)",
                        Costs.soundnessBound(terms),
                        terms.soundnessBits());
    }

    private String leak() {
        return "m points reveal "
                + switch (stock.terms().privacy()) {
                    case EXACT -> "m field elements of f: their values, and nothing else";
                    case PAPER -> "at most m² + c² field elements of f";
                    case NONE -> "at most (m + c)·s − m·c field elements of f";
                };
    }

    private static String bytes(long bytes) {
        int unit = (63 - Long.numberOfLeadingZeros(bytes)) / 10;
        return bytes < 1024
                ? bytes + " bytes"
                : String.format(
                        Locale.ROOT,
                        "%d bytes (%.1f %ciB)",
                        bytes,
                        bytes / Math.pow(1024, unit),
                        "KMGT".charAt(unit - 1));
    }

    /** At {@code none}, and for features, nothing is prohibited, and {@code prohibited_size} is the size of the seeds' range. */
    Json json() {
        Terms terms = stock.terms();
        Shape shape = terms.shape();
        var leak = new Json();
        SOME_QUERIES.forEach(m -> leak.with(m.toString(), Costs.leak(terms, m)));
        return Json.of("field", shape.field())
                .with("q", shape.field().modulus())
                .with("d", shape.d())
                .with("privacy", terms.privacy())
                .with("s", shape.s())
                .with("c", terms.c())
                .with("rows", shape.rows())
                .with("cols", shape.cols())
                .with("prohibited_first", terms.seedRange().first())
                .with("prohibited_size", terms.seedRange().size())
                .with("budget", stock.points())
                .with("soundness", Costs.soundnessBound(terms))
                .with("soundness_bits", terms.soundnessBits())
                .with("leak", leak)
                .with("key_bytes", stock.keyBytes())
                .with("answer_bytes", shape.answerBytes())
                .with("mask_bytes", stock.maskBytes())
                .with("commitment_bytes", stock.commitmentBytes())
                .with("verifier_products", Costs.verifierProducts(terms))
                .with("pads", stock.pads());
    }
}
