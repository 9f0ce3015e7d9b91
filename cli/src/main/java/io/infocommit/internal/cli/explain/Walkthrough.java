package io.infocommit.internal.cli.explain;

import static io.infocommit.internal.cli.explain.Page.number;
import static io.infocommit.internal.cli.explain.Page.vector;

import io.infocommit.internal.cli.explain.Page.Block;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.KeyMatrices;
import io.infocommit.internal.protocol.Recovery;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Verify;
import io.infocommit.internal.protocol.WrongAnswerException;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.study.HonestProver;
import io.infocommit.internal.protocol.study.HonestProver.Secrets;
import io.infocommit.internal.protocol.study.UniformKeys;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;

/** One honest run of Algorithms 1 to 4, each step with its equation and its numbers. */
final class Walkthrough {
    private final Scenario scenario;
    private final Shape shape;
    private final Secrets secrets;
    private final Optional<Seeds> seeds;
    private final KeyMatrices key;
    private final Answer answer;
    private final Element value;
    private final boolean masked;

    Walkthrough(Scenario scenario) throws WrongAnswerException {
        HonestProver prover = scenario.prover();
        this.scenario = scenario;
        this.shape = scenario.shape();
        this.masked = shape.privacy().isMasked();
        this.secrets = prover.secrets();
        this.seeds = scenario.uniformKeys()
                ? Optional.empty()
                : Optional.of(Seeds.draw(scenario.terms(), scenario.entropy()));
        this.key = seeds.map(prover::commit)
                .orElseGet(() -> UniformKeys.draw(prover, scenario.terms().c(), scenario.entropy()));
        this.answer = prover.answer(scenario.x());
        this.value = Recovery.run(Verify.run(key, key.shape().weights(scenario.x()), answer));
    }

    void tell(Page page, Json json) {
        addTo(json);
        String h = switch (shape.privacy()) {
            case EXACT -> "H";
            case PAPER -> "(A + B)";
            case NONE -> "A";
        };
        Vector x = shape.columnWeights(scenario.x());
        Vector y = shape.rowWeights(scenario.x());
        commit(page, h);

        page.heading("2. Eval. The prover answers at x = " + number(scenario.x()) + ", in O(d) steps.");
        page.pair("[x] = (1, x, x², …) = " + vector(x), Page.GAP, "[y] = (1, xˢ, x²ˢ, …) = " + vector(y));
        page.pair(
                "v = " + h + "·[x] = " + vector(answer.v()),
                Page.GAP,
                masked ? "u = [y]·B = " + vector(answer.u()) : "");

        page.heading("3. Verify. The verifier checks the answer against its key, in O(c·√d) steps.");
        page.line(check("Γ·[x]", key.gamma().times(x), "Λ·v", key.lambda().times(answer.v())));
        if (masked) {
            page.line(check("[y]·Ω", key.omega().times(y), "u·Θᵀ", key.theta().times(answer.u())));
        }

        page.heading("4. Recovery. Only then does it work out the value.");
        String steps = masked
                ? "[y]·v − u·[x] = " + number(y.dot(answer.v())) + " − "
                        + number(answer.u().dot(x))
                : "[y]·v";
        page.pair("f(" + number(scenario.x()) + ") = " + steps, " ", "= " + value);
        Description description = scenario.terms().description();
        if (description.restrictsPoints()) {
            page.line("That value stands for " + description.answer(value).toPlainString() + ".");
        }
    }

    private void commit(Page page, String h) {
        page.heading("1. Commit. The initializer makes the verifier's key from both sides' secrets.");
        page.matrices(
                new Block("A, the prover's f", secrets.a().rows()),
                new Block("B, its random mask", secrets.b().rows()),
                new Block("R, its second mask", secrets.r().rows()));
        if (shape.privacy().hasBudget()) {
            page.line("H = A + (Y − Xˢ)·R + B, reading entry (i, j) as YⁱXʲ. R is k × k, with k = budget + c = "
                    + shape.k() + ".");
        }
        seeds.ifPresentOrElse(
                drawn -> seeds(page, drawn),
                () -> page.line("The verifier is trusted to draw c = "
                        + scenario.terms().c() + " uniform secret rows for "
                        + (masked ? "Λ, and as many for Θ." : "Λ.")));
        page.matrices(
                new Block(
                        seeds.isPresent() ? "Λ: rows (1, λˢ, λ²ˢ, …)" : "Λ",
                        key.lambda().rows()),
                new Block(
                        seeds.isPresent() ? "Θ: rows (1, θ, θ², …)" : "Θ",
                        key.theta().rows()));
        page.matrices(
                new Block("Γ = Λ·" + h, key.gamma().rows()),
                new Block("Ω = B·Θᵀ, transposed", key.omega().rows()));
    }

    private void seeds(Page page, Seeds drawn) {
        ProhibitedSet range = scenario.terms().seedRange();
        String lambdas = "λ = " + vector(Vector.of(shape.field(), drawn.lambdas()));
        if (!masked) {
            page.line("The verifier draws c = " + scenario.terms().c() + " seeds from the whole field: " + lambdas);
            return;
        }
        page.line("S = {" + number(range.first()) + ", …, " + number(range.end().subtract(BigInteger.ONE))
                + "} is prohibited: the seeds come from it, and no query may.");
        page.pair(
                "The verifier draws c = " + scenario.terms().c() + " of each:",
                " ",
                lambdas + " and θ = " + vector(Vector.of(shape.field(), drawn.thetas())));
    }

    private static String check(String leftName, Vector left, String rightName, Vector right) {
        return leftName + " = " + vector(left) + (left.equals(right) ? " equals " : " differs from ") + rightName
                + " = " + vector(right);
    }

    private void addTo(Json json) {
        seeds.ifPresent(drawn -> {
            if (masked) {
                json.with("prohibited_first", scenario.terms().seedRange().first())
                        .with("prohibited_size", scenario.terms().seedRange().size());
            }
            json.with("lambdas", drawn.lambdas()).with("thetas", drawn.thetas());
        });
        json.with("A", secrets.a().rows())
                .with("B", masked ? secrets.b().rows() : List.of())
                .with("R", secrets.r().rows())
                .with("Lambda", key.lambda().rows())
                .with("Theta", key.theta().rows())
                .with("Gamma", key.gamma().rows())
                .with("Omega_transposed", key.omega().rows())
                .with("x", scenario.x())
                .with("v", answer.v())
                .with("u", answer.u())
                .with("value", scenario.terms().description().answer(value).toPlainString());
    }
}
