package io.infocommit.internal.protocol.encoding;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.OptionalDouble;

/** A generalised linear model's link function. The protocol verifies the linear predictor, and the verifier inverts the link. */
public enum Link {
    IDENTITY,
    LOGIT,
    LOG;

    /** The mean that a verified value predicts, as the same double on every machine. The identity has none beside the exact value. */
    public OptionalDouble prediction(BigDecimal value) {
        return switch (this) {
            case IDENTITY -> OptionalDouble.empty();
            case LOGIT -> OptionalDouble.of(1 / (1 + StrictMath.exp(-value.doubleValue())));
            case LOG -> OptionalDouble.of(StrictMath.exp(value.doubleValue()));
        };
    }

    /** How the description of a model with this link ends. */
    String clause() {
        return this == IDENTITY ? "" : ", and the " + this + " link";
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
