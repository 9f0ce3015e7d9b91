package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.InputOptions;
import io.infocommit.internal.input.context.InputOptions.Format;
import io.infocommit.internal.input.context.Order;
import io.infocommit.internal.input.context.TextOptions;
import io.infocommit.internal.input.table.TextTable;
import io.infocommit.internal.protocol.encoding.Category;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.Link;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Input flags as a value: each that is present, with its values, of which a switch has none. Its text is the flags as a
 * shell takes them. That text is stored with each version, so what {@link #parse} takes must never shrink.
 */
record Reading(SortedMap<String, List<String>> flags) {
    static final Reading NONE = new Reading(new TreeMap<>());

    /** Says that these are all of the flags. Without it, any other may have been given to a release that stored none. */
    static final String FRESH = "--fresh-flags";

    /** It is never stored, since the description shows it, and no update inherits it. */
    static final String LAYOUT = "--layout";

    /** Pairs of switches, for yes and for no. */
    static final Map<String, String> OPPOSITES =
            Map.of("--header", "--no-header", "--quotes", "--no-quotes", "--decimal-comma", "--decimal-point");

    private static final Pattern FLAG = Pattern.compile("(--[a-z-]++)(?:=((?:'[^']*+'|\\\\'|[^ '])*+))?");
    private static final Pattern QUOTING = Pattern.compile("'([^']*+)'|\\\\(')");

    static Reading parse(String text) {
        Reading read = NONE;
        for (var flag = FLAG.matcher(text); flag.find(); ) {
            var values = new ArrayList<>(read.values(flag.group(1)));
            if (flag.group(2) != null) {
                values.add(QUOTING.matcher(flag.group(2)).replaceAll("$1$2"));
            }
            read = read.put(flag.group(1), values);
        }
        return read;
    }

    @Override
    public String toString() {
        return flags.entrySet().stream()
                .flatMap(flag -> flag.getValue().isEmpty()
                        ? Stream.of(flag.getKey())
                        : flag.getValue().stream().map(value -> flag.getKey() + "=" + forShell(value)))
                .collect(Collectors.joining(" "));
    }

    private static String forShell(String value) {
        return value.matches("[-\\w.,:=+]+") ? value : "'" + value.replace("'", "'\\''") + "'";
    }

    boolean has(String flag) {
        return flags.containsKey(flag);
    }

    List<String> values(String flag) {
        return flags.getOrDefault(flag, List.of());
    }

    Optional<String> value(String flag) {
        return values(flag).stream().findFirst();
    }

    Reading with(String flag, boolean present) {
        return present ? put(flag, List.of()) : this;
    }

    Reading with(String flag, @Nullable String value) {
        return value == null ? this : put(flag, List.of(value));
    }

    Reading with(String flag, List<String> values) {
        return values.isEmpty() ? this : put(flag, values);
    }

    private Reading put(String flag, List<String> values) {
        return new Reading(new TreeMap<>(Map.of(flag, values))).over(this);
    }

    Reading without(String... others) {
        var rest = new TreeMap<>(flags);
        Stream.of(others).forEach(rest::remove);
        return new Reading(rest);
    }

    /** These flags, and those of {@code defaults} that are not among them. */
    Reading over(Reading defaults) {
        var both = new TreeMap<>(defaults.flags);
        both.putAll(flags);
        return new Reading(both);
    }

    TextOptions text(boolean footerInherited) {
        return new TextOptions(
                value("--column"),
                either("--header"),
                either("--decimal-comma"),
                value("--charset").map(TextFlags::charsetNamed),
                either("--quotes"),
                value("--skip-footer").map(Integer::valueOf),
                footerInherited);
    }

    /** True for this switch, and false for its opposite. */
    private Optional<Boolean> either(String flag) {
        String opposite = Objects.requireNonNull(OPPOSITES.get(flag));
        if (has(flag) && has(opposite)) {
            throw new BadInputException(flag + " and " + opposite + " contradict each other. Leave out one of them.");
        }
        return Optional.of(has(flag)).filter(yes -> yes || has(opposite));
    }

    /** Sorted, as their levels are, so that the order in which they were typed does not change the description. */
    List<Category> categories() {
        return values("--category").stream()
                .map(typed -> {
                    String[] parts = typed.split("=", 2);
                    if (parts.length < 2) {
                        throw new BadInputException("--category " + Printable.quoted(typed)
                                + " is not NAME=LEVEL,LEVEL. List all of its levels.");
                    }
                    return new Category(
                            parts[0].strip(),
                            TextTable.split(parts[1]).stream()
                                    .map(String::strip)
                                    .sorted()
                                    .toList());
                })
                .sorted(Comparator.comparing(Category::name))
                .toList();
    }

    /** {@code formerRanges} are features' ranges, by name, that a bare {@code --input-range} does not replace. */
    InputOptions options(Map<String, String> formerRanges, boolean footerInherited) {
        if (!has("--features") && (has("--category") || has("--no-intercept"))) {
            throw new BadInputException(
                    "--category and --no-intercept are for a model in named features. Add --features, or leave them out.");
        }
        if (!has("--key") && has("--columns")) {
            throw new BadInputException(
                    "--columns is for a table that is looked up by key. Add --key COLUMN, or give --column for one column of numbers.");
        }
        if (has(LAYOUT) && !has("--key") && !has("--values")) {
            throw new BadInputException("--layout is for a table. Add --values or --key COLUMN, or leave it out.");
        }
        List<String> kept = value("--columns").map(TextTable::split).orElse(List.of());
        return new InputOptions(
                value("--field").map(Field::parse),
                value("--format").map(typed -> choice("format", typed, Format.values())),
                value("--order").map(typed -> choice("order", typed, Order.values())),
                text(footerInherited),
                has("--reduce"),
                has("--unrounded"),
                has("--values"),
                number("--decimals"),
                number("--input-decimals"),
                values("--input-range"),
                value("--link")
                        .map(typed -> choice("link", typed, Link.values()))
                        .orElse(Link.IDENTITY),
                Layout.of(number(LAYOUT).orElse(Layout.DEFAULT.number())),
                value("--key").map(column -> new InputOptions.Keyed(column, kept)),
                Optional.of(new InputOptions.Features(formerRanges, categories(), has("--no-intercept")))
                        .filter(_ -> has("--features")));
    }

    private OptionalInt number(String flag) {
        return values(flag).stream().mapToInt(Integer::parseInt).findFirst();
    }

    private static <T> T choice(String kind, String typed, T[] choices) {
        var names = Stream.of(choices)
                .map(each -> each.toString().toLowerCase(Locale.ROOT))
                .toList();
        int index = names.indexOf(typed.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new BadInputException("There is no " + kind + " " + Printable.quoted(typed) + ". Use "
                    + String.join(", ", names.subList(0, names.size() - 1)) + " or " + names.getLast() + ".");
        }
        return choices[index];
    }
}
