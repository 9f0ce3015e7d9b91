package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.input.PolynomialFile;
import io.infocommit.internal.input.context.InputOptions;
import io.infocommit.internal.input.source.FieldOrScaleException;
import io.infocommit.internal.protocol.encoding.BlobEncoding;
import io.infocommit.internal.protocol.encoding.Category;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Link;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import io.infocommit.internal.protocol.encoding.RowKeys;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * How the next version's file is read: by the flags that are given, then those stored with the current version, and then
 * those that its description shows. A flag that is in none of them is unknown, until a reading has had all of its flags.
 */
public final class Successor {
    private static final String RANGE = "--input-range";
    private static final String CATEGORY = "--category";
    private static final List<String> KINDS = List.of("--values", "--key", "--features");

    /** The key of the range that has no name. */
    private static final String BARE = "";

    private final Reading given;
    private final Description current;
    private final Reading former;

    /** The given flags and the former ones: what is stored with the next version. */
    private final Reading merged;

    /** The same, with what the description adds. */
    private final Reading effective;

    Successor(Reading given, Description current, Reading stored) {
        current.checkSuccessor(current);
        this.given = given;
        this.current = current;

        Reading kind = kind(current);
        boolean otherKind = KINDS.stream().anyMatch(flag -> given.has(flag) && !kind.has(flag));
        boolean inherits = !given.has(Reading.FRESH) && !otherKind;
        if (!inherits && !kind.flags().keySet().stream().allMatch(given::has)) {
            throw new BadInputException(
                    "The current version is " + current + ", and a new one is of the same kind. Add " + kind + ".");
        }
        former = inherits ? withoutOpposites(stored, given) : Reading.NONE.with(Reading.FRESH, true);
        var kept = ranges(former);
        kept.keySet().removeAll(ranges(given).keySet());
        merged = given.with(
                        RANGE,
                        Stream.concat(typed(kept), given.values(RANGE).stream()).toList())
                .with(CATEGORY, given.has(CATEGORY) && inherits ? categoriesAfter(given, current) : List.of())
                .over(former);
        Reading flags = inherits ? merged.over(kind).over(extent()).over(regression(current)) : merged;
        effective = flags.over(otherKind ? Reading.NONE : scale(current))
                .over(Reading.NONE.with("--field", current.field().toString()));
    }

    private static Reading withoutOpposites(Reading stored, Reading given) {
        for (var pair : Reading.OPPOSITES.entrySet()) {
            if (given.has(pair.getKey()) || given.has(pair.getValue())) {
                stored = stored.without(pair.getKey(), pair.getValue());
            }
        }
        return stored;
    }

    /** A category that is given replaces only the one of its name. */
    private static List<String> categoriesAfter(Reading given, Description current) {
        List<String> names = given.categories().stream().map(Category::name).toList();
        Stream<String> kept = regression(current).values(CATEGORY).stream()
                .filter(typed -> !names.contains(typed.substring(0, typed.indexOf('='))));
        return Stream.concat(kept, given.values(CATEGORY).stream()).toList();
    }

    /** A model's categories and its link. */
    private static Reading regression(Description description) {
        Reading flags = Reading.NONE;
        if (description.encoding() instanceof Encoding.FixedPoint model && model.link() != Link.IDENTITY) {
            flags = flags.with("--link", model.link().toString());
        }
        if (description.encoding() instanceof Encoding.Multivariate model) {
            flags = flags.with(
                    CATEGORY,
                    model.categories().stream()
                            .map(one -> one.name() + "=" + RowKeys.record(one.levels()))
                            .toList());
        }
        return flags;
    }

    /**
     * The whole reading of a version that nobody has read a file for, such as a pin from first use: no flag was given, so none is
     * unknown. Ranges that differ were given by name.
     */
    static Reading ofUnread(Description description) {
        var ranges = new TreeMap<String, String>();
        if (description.encoding() instanceof Encoding.Multivariate model) {
            model.names().forEach(name -> ranges.put(name, range(model.ends(name))));
        }
        List<String> distinct = ranges.values().stream().distinct().toList();
        return Reading.NONE
                .with(Reading.FRESH, true)
                .with(RANGE, distinct.size() == 1 ? distinct : typed(ranges).toList());
    }

