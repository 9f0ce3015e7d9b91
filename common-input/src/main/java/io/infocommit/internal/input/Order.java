package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.util.Arrays;
import java.util.Locale;

/** The values of {@code --order}: which degree a list starts with. */
public enum Order {
    LOW_FIRST,
    HIGH_FIRST;

    public static Order parse(String spelling) {
        return Arrays.stream(values())
                .filter(order -> order.toString().equalsIgnoreCase(spelling))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "There is no order " + Printable.quoted(spelling) + ". Use low-first or high-first."));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
