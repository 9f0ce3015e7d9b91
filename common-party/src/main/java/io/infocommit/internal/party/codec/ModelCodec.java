package io.infocommit.internal.party.codec;

import io.infocommit.internal.protocol.encoding.Category;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding;
import io.infocommit.internal.protocol.encoding.Link;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import io.infocommit.v1.Description;
import java.util.List;

/** The part of {@link Codec} for fitted models. */
final class ModelCodec {
    private ModelCodec() {}

    static Description.Model.Builder encode(ModelEncoding model) {
        return Description.Model.newBuilder()
                .setDecimals(model.decimals())
                .setInputDecimals(model.inputDecimals())
                .setLow(model.low().toString())
                .setHigh(model.high().toString());
    }

    static Description.Features.Builder encode(FeaturesEncoding model) {
        var message = Description.Features.newBuilder()
                .setDegree(model.degree())
                .setDecimals(model.decimals())
                .setInputDecimals(model.inputDecimals());
        model.features()
                .forEach(feature -> message.addFeaturesBuilder()
                        .setName(feature.name())
                        .setLow(feature.low().toString())
                        .setHigh(feature.high().toString()));
        return message;
    }

    static Description.Regression.Builder regression(List<Category> categories, Link link) {
        var message = Description.Regression.newBuilder()
                .setLink(
                        switch (link) {
                            case IDENTITY -> Description.Link.LINK_UNSPECIFIED;
                            case LOGIT -> Description.Link.LINK_LOGIT;
                            case LOG -> Description.Link.LINK_LOG;
                        });
        categories.forEach(
                one -> message.addCategoriesBuilder().setName(one.name()).addAllLevels(one.levels()));
        return message;
    }

    static Encoding decode(Description.Regression message) {
        Link link = switch (message.getLink()) {
            case LINK_UNSPECIFIED -> Link.IDENTITY;
            case LINK_LOGIT -> Link.LOGIT;
            case LINK_LOG -> Link.LOG;
            case UNRECOGNIZED -> throw Codec.unknown("link");
        };
        List<Category> categories = message.getCategoriesList().stream()
                .map(one -> new Category(one.getName(), one.getLevelsList()))
                .toList();
        if (message.hasFeatures()) {
            return decode(message.getFeatures(), categories, link);
        } else if (message.hasModel() && categories.isEmpty()) {
            return decode(message.getModel(), link);
        }
        throw Codec.unknown("encoding");
    }

    static ModelEncoding decode(Description.Model model, Link link) {
        return new ModelEncoding(
                model.getDecimals(),
                model.getInputDecimals(),
                Codec.integer(model.getLow()),
                Codec.integer(model.getHigh()),
                link);
    }

    static FeaturesEncoding decode(Description.Features model, List<Category> categories, Link link) {
        FeaturesEncoding.checkSize(model.getFeaturesCount(), model.getDegree());
        return new FeaturesEncoding(
                model.getFeaturesList().stream()
                        .map(one -> new FeaturesEncoding.Feature(
                                one.getName(), Codec.integer(one.getLow()), Codec.integer(one.getHigh())))
                        .toList(),
                model.getDegree(),
                model.getDecimals(),
                model.getInputDecimals(),
                categories,
                link);
    }
}
