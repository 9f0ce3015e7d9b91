package io.infocommit.internal.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.remedy.Wording;
import io.infocommit.verifier.Verifier;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RemediesTest {
    @ParameterizedTest
    @EnumSource
    void theCommandLineWordsEveryRemedy(Remedy remedy) {
        assertThat(Report.explain(new BadInputException("Cause.", remedy.with("a", "b", "c"))))
                .matches("Cause\\. [^{}]+\\.")
                .doesNotContain(" ?");
    }

    /** Those that are left out come only from an operator's own commands. */
    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"UPDATE", "REMOVE_FIRST", "CHANGE_ACCESS", "CHANGE_CAP", "LIST_PINS", "LIST_POLYNOMIALS", "FORGET"
            })
    void anOperatorsCommandIsSomethingThatTheOperatorCanDo(Remedy remedy) {
        String advice = Report.explain(new BadInputException("Cause.", remedy.with("prover", "b", "c")));

        assertThat(advice.split("\\. ", -1))
                .allMatch(sentence -> !sentence.matches(".*`infocommit (?!verifier|certs request|certs id).*")
                        || sentence.matches(".*(operator|author) can .*`infocommit.*"));
    }

    @ParameterizedTest
    @EnumSource
    void eachSettingIsItsFlag(Setting setting) {
        String flag = "--" + setting.name().toLowerCase(Locale.ROOT).replace('_', '-');
        assertThat(Report.explain(
                        new BadInputException("Cause.", Remedy.LOWER.with(setting), Remedy.OMIT.with(setting))))
                .isEqualTo("Cause. Lower " + flag + ". Or leave out " + flag + ".");
    }

    @ParameterizedTest
    @EnumSource
    void aJavaCallerIsToldOfNoFlagOrCommand(Remedy remedy) {
        assertThat(new Wording(Verifier.class).explain("Cause.", List.of(remedy.with(Setting.PIN, "b", "c"))))
                .doesNotContain("--", "`infocommit", "$", "{");
    }
}
