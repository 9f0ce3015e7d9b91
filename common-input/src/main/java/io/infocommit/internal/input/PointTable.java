package io.infocommit.internal.input;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.form.Monomial;
import io.infocommit.internal.input.number.DecimalConvention;
import io.infocommit.internal.input.number.NumberSyntax;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.table.TermGrammar;
import io.infocommit.internal.input.table.TextTable;
import io.infocommit.internal.protocol.encoding.Encoding;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table whose rows are questions, under a header that names a model's features, or the point and its id. */
final class PointTable {
    /** How far a product that a program printed may be from the exact one, beside its last digit. */
    private static final BigDecimal FLOAT_ERROR = new BigDecimal("1e-6");

    private static final int MAX_POWER = 100;

    private final ReadContext context;
    private final TextTable table;
    private final List<String> header;
    private final Optional<Integer> idColumn;
    private final Encoding.@Nullable Multivariate model;
    private final Map<String, List<String>> levels;

    /** What each column that is read gives, in the file's order. */
    private final SortedMap<Integer, String> variables = new TreeMap<>();

    private final Map<Integer, DecimalConvention> conventions = new HashMap<>();

    /** The other columns whose names are terms in those, such as {@code age:income}. */
    private final Map<Integer, Monomial> products = new TreeMap<>();

    PointTable(ReadContext context, Encoding.@Nullable Multivariate model, Optional<String> id) {
        this.context = context;
        this.model = model;
        if ((model != null && context.options().column().isPresent())
                || !context.options().header().orElse(true)) {
            throw context.file()
                    .refuse("the header names the columns, so --column and --no-header do not apply. Leave them out.");
        }
        levels = model == null ? Map.of() : model.levels();
        List<String> names = model == null ? List.of(context.options().column().orElse("x")) : model.variables();
        table = new TextTable(context, cells -> {
            List<String> unquoted = cells.stream().map(TermGrammar::unquoted).toList();
            return names.stream().allMatch(name -> TextTable.columnsCalled(name, unquoted).length > 0);
        });
        header = table.header().stream().map(TermGrammar::unquoted).toList();
        for (String name : names) {
            String what = model == null ? "the points of --column " : "the feature ";
            if (variables.put(find(name, what), name) != null) {
                throw table.refuse("the column for " + quoted(name) + " fits another feature too. Name each exactly.");
            }
        }
        idColumn = id.map(name -> find(name, "--id "));
        table.skipColumnsBut(Stream.concat(variables.keySet().stream(), idColumn.stream())
                .mapToInt(i -> i)
                .toArray());
        if (model != null) {
            findProducts(model);
        }
    }

    private int find(String name, String what) {
        int[] found = TextTable.columnsCalled(name, header);
        if (found.length != 1) {
            throw table.refuse("the header has " + (found.length == 0 ? "no column" : "several columns") + " for "
                    + what + quoted(name) + ". It has " + Findings.listed(header) + ". Name each once.");
        }
        return found[0];
    }

    private void findProducts(Encoding.Multivariate model) {
        var names = Stream.concat(
                variables.values().stream(), variables.keySet().stream().map(header::get));
        var grammar = new TermGrammar(names.map(name -> "`" + name + "`").toList(), model.categories());
        for (int i = 0; i < header.size(); i++) {
            try {
                if (!variables.containsKey(i)) {
                    products.put(i, grammar.read(table.header().get(i), BadInputException::new));
                }
            } catch (BadInputException _) {
                // It is no term, but one of the file's other columns.
            }
        }
        products.values().removeIf(Monomial.ONE::equals);
    }

    /** Gives {@code bad} each row that it or {@code action} refuses. */
    void forEach(Consumer<Asked> action, Consumer<BadInputException> bad) {
        while (table.next()) {
            try {
                Asked asked = readRow();
                PointFile.give(asked, context.file().name() + ":" + table.line() + ": ", action);
            } catch (BadInputException e) {
                bad.accept(e);
            }
        }
        conventions.values().forEach(one -> one.finish(table.delimiter() == ',', context.findings()::note));
    }

    private Asked readRow() {
        Optional<String> id = idColumn.map(table::cell).map(String::strip);
        var values = new LinkedHashMap<String, Object>();
        variables.forEach((column, name) ->
                values.put(name, levels.containsKey(name) ? table.cell(column).strip() : number(column)));
        if (model == null) {
            return Asked.of(
                    new Point(table.cell(variables.firstKey()).strip(), (BigDecimal)
                            values.firstEntry().getValue()),
                    id);
        }
        products.forEach((column, term) -> requireProduct(column, term, values));
        var typed = new StringJoiner(",");
        values.forEach((name, value) -> typed.add(name + "=" + value));
        return new Asked(typed.toString(), id, description -> description.question(values));
    }

    /** R and pandas write an indicator as true or false. */
    private BigDecimal number(int column) {
        String cell = table.cell(column).strip();
        String typed = cell.equalsIgnoreCase("true") ? "1" : cell.equalsIgnoreCase("false") ? "0" : cell;
        if (typed.isEmpty() || NumberSyntax.isMissing(typed)) {
            throw table.refuse(
                    "the feature " + quoted(header.get(column)) + " has no value. Fill it in, or remove the row.");
        }
        var number = Numeral.in(context.file());
        conventions
                .computeIfAbsent(
                        column,
                        _ -> new DecimalConvention(context.options().comma(), table.delimiter() == ';', Stream.empty()))
                .read(number, typed, table.line());
        if (!context.request().decimals()) {
            number.requireWhole();
        }
        return number.value();
    }

    /** Otherwise the model's label of that name was a feature of its own, and has been misread as a product. */
    private void requireProduct(int column, Monomial term, Map<String, Object> values) {
        BigDecimal product = BigDecimal.ONE;
        BigDecimal greatest = BigDecimal.ONE;
        for (var power : term.powers().entrySet()) {
            if (!(factor(power.getKey(), values) instanceof BigDecimal x) || power.getValue() > MAX_POWER) {
                return;
            }
            product = product.multiply(x.pow(power.getValue().intValue(), MathContext.DECIMAL128));
            greatest = greatest.multiply(x.abs()
                    .add(x.scale() > 0 ? halfUlp(x) : BigDecimal.ZERO)
                    .pow(power.getValue().intValue(), MathContext.DECIMAL128));
        }
        BigDecimal cell = number(column);
        BigDecimal slack = greatest.subtract(product.abs()).add(halfUlp(cell)).add(greatest.multiply(FLOAT_ERROR));
        if (cell.subtract(product).abs().compareTo(slack) > 0) {
            throw table.refuse(
                    "the column " + quoted(header.get(column)) + " is " + cell
                            + ", but the model takes that term to be " + product
                            + ". If it is a feature of its own, put its label in `back quotes` in the model. If not, remove the column.");
        }
    }

    /** The value of a feature, by its name in the model or in the header, or of a level's indicator. */
    private @Nullable Object factor(String name, Map<String, Object> values) {
        String category = name.replaceFirst("=.*", "");
        if (!category.equals(name) && levels.containsKey(category)) {
            return name.equals(category + "=" + values.get(category)) ? BigDecimal.ONE : BigDecimal.ZERO;
        }
        return values.get(variables.getOrDefault(header.indexOf(name), name));
    }

    private static BigDecimal halfUlp(BigDecimal x) {
        return BigDecimal.valueOf(5, x.scale() + 1);
    }
}