    /** The flag that names the kind of file. */
    private static Reading kind(Description description) {
        return switch (description.encoding()) {
            case Encoding.Keyed table -> Reading.NONE.with("--key", table.keyName());
            case Encoding.Tabular _ -> Reading.NONE.with("--values", true);
            case Encoding.Multivariate _ -> Reading.NONE.with("--features", true);
            case BlobEncoding _ -> Reading.NONE.with("--format", "eip4844");
            default -> Reading.NONE;
        };
    }

    /** The decimals, which no version may change. */
    private static Reading scale(Description description) {
        if (description.encoding() instanceof Encoding.FixedPoint model) {
            return Reading.NONE
                    .with("--decimals", "" + model.decimals())
                    .with("--input-decimals", "" + model.inputDecimals());
        }
        var decimals = description.encoding().answerDecimals(description.d());
        return Reading.NONE.with(
                "--decimals", decimals.stream().mapToObj(Integer::toString).toList());
    }

    /** A keyed table's columns, so that a new one in the file is not published unasked, or a model's one range. */
    private Reading extent() {
        return switch (current.encoding()) {
            case Encoding.Keyed table -> Reading.NONE.with("--columns", RowKeys.record(table.columns()));
            case ModelEncoding model -> Reading.NONE.with(RANGE, range(model.ends()));
            default -> Reading.NONE;
        };
    }

    /** The ranges by name that are not given now. Where no bare range is known, each feature keeps the one that it has. */
    private Map<String, String> namedRanges() {
        var named = new TreeMap<String, String>();
        if (!merged.has(Reading.FRESH)
                && !ranges(merged).containsKey(BARE)
                && current.encoding() instanceof Encoding.Multivariate model) {
            model.names().forEach(name -> named.put(name, range(model.ends(name))));
        }
        named.putAll(ranges(former));
        named.keySet().removeAll(ranges(given).keySet());
        named.remove(BARE);
        return named;
    }

    /** Reads {@code file}, and refuses it if its meaning hangs on a flag that is unknown. */
    public PolynomialFile read(String file, Path scratch) {
        PolynomialFile read = readOrExplain(file, scratch);
        try {
            current.checkSuccessor(read.description());
            if (!merged.has(Reading.FRESH)) {
                requireSameRanges(read.description());
                requireOneReading(flagsThatMatter(read));
            }
            return read;
        } catch (RuntimeException e) {
            read.close();
            throw e;
        }
    }

    /**
     * The flags that were not given, and with which the file would be another polynomial. It tries each. The others cannot
     * turn one result into another, or are newer than the releases that stored no flags.
     */
    private List<String> flagsThatMatter(PolynomialFile read) {
        Reading flags = withoutNamedRanges();
        var others = new ArrayList<>(List.of(Reading.NONE.with("--order", "high-first")));
        read.otherColumns().forEach(column -> others.add(Reading.NONE.with("--column", column)));
        Stream.of("--header", "--no-header", "--decimal-comma")
                .forEach(flag -> others.add(Reading.NONE.with(flag, true)));
        // It decodes any bytes, and agrees with UTF-8 only on ASCII, so it stands for all other character sets.
        others.add(Reading.NONE.with("--charset", "ISO-8859-1"));
        return others.stream()
                .filter(other ->
                        !flags.has(other.flags().firstKey()) && read.readsOtherwise(() -> options(flags.over(other))))
                .map(other -> other.flags().firstKey())
                .distinct()
                .toList();
    }

    private InputOptions options(Reading flags) {
        return flags.options(namedRanges(), !given.has("--skip-footer"));
    }

