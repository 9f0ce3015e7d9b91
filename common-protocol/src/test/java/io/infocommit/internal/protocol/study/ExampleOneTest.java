package io.infocommit.internal.protocol.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.KeyMatrices;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Recovery;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Verify;
import io.infocommit.internal.protocol.WrongAnswerException;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.Terms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExampleOneTest {
    @ParameterizedTest
    @EnumSource(names = {"PAPER", "EXACT"})
    void aVerifierWhoPicksLambdaReadsARowOfAWithOneQuery(Privacy privacy) {
        Shape shape = Toys.terms(1019, 169, privacy, 1, 5, 400, 200).shape();
        Entropy entropy = Toys.entropy(1);
        Vector f = entropy.vector(shape.field(), 169);

        var attack = RowAttack.withChosenKey(HonestProver.draw(shape, f, entropy), entropy);

        assertThat(attack.guess()).isEqualTo(f.slice(0, 13));
    }

    @ParameterizedTest
    @EnumSource(names = {"PAPER", "EXACT"})
    void noChoiceOfSeedsReadsThatRow(Privacy privacy) {
        Terms terms = Toys.terms(1019, 169, privacy, 1, 5, 1, 24);
        HonestProver prover = Toys.prover(terms, Toys.entropy(1));
        Vector row = prover.secrets().a().row(0);

        assertThat(Toys.everyChoiceOfSeeds(terms))
                .hasSize(24 * 23)
                .noneMatch(seeds ->
                        RowAttack.withSeeds(prover, terms, seeds).guess().equals(row));
    }

    @Test
    void theSeedThatGivesTheSameLambdaProhibitsThePointThatTheAttackNeeds() {
        Terms terms = Toys.terms(1019, 169, Privacy.PAPER, 1, 0, 0, 24);
        HonestProver prover = Toys.prover(terms, Toys.entropy(1));
        Seeds seeds = Seeds.of(terms, Toys.elements(terms, 0, 1));

        assertThat(prover.commit(seeds).lambda().row(0))
                .isEqualTo(RowAttack.withChosenKey(prover, Toys.entropy(2)).lambda());
        assertThatThrownBy(() -> RowAttack.withSeeds(prover, terms, seeds)).hasMessageContaining("prohibited");
    }

    @ParameterizedTest
    @EnumSource(names = {"NONE", "PAPER"})
    void fairlyDrawnUniformKeysGiveTheValueAndCatchALie(Privacy privacy) throws WrongAnswerException {
        Terms terms = Toys.terms(1019, 169, privacy, 2, 0, 400, 200);
        Entropy entropy = Toys.entropy(1);
        Vector f = entropy.vector(terms.shape().field(), 169);
        HonestProver prover = HonestProver.draw(terms.shape(), f, entropy);
        Element x = f.field().element(2);

        KeyMatrices key = UniformKeys.draw(prover, 2, entropy);

        assertThat(Recovery.run(Verify.run(key, key.shape().weights(x), prover.answer(x))))
                .isEqualTo(f.dot(Vector.powers(x, 169)));
        assertThat(Lie.best(terms, x).passes(key, x, prover.answer(x))).isFalse();
    }

    /** With λ = 0, each key's Γ·θ − Λ·Ω is A's first row at θ, plus whatever R adds. s values determine that row. */
    @ParameterizedTest
    @EnumSource(names = {"PAPER", "EXACT"})
    void sKeysWithFreshMasksGiveThatRowAtPaperAndNotAtExact(Privacy privacy) {
        Terms terms = Toys.terms(1019, 169, privacy, 1, 5, 0, 24);
        Entropy entropy = Toys.entropy(1);
        Vector f = entropy.vector(terms.shape().field(), 169);
        int valuesOfTheRow = 0;

        for (int theta = 1; theta <= 13; theta++) {
            Seeds seeds = Seeds.of(terms, Toys.elements(terms, 0, theta));
            KeyMatrices key = HonestProver.draw(terms.shape(), f, entropy).commit(seeds);
            Vector crossing = key.gamma()
                    .times(key.theta().row(0))
                    .minus(key.lambda().times(key.omega().row(0)));
            if (crossing.get(0)
                    .equals(f.slice(0, 13).dot(Vector.powers(seeds.thetas().getFirst(), 13)))) {
                valuesOfTheRow++;
            }
        }

        assertThat(valuesOfTheRow).isEqualTo(privacy == Privacy.PAPER ? 13 : 0);
    }
}
