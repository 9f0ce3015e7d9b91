package io.infocommit.internal.input;

import io.infocommit.internal.input.context.Order;
import io.infocommit.internal.input.context.TextOptions;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A flag that was not given, and the options that it could have led to. One that does not fit the other flags throws.
 * The flags that are not here cannot turn one result into another: {@code --reduce} and {@code --format} only decide
 * whether a file is refused, and a description shows the rest.
 */
record OtherReadings(String flag, List<Supplier<InputOptions>> readings) {
    static List<OtherReadings> of(InputOptions given, List<String> otherColumns) {
        TextOptions text = given.text();
        var all = new ArrayList<OtherReadings>();
        if (given.order().isEmpty()) {
            all.add(new OtherReadings("--order", List.of(() -> given.with(Optional.of(Order.HIGH_FIRST), text))));
        }
        if (text.column().isEmpty()) {
            all.add(layouts(
                    "--column",
                    given,
                    otherColumns.stream()
                            .map(column -> new TextOptions(
                                    Optional.of(column), text.header(), text.decimalComma(), text.charset()))
                            .toList()));
        }
        if (text.header().isEmpty()) {
            for (boolean has : List.of(true, false)) {
                all.add(layouts(
                        has ? "--header" : "--no-header",
                        given,
                        List.of(new TextOptions(
                                text.column(), Optional.of(has), text.decimalComma(), text.charset()))));
            }
        }
        if (!text.decimalComma()) {
            all.add(layouts(
                    "--decimal-comma",
                    given,
                    List.of(new TextOptions(text.column(), text.header(), true, text.charset()))));
        }
        if (text.charset().isEmpty()) {
            // It decodes any bytes, and agrees with UTF-8 only on ASCII, so it stands for all other character sets.
            var latin = Optional.of(StandardCharsets.ISO_8859_1);
            all.add(layouts(
                    "--charset",
                    given,
                    List.of(new TextOptions(text.column(), text.header(), text.decimalComma(), latin))));
        }
        return all;
    }

    private static OtherReadings layouts(String flag, InputOptions given, List<TextOptions> layouts) {
        return new OtherReadings(
                flag,
                layouts.stream()
                        .<Supplier<InputOptions>>map(layout -> () -> given.with(given.order(), layout))
                        .toList());
    }
}