    /** The flags to read with. A feature that an inherited range names may have gone, so those go separately. */
    private Reading withoutNamedRanges() {
        List<String> inherited = typed(namedRanges()).toList();
        return effective
                .without(RANGE)
                .with(
                        RANGE,
                        effective.values(RANGE).stream()
                                .filter(range -> !inherited.contains(range))
                                .toList());
    }

    private PolynomialFile readOrExplain(String file, Path scratch) {
        try {
            return InputFlags.read(file, options(withoutNamedRanges()), scratch);
        } catch (FieldOrScaleException e) {
            throw e.reworded(e.getMessage() + " But a new version keeps its field, " + current.field()
                    + ", and its scale, so others need another name.");
        } catch (BadInputException e) {
            throw inherited().equals(Reading.NONE)
                    ? e
                    : e.reworded(e.getMessage() + " This update inherits " + inherited() + ", unless you give "
                            + Reading.FRESH + ".");
        }
    }

    /** Of ranges that differ some were given by name, and a bare one must not replace those. */
    private void requireSameRanges(Description next) {
        if (!ranges(former).containsKey(BARE)
                && current.encoding() instanceof Encoding.Multivariate before
                && next.encoding() instanceof Encoding.Multivariate after
                && before.names().stream().map(before::ends).distinct().count() > 1) {
            Map<String, String> named = ranges(merged);
            List<String> replaced = Changes.otherRanges(before, after).stream()
                    .filter(name -> !named.containsKey(name))
                    .toList();
            if (!replaced.isEmpty()) {
                throw new BadInputException(
                        "The current version's ranges differ, and it was stored without its flags, so a bare "
                                + RANGE + " may replace one that was given by name, such as that of "
                                + Printable.quoted(replaced.getFirst())
                                + ". Give each range that changes as " + RANGE + " NAME=LO:HI, or give " + Reading.FRESH
                                + " and every flag.");
            }
        }
    }

    private void requireOneReading(List<String> flags) {
        if (!flags.isEmpty()) {
            Reading all = withoutNamedRanges();
            all = all.with(
                    RANGE,
                    Stream.concat(all.values(RANGE).stream(), typed(namedRanges()))
                            .toList());
            throw new BadInputException(
                    "The current version was stored without its input flags, and this file is another polynomial with "
                            + String.join(", or with ", flags) + ". Give each that applies, and with them, once, `"
                            + all.without("--field", "--decimals", "--input-decimals")
                                    .with(Reading.FRESH, true)
                            + "` to say that no other does.");
        }
    }

    private Reading inherited() {
        return former.without(given.flags().keySet().toArray(String[]::new))
                .without(Reading.FRESH, "--field", "--decimals", "--input-decimals", RANGE);
    }

    /** Lines for people: the flags that were inherited, and what has changed in the description. */
    public List<String> notes(Description next) {
        var notes = new ArrayList<String>();
        if (!inherited().equals(Reading.NONE)) {
            notes.add("Inherited " + inherited() + " from the current version.");
        }
        notes.addAll(Changes.between(current, next));
        return notes;
    }

    /** What to store with the next version. */
    public String reading() {
        return merged.without(Reading.LAYOUT).toString();
    }

    /** The flags that were given, as the end of a command. */
    public String givenFlags() {
        return given.equals(Reading.NONE) ? "" : " " + given;
    }

    /** Each range, by its name. */
    private static Map<String, String> ranges(Reading reading) {
        var ranges = new TreeMap<String, String>();
        for (String typed : reading.values(RANGE)) {
            int equals = typed.lastIndexOf('=');
            ranges.put(typed.substring(0, Math.max(0, equals)), typed.substring(equals + 1));
        }
        return ranges;
    }

    private static Stream<String> typed(Map<String, String> ranges) {
        return ranges.entrySet().stream()
                .map(range -> (range.getKey().equals(BARE) ? "" : range.getKey() + "=") + range.getValue());
    }

    static String range(List<BigDecimal> ends) {
        return ends.getFirst().toPlainString() + ":" + ends.getLast().toPlainString();
    }
}
