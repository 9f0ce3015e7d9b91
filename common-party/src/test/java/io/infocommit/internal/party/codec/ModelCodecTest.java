package io.infocommit.internal.party.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.encoding.Category;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding;
import io.infocommit.internal.protocol.encoding.Link;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.v1.Description.EncodingCase;
import io.infocommit.v1.Description.Regression;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ModelCodecTest {
    private static final Field FIELD = Field.GOLDILOCKS;
    private static final List<Category> REGION = List.of(new Category("r", List.of("E", "N", "W")));

    private static Description features(List<Category> categories, Link link) {
        var model = new FeaturesEncoding(
                Stream.of("age", "r=N", "r=W")
                        .map(name -> new FeaturesEncoding.Feature(name, BigInteger.ZERO, BigInteger.TEN))
                        .toList(),
                1,
                2,
                1,
                categories,
                link);
        return new Description(FIELD, model.coefficients(FIELD), model);
    }

    private static Description oneVariable(Link link) {
        return new Description(FIELD, 2, new ModelEncoding(2, 1, BigInteger.ZERO, BigInteger.TEN, link));
    }

    @Test
    void onlyACategoryOrALinkTakesTheEncodingThatOlderReadersRefuse() {
        Map.of(
                        features(List.of(), Link.IDENTITY), EncodingCase.FEATURES,
                        oneVariable(Link.IDENTITY), EncodingCase.MODEL,
                        features(REGION, Link.IDENTITY), EncodingCase.REGRESSION,
                        features(List.of(), Link.LOGIT), EncodingCase.REGRESSION,
                        oneVariable(Link.LOG), EncodingCase.REGRESSION)
                .forEach((description, encoding) -> {
                    assertThat(Codec.encode(description).getEncodingCase()).isEqualTo(encoding);
                    assertThat(Codec.decode(Codec.encode(description))).isEqualTo(description);
                });
    }

    @Test
    void aProversCategoriesAndLinkAreNotTakenOnTrust() {
        Map.<String, Consumer<Regression.Builder>>of(
                        "newer infocommit", model -> model.setLinkValue(9),
                        "encoding is missing",
                                model -> model.setModel(
                                        Codec.encode(oneVariable(Link.IDENTITY)).getModel()),
                        "Only the reference",
                                model -> model.getCategoriesBuilder(0).addLevels("S"),
                        "neither 'E' nor 'N'",
                                model -> model.getFeaturesBuilder()
                                        .getFeaturesBuilder(1)
                                        .setHigh("9"),
                        "List each once", model -> model.getCategoriesBuilder(0).addLevels("N"),
                        "160 bytes", model -> model.getCategoriesBuilder(0).setLevels(0, "E".repeat(160)),
                        "equals sign", model -> model.getCategoriesBuilder(0).setName("r="),
                        "same name", model -> model.addCategories(model.getCategories(0)))
                .forEach((cause, change) -> {
                    var message = Codec.encode(features(REGION, Link.LOGIT)).toBuilder();
                    change.accept(message.getRegressionBuilder());
                    assertThatThrownBy(() -> Codec.decode(message.build()))
                            .isInstanceOf(BadInputException.class)
                            .hasMessageContaining(cause);
                });
    }

    @Test
    void aProverAnswersOnlyQuestionsThatChooseOneLevel() {
        Encoding model = features(REGION, Link.IDENTITY).encoding();
        BiFunction<Integer, Integer, Question> at = (north, west) ->
                new Question(Vector.of(FIELD, List.of(FIELD.element(5), FIELD.element(north), FIELD.element(west))));
        assertThat(List.of(at.apply(0, 0), at.apply(10, 0), at.apply(0, 10)))
                .allSatisfy(question -> assertThat(model.resolve(question)).isEqualTo(question));
        assertThat(List.of(at.apply(10, 10), at.apply(1, 0), at.apply(5, 5)))
                .allSatisfy(question ->
                        assertThatThrownBy(() -> model.resolve(question)).hasMessageContaining("exactly one"));
        var noReference = features(List.of(new Category("r", List.of("N", "W"))), Link.IDENTITY)
                .encoding();
        assertThatThrownBy(() -> noReference.resolve(at.apply(0, 0))).hasMessageContaining("exactly one");
    }
}
