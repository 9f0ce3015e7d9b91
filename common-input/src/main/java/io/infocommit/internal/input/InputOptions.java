package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.Order;
import io.infocommit.internal.input.context.TextOptions;
import io.infocommit.internal.protocol.encoding.Category;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Link;
import io.infocommit.internal.remedy.Setting;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;

/** The input flags. Flags that contradict each other, or that would be ignored, are refused. */
public record InputOptions(
        Optional<Field> field,
        Optional<Format> format,
        Optional<Order> order,
        TextOptions text,
        boolean reduce,
        boolean unrounded,
        boolean values,
        OptionalInt decimals,
        OptionalInt inputDecimals,
        List<String> inputRanges,
        Link link,
        Optional<Keyed> keyed,
        Optional<Features> features) {

    /** @param formerRanges the ranges that an earlier version has by name, whether or not this has those features */
    public record Features(Map<String, String> formerRanges, List<Category> categories, boolean noIntercept) {}

    /** The column of keys, and the columns to keep, which are none for all. */
    public record Keyed(String key, List<String> columns) {}

    public InputOptions {
        decimals.ifPresent(count -> Encoding.checkDecimals(Setting.DECIMALS, count));
        inputDecimals.ifPresent(count -> Encoding.checkDecimals(Setting.INPUT_DECIMALS, count));
        var given = new TreeSet<>(text.flags());
        Map.of(
                        "--order",
                        order.isPresent(),
                        "--reduce",
                        reduce,
                        "--unrounded",
                        unrounded,
                        "--values",
                        values,
                        "--decimals",
                        decimals.isPresent(),
                        "--key",
                        keyed.isPresent(),
                        "--features",
                        features.isPresent())
                .entrySet()
                .stream()
                .filter(Map.Entry::getValue)
                .forEach(flag -> given.add(flag.getKey()));
        format.filter(f -> f != Format.TEXT)
                .ifPresent(f -> given.add("--format " + f.name().toLowerCase(Locale.ROOT)));
        refuseWith("--format bytes", ".*", given);
        refuseWith("--format eip4844", ".*", given);
        refuseWith("--features", "--(format.*|order|values|key)", given);
        refuseWith("--key", "--(?!charset|header|(no-)?quotes|skip-footer).*", given);
        refuseWith("--values", "--order", given);
        refuseWith("--decimals", "--reduce|--unrounded", given);
        boolean model = decimals.isPresent() && !values;
        if (features.isPresent() && (decimals.isEmpty() || inputDecimals.isEmpty())) {
            throw new BadInputException(
                    "--features needs the scales and the ranges too: add --decimals P, --input-decimals Q and --input-range LO:HI.");
        } else if (features.isEmpty()
                && (inputRanges.size() > 1 || String.join("", inputRanges).contains("="))) {
            throw new BadInputException(
                    "A model in one variable has one --input-range, LO:HI. For named features, add --features.");
        } else if (model && (inputDecimals.isEmpty() || (inputRanges.isEmpty() && features.isEmpty()))) {
            throw new BadInputException("Real coefficients need the points' decimals and range too: add"
                    + " --input-decimals Q and --input-range LO:HI. For a table, add --values instead.");
        } else if (!model && (inputDecimals.isPresent() || !inputRanges.isEmpty() || link != Link.IDENTITY)) {
            throw new BadInputException(
                    "--input-decimals, --input-range and --link describe a fitted model. Give them with"
                            + " --decimals P and without --values, or leave them out.");
        }
    }

    boolean model() {
        return decimals.isPresent() && !values;
    }

    /** Refuses any other flag that matches {@code others}, if {@code flag} is given. */
    private static void refuseWith(String flag, String others, Set<String> given) {
        for (String other : given) {
            if (given.contains(flag) && !other.equals(flag) && other.matches(others)) {
                throw new BadInputException(other + " means nothing with " + flag + ". Leave out one of them.");
            }
        }
    }
}
