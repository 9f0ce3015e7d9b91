package io.infocommit.internal.cli.explain;

import static io.infocommit.internal.cli.explain.Page.vector;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.study.HonestProver;
import io.infocommit.internal.protocol.study.RowAttack;

/** The paper's Example 1, by a verifier who picks Λ, and by one who must use seeds. */
final class Attack {
    private Attack() {}

    static void tell(Scenario scenario, Page page, Json json) {
        HonestProver prover = scenario.prover();
        Vector firstRow = prover.secrets().a().row(0);
        var chosen = RowAttack.withChosenKey(prover, scenario.entropy());
        var seeded = RowAttack.withSeeds(prover, scenario.terms(), Seeds.draw(scenario.terms(), scenario.entropy()));
        page.line("The first row of A is the prover's secret: " + vector(firstRow));
        page.heading("Example 1. With uniform keys (§III-B), nobody can stop the verifier from picking Λ.");
        steps(page, firstRow, chosen, "it picks this row", "the first row of the masked A");
        page.heading("With seeds (§III-C), the initializer builds Λ from a λ in the prohibited set S.");
        steps(page, firstRow, seeded, "(1, λˢ, λ²ˢ, …)", "a mix of all the rows");
        page.line("Only λ = 0 gives the row that it wants. Then 0 is in S, and the prover refuses x = 0.");
        page.line("That stops one key. At paper, each further key reveals c² elements of A, until the leak cap.");
        json.with("first_row", firstRow)
                .with("guess_with_chosen_key", chosen.guess())
                .with("guess_with_seeds", seeded.guess());
    }

    private static void steps(Page page, Vector firstRow, RowAttack attack, String lambdaIs, String gammaIs) {
        page.line("Λ = " + vector(attack.lambda()) + ": " + lambdaIs);
        page.line("Γ = " + vector(attack.gamma()) + ": " + gammaIs);
        page.line("u = " + vector(attack.u()) + ": the first row of B, from one query at x = 0");
        page.line("Γ − u = " + vector(attack.guess())
                + (attack.guess().equals(firstRow)
                        ? ": the first row of A. The attack works."
                        : ": not that row. The attack fails."));
    }
}
