package io.infocommit.internal.cli.explain;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.KeyMatrices;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.study.Costs;
import io.infocommit.internal.protocol.study.HonestProver;
import io.infocommit.internal.protocol.study.Lie;
import io.infocommit.internal.protocol.study.UniformKeys;
import io.infocommit.internal.protocol.terms.Terms;
import java.math.BigDecimal;
import java.util.Locale;

/** Theorem 1 by experiment: the best lie, told to many verifiers, each with a fresh key. */
final class CheatTrials {
    private CheatTrials() {}

    private static int wins(Scenario scenario, int trials) {
        Terms terms = scenario.terms();
        HonestProver prover = scenario.prover();
        Element x = scenario.x();
        Answer honest = prover.answer(x);
        Lie lie = Lie.best(terms, x);
        long bytes = RowStream.bytes(scenario.shape());
        int wins = 0;
        try (var progress = Progress.of("Making keys")) {
            for (int trial = 0; trial < trials; trial++) {
                KeyMatrices key = scenario.uniformKeys()
                        ? UniformKeys.draw(prover, terms.c(), scenario.entropy())
                        : prover.commit(Seeds.draw(terms, scenario.entropy()));
                wins += lie.passes(key, x, honest) ? 1 : 0;
                progress.update(trial * bytes, trials * bytes);
            }
        }
        return wins;
    }

    static void tell(Scenario scenario, int trials, Page page, Json json) {
        Terms terms = scenario.terms();
        Shape shape = scenario.shape();
        boolean uniform = scenario.uniformKeys();
        int wins = wins(scenario, trials);
        BigDecimal bound = uniform ? UniformKeys.chance(shape.field(), terms.c()) : Costs.soundnessBound(terms);
        BigDecimal chance = uniform ? bound : Lie.bestChance(terms);
        page.heading(
                uniform
                        ? "A liar changes v. Against a uniform key, no change does better than another."
                        : "The best liar adds to " + (shape.cols() > shape.rows() ? "u" : "v")
                                + " a polynomial whose roots are its " + (shape.cols() - 1)
                                + " guesses at the seeds.");
        page.line("It fooled " + wins + " of " + trials + " fresh keys, a rate of "
                + rounded(BigDecimal.valueOf((double) wins / trials)) + ".");
        page.line("Its exact chance is " + rounded(chance) + ". The paper's bound, "
                + (uniform ? "q⁻ᶜ" : "2/rᶜ + 1/r²ᶜ") + ", is " + rounded(bound) + ".");
        json.with("trials", trials).with("wins", wins).with("chance", chance).with("bound", bound);
    }

    private static String rounded(BigDecimal chance) {
        return chance.signum() == 0 ? "0" : String.format(Locale.ROOT, "%.3g", chance);
    }
}
