package io.infocommit.internal.input;

import static io.infocommit.internal.base.Printable.quoted;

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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table whose rows are questions, under a header that names a model's features, or one point and its id. */
final class PointTable {
    /** How far a product that a program printed may be from the exact one, beside its last digit. */
    private static final double FLOAT_ERROR = 1e-6;

    private final ReadContext context;
    private final Encoding.@Nullable Multivariate model;
    private final Map<String, List<String>> levels;
    private final TextTable table;
    private final Optional<Integer> idColumn;
    private final Map<Integer, DecimalConvention> conventions = new HashMap<>();

    /** What each column that is read gives, in the file's order. */
    private final NavigableMap<Integer, String> variables = new TreeMap<>();

    /** The column of each feature, by its names in the model and in the header, and of each level's indicator. */
    private final Map<String, Integer> factors = new HashMap<>();

    /** The other columns whose names are terms in those, such as {@code age:income}. */
    private final Map<Integer, Monomial> products = new TreeMap<>();

    PointTable(ReadContext context, Encoding encoding, Optional<String> id) {
        this.context = context;
        model = encoding instanceof Encoding.Multivariate features ? features : null;
        levels = model == null ? Map.of() : model.levels();
        Optional<String> column = context.options().column();
        if ((model != null && column.isPresent()) || !context.options().header().orElse(true)) {
            throw context.refuse("the header names the columns. Leave out --column and --no-header.");
        }
        List<String> names = model == null ? List.of(column.orElse("x")) : model.variables();
        table = new TextTable(context, cells -> names.stream().allMatch(name -> columnsCalled(name, cells).length > 0));
        for (String name : names) {
            if (variables.put(find(name, model == null ? "the points of --column " : "the feature "), name) != null) {
                throw table.refuse("the column for " + quoted(name) + " fits another feature too. Name each exactly.");
            }
        }
        idColumn = id.map(name -> find(name, "--id "));
        table.skipColumns(i -> !variables.containsKey(i) && idColumn.orElse(-1) != i);
        if (model != null) {
            findProducts(model);
        }
    }

    private static int[] columnsCalled(String name, List<String> header) {
        return TextTable.columnsCalled(
                name, header.stream().map(TermGrammar::unquoted).toList());
    }

    private int find(String name, String what) {
        int[] found = columnsCalled(name, table.header());
        if (found.length != 1) {
            throw table.refuse("the header has " + (found.length == 0 ? "no column" : "several columns") + " for "
                    + what + quoted(name) + ". It has " + Findings.listed(table.header()) + ". Name each once.");
        }
        return found[0];
    }

    private void findProducts(Encoding.Multivariate model) {
        variables.forEach((column, name) -> {
            levels.getOrDefault(name, List.of()).forEach(level -> factors.put(name + "=" + level, column));
            if (!levels.containsKey(name)) {
                Stream.of(name, table.header().get(column)).forEach(spelling -> factors.put(spelling, column));
            }
        });
        var anyCase = new TreeMap<String, Integer>(String.CASE_INSENSITIVE_ORDER);
        variables.forEach((column, name) -> anyCase.put(name.replace('.', ' '), column));
        variables.forEach((column, name) -> anyCase.put(name, column));
        anyCase.values().removeIf(column -> levels.containsKey(variables.get(column)));
        Predicate<String> isFactor = name -> factors.computeIfAbsent(name, anyCase::get) != null;
        var grammar = new TermGrammar(isFactor, model.categories());
        for (int i = 0; i < table.header().size(); i++) {
            String name = table.header().get(i);
            // R writes North.East for North East and North:East. Above the model's degree, it is no term.
            var renamed = grammar.known(name.replace('.', ' ')).filter(one -> one.degree() <= model.degree());
            Monomial term = grammar.known(name).or(() -> renamed).orElse(Monomial.ONE);
            if (!variables.containsKey(i) && !term.equals(Monomial.ONE)) {
                products.put(i, term);
            }
        }
    }

    /** Gives {@code action} a way to read each row, and how a message about that row starts. */
    void forEach(BiConsumer<Supplier<Asked>, String> action) {
        while (table.next()) {
            action.accept(this::readRow, context.file().name() + ":" + table.line() + ": ");
        }
        conventions.values().forEach(one -> one.finish(table.delimiter() == ',', context.findings()::note));
    }

    private Asked readRow() {
        Optional<String> id = idColumn.map(this::cell);
        if (model == null) {
            return Asked.of(
                    Point.of(number(variables.firstKey()), context.request().decimals()), id);
        }
        var values = new LinkedHashMap<String, Object>();
        variables.forEach((i, name) ->
                values.put(name, levels.containsKey(name) ? cell(i) : number(i).value()));
        products.forEach(this::requireProduct);
        var typed = new StringJoiner(",");
        values.forEach((name, value) -> typed.add(name + "=" + value));
        return new Asked(typed.toString(), id, description -> description.question(values));
    }

    private String cell(int column) {
        return table.cell(column).strip();
    }

    /** R and pandas write an indicator as true or false. */
    private Numeral number(int column) {
        String cell = cell(column);
        String typed = cell.equalsIgnoreCase("true") ? "1" : cell.equalsIgnoreCase("false") ? "0" : cell;
        if (typed.isEmpty() || NumberSyntax.isMissing(typed)) {
            String name = table.header().get(column);
            throw table.refuse("the feature " + quoted(name) + " has no value. Fill it in, or remove the row.");
        }
        var number = Numeral.in(context.file());
        conventions
                .computeIfAbsent(column, _ -> context.convention(table.delimiter() == ';', Stream.empty()))
                .read(number, typed, table.line());
        return number;
    }

    /** Otherwise the model's label of that name was a feature of its own, and has been misread as a product. */
    private void requireProduct(int column, Monomial term) {
        double product = 1;
        double greatest = 1 + FLOAT_ERROR;
        for (var power : term.powers().entrySet()) {
            int from = factors.getOrDefault(power.getKey(), column);
            boolean isSet = power.getKey().equals(variables.get(from) + "=" + cell(from));
            var x = levels.containsKey(variables.get(from))
                    ? BigDecimal.valueOf(isSet ? 1 : 0)
                    : number(from).value();
            double rounding = x.scale() > 0 ? x.ulp().doubleValue() / 2 : 0;
            product *= Math.pow(x.doubleValue(), power.getValue());
            greatest *= Math.pow(Math.abs(x.doubleValue()) + rounding, power.getValue());
        }
        BigDecimal cell = number(column).value();
        double slack = greatest - Math.abs(product) + cell.ulp().doubleValue() / 2;
        if (Math.abs(cell.doubleValue() - product) > slack) {
            throw table.refuse(
                    quoted(table.header().get(column)) + " is " + cell + ", but as a product it is " + product
                            + ". If it is a feature of its own, put it in `back quotes` in the model. Or remove the column.");
        }
    }
}
