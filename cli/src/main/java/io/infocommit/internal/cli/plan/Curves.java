package io.infocommit.internal.cli.plan;

import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.study.Costs;
import io.infocommit.internal.protocol.terms.Soundness;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.protocol.terms.TermsSearch;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The numbers in the paper's Figure 1, for each level that can meet a request. */
final class Curves {
    private final Description description;
    private final TermsRequest request;
    private final Map<Privacy, Terms> levels = new EnumMap<>(Privacy.class);

    record DataPoint(double x, double y) {}

    Curves(Description description, TermsRequest request) {
        this.description = description;
        this.request = request;
        for (Privacy privacy : Privacy.values()) {
            choose(privacy, description.d()).ifPresent(terms -> levels.put(privacy, terms));
        }
    }

    Description description() {
        return description;
    }

    List<Terms> levels() {
        return List.copyOf(levels.values());
    }

    List<Privacy> leftOut() {
        return Arrays.stream(Privacy.values())
                .filter(privacy -> !levels.containsKey(privacy))
                .toList();
    }

    /** Field elements revealed, against queries, until after {@code paper} has revealed them all. */
    static List<DataPoint> leak(Terms terms) {
        long s = terms.shape().s();
        long last = Math.max(100, Math.round(Math.pow(10, Math.ceil(Math.log10(2.0 * s)))));
        return LongStream.concat(LongStream.iterate(1, m -> m < last, m -> 2 * m), LongStream.of(s, last))
                .sorted()
                .distinct()
                .mapToObj(m -> new DataPoint((double) m, (double) Costs.leak(terms, m)))
                .toList();
    }

    /** log₂ of the bound against c, with r = |S|/(cols − 1) held at what these terms have. */
    static List<DataPoint> soundness(Terms terms, int mostC) {
        return IntStream.rangeClosed(1, terms.shape().cols() == 1 ? 0 : mostC)
                .mapToObj(c -> new DataPoint(
                        c,
                        -Soundness.bits(terms.seedRange().size(), terms.shape().cols(), c, 1)))
                .toList();
    }

    /** The verifier's products for one answer against d, with the terms chosen anew for each d. */
    List<DataPoint> work(Privacy privacy) {
        return sizes().mapToObj(d -> choose(privacy, d))
                .flatMap(Optional::stream)
                .map(terms -> new DataPoint((double) terms.description().d(), (double) Costs.verifierProducts(terms)))
                .toList();
    }

    /** Horner's rule, by a verifier who had f. */
    List<DataPoint> unaidedWork() {
        return sizes().mapToObj(d -> new DataPoint((double) d, (double) d)).toList();
    }

    private LongStream sizes() {
        return LongStream.concat(LongStream.rangeClosed(2, 16).map(n -> 1L << (2 * n)), LongStream.of(description.d()))
                .sorted()
                .distinct();
    }

    /** The request without the flags that this level has no use for. */
    private Optional<Terms> choose(Privacy privacy, long d) {
        boolean none = !privacy.isMasked();
        var suited = new TermsRequest(
                privacy.hasBudget() ? request.queries() : OptionalInt.empty(),
                request.soundnessBits(),
                none ? Optional.empty() : request.r(),
                request.c(),
                none ? Optional.empty() : request.maxInput());
        return new TermsSearch(new Description(description.field(), d, description.encoding()), privacy)
                .find(suited)
                .map(Stock::terms);
    }
}
