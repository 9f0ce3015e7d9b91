package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.Order;
import io.infocommit.internal.input.context.TextOptions;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.remedy.Setting;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** The input flags. Flags that contradict each other, or that would be ignored, are refused. */
public record InputOptions(
        Optional<Field> field,
        Optional<Format> format,
        Optional<Order> order,
        TextOptions text,
        boolean reduce,
        boolean values,
        OptionalInt decimals,
        OptionalInt inputDecimals,
        List<String> inputRanges,
        Optional<Keyed> keyed,
        Optional<Features> features) {
    /** For a model in named features: the ranges that an earlier version has by name, whether or not this has those features. */
    public record Features(Map<String, String> formerRanges) {}
    /** The column of keys, and the columns to keep, which are none for all. */
    public record Keyed(String key, List<String> columns) {}

    public InputOptions {
        decimals.ifPresent(count -> Encoding.checkDecimals(Setting.DECIMALS, count));
        inputDecimals.ifPresent(count -> Encoding.checkDecimals(Setting.INPUT_DECIMALS, count));
        if (format.filter(f -> f == Format.BYTES || f == Format.EIP4844).isPresent()) {
            String other = "--format " + (format.orElseThrow() == Format.BYTES ? "bytes" : "eip4844");
            refuseIf(order.isPresent(), "--order", other);
            text.flags().forEach(flag -> refuseIf(true, flag, other));
            refuseIf(reduce, "--reduce", other);
            refuseIf(values, "--values", other);
            refuseIf(decimals.isPresent(), "--decimals", other);
        }
        if (keyed.isPresent()) {
            refuseIf(format.orElse(Format.TEXT) != Format.TEXT, "--format", "--key");
            refuseIf(order.isPresent(), "--order", "--key");
            text.flags()
                    .forEach(flag -> refuseIf(!flag.equals("--charset") && !flag.equals("--header"), flag, "--key"));
            refuseIf(reduce, "--reduce", "--key");
            refuseIf(values, "--values", "--key");
            refuseIf(decimals.isPresent(), "--decimals", "--key");
        }
        if (features.isPresent()) {
            refuseIf(format.orElse(Format.TEXT) != Format.TEXT, "--format", "--features");
            refuseIf(order.isPresent(), "--order", "--features");
            refuseIf(values, "--values", "--features");
            refuseIf(keyed.isPresent(), "--key", "--features");
            if (decimals.isEmpty() || inputDecimals.isEmpty()) {
                throw new BadInputException(
                        "--features needs the scales and the ranges too: add --decimals P, --input-decimals Q and --input-range LO:HI.");
            }
        } else if (inputRanges.size() > 1 || inputRanges.stream().anyMatch(range -> range.contains("="))) {
            throw new BadInputException(
                    "A model in one variable has one --input-range, LO:HI. For named features, add --features.");
        }
        refuseIf(values && order.isPresent(), "--order", "--values");
        refuseIf(reduce && decimals.isPresent(), "--reduce", "--decimals");
        boolean model = decimals.isPresent() && !values;
        if (model && (inputDecimals.isEmpty() || (inputRanges.isEmpty() && features.isEmpty()))) {
            throw new BadInputException("Real coefficients need the points' decimals and range too: add"
                    + " --input-decimals Q and --input-range LO:HI. For a table, add --values instead.");
        } else if (!model && (inputDecimals.isPresent() || !inputRanges.isEmpty())) {
            throw new BadInputException("--input-decimals and --input-range describe a fitted model. Give them with"
                    + " --decimals P and without --values, or leave them out.");
        }
    }

    /** The same, with another order and layout. */
    InputOptions with(Optional<Order> otherOrder, TextOptions otherText) {
        return new InputOptions(
                field,
                format,
                otherOrder,
                otherText,
                reduce,
                values,
                decimals,
                inputDecimals,
                inputRanges,
                keyed,
                features);
    }

    boolean model() {
        return decimals.isPresent() && !values;
    }

    private static void refuseIf(boolean both, String flag, String other) {
        if (both) {
            throw new BadInputException(flag + " means nothing with " + other + ". Leave out one of them.");
        }
    }
}
