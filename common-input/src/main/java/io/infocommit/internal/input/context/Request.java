package io.infocommit.internal.input.context;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.source.InputFile;
import java.util.Optional;

/** A file, and the flags that settle how it is read. {@code decimals} is whether its numbers are real ones. */
public record Request(
        InputFile file,
        Purpose purpose,
        TextOptions text,
        Optional<Field> field,
        Optional<Order> order,
        boolean decimals) {
    public boolean wantsCoefficients() {
        return purpose == Purpose.COEFFICIENTS;
    }

    public boolean wantsModel() {
        return wantsCoefficients() && decimals;
    }
}
