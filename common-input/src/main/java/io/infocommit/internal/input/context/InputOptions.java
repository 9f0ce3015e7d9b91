package io.infocommit.internal.input.context;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.encoding.Category;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.Link;
import io.infocommit.internal.remedy.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
        boolean unrounded,
        boolean values,
        OptionalInt decimals,
        OptionalInt inputDecimals,
        List<String> inputRanges,
        Link link,
        Layout layout,
        Optional<Keyed> keyed,
        Optional<Features> features) {

    public enum Format {
        TEXT,
        NPY,
        BYTES,
        EIP4844
    }

    /** {@code formerRanges} are those that an earlier version has by name, whether or not this has those features. */
    public record Features(Map<String, String> formerRanges, List<Category> categories, boolean noIntercept) {}

    /** The column of keys, or several as a CSV record, and the columns to keep, which are none for all. */
    public record Keyed(String key, List<String> columns) {}

    public InputOptions {
        decimals.ifPresent(count -> Encoding.checkDecimals(Setting.DECIMALS, count));
        inputDecimals.ifPresent(count -> Encoding.checkDecimals(Setting.INPUT_DECIMALS, count));
        var given = new ArrayList<>(text.flags());
        order.ifPresent(_ -> given.add("--order"));
        decimals.ifPresent(_ -> given.add("--decimals"));
        keyed.ifPresent(_ -> given.add("--key"));
        features.ifPresent(_ -> given.add("--features"));
        format.ifPresent(f -> given.add("--format " + f.name().toLowerCase(Locale.ROOT)));
        given.addAll(List.of(reduce ? "--reduce" : "", unrounded ? "--unrounded" : "", values ? "--values" : ""));
        given.removeAll(List.of("", "--format text"));
        refuseWith("--format bytes", ".*", given);
        refuseWith("--format eip4844", ".*", given);
        refuseWith("--features", "--(format.*|order|values|key)", given);
        refuseWith("--key", "--(?!charset|header|(no-)?quotes|skip-footer).*", given);
        refuseWith("--values", "--order", given);
        refuseWith("--decimals", "--reduce|--unrounded", given);
        boolean model = decimals.isPresent() && !values;
        boolean hasRange = !inputRanges.isEmpty();
        boolean hasScales = decimals.isPresent() && inputDecimals.isPresent();
        if (features.isPresent() ? !hasScales : model && !(hasScales && hasRange)) {
            throw new BadInputException("A model needs all of --decimals P, --input-decimals Q and --input-range LO:HI."
                    + " For a table of real numbers, add --values instead.");
        } else if (!model && (inputDecimals.isPresent() || hasRange || link != Link.IDENTITY)) {
            throw new BadInputException("--input-decimals, --input-range and --link describe a fitted model."
                    + " Give them with --decimals P and without --values, or leave them out.");
        } else if (features.isEmpty()
                && (inputRanges.size() > 1
                        || (hasRange && inputRanges.getFirst().contains("=")))) {
            throw new BadInputException("A model in one variable has one --input-range, LO:HI. Or add --features.");
        }
    }

    public boolean model() {
        return decimals.isPresent() && !values;
    }

    /** Refuses any other flag that matches {@code others}, if {@code flag} is given. */
    private static void refuseWith(String flag, String others, List<String> given) {
        for (String other : given) {
            if (given.contains(flag) && !other.equals(flag) && other.matches(others)) {
                throw new BadInputException(other + " means nothing with " + flag + ". Leave out one of them.");
            }
        }
    }
}
