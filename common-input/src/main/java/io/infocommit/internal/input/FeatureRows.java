package io.infocommit.internal.input;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.TextOptions;
import io.infocommit.internal.input.number.DecimalConvention;
import io.infocommit.internal.input.number.NumberSyntax;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.input.table.FeatureLabels;
import io.infocommit.internal.input.text.TextTable;
import io.infocommit.internal.protocol.encoding.Encoding;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table whose header names a model's features, and whose rows are questions. No pass holds more than one row. */
final class FeatureRows {
    private final InputFile file;
    private final TextTable table;
    private final List<String> header;
    private final Set<String> names;
    private final int[] columns;
    private final TextOptions options;

    FeatureRows(InputFile file, TextOptions options, Encoding.Multivariate model) {
        this.file = file;
        this.options = options;
        if (options.column().isPresent() || !options.header().orElse(true)) {
            throw file.refuse(
                    "the header names the features, so --column and --no-header do not apply. Leave them out.");
        }
        names = new LinkedHashSet<>(model.names());
        table = new TextTable(
                file, options.charset(), model.names().getFirst(), this::isTitle, ProgressListener.SILENT);
        header = table.header().stream().map(this::feature).toList();
        for (String name : names) {
            int count = Collections.frequency(header, name);
            if (count != 1) {
                header.forEach(table::requireText);
                throw table.refuse("the header has " + (count == 0 ? "no column" : "several columns")
                        + " for the feature " + quoted(name) + ". Name each feature once, in the first row.");
            }
        }
        columns = IntStream.range(0, header.size())
                .filter(i -> names.contains(header.get(i)))
                .toArray();
    }

    /** The feature that a cell of the header names, or else the cell. */
    private String feature(String cell) {
        String unquoted = FeatureLabels.unquoted(cell.strip());
        return names.contains(unquoted) ? unquoted : cell.strip();
    }

    private boolean isTitle(List<String> row) {
        return row.stream().map(this::feature).noneMatch(names::contains)
                && (row.getFirst().startsWith("#")
                        || (row.size() == 1 && row.getFirst().matches("\\p{L}[^,;|\\t]*")));
    }

    /** Returns lines for people on what was skipped. */
    List<String> forEach(Consumer<? super FeatureValues> action) {
        List<DecimalConvention> conventions = IntStream.of(columns)
                .mapToObj(_ -> new DecimalConvention(options.decimalComma(), table.delimiter() == ';', Stream.empty()))
                .toList();
        var number = Numeral.in(file);
        for (var row = table.next(); row.isPresent(); row = table.next()) {
            var values = new HashMap<String, BigDecimal>();
            var typed = new StringJoiner(",");
            for (int i = 0; i < columns.length; i++) {
                String name = header.get(columns[i]);
                values.put(name, read(name, row.get().get(columns[i]).strip(), conventions.get(i), number));
                typed.add(name + "=" + number.value());
            }
            try {
                action.accept(new FeatureValues(typed.toString(), values));
            } catch (BadInputException e) {
                throw e.reworded(number.where() + e.getMessage());
            }
        }
        var notes = new LinkedHashSet<>(table.notes());
        table.titles()
                .forEach(
                        (line, title) -> notes.add("Line " + line + " was taken as a heading: " + quoted(title) + "."));
        conventions.forEach(convention -> convention.finish(table.delimiter() == ',', notes::add));
        Findings.skippedColumns(header, names).ifPresent(notes::add);
        return List.copyOf(notes);
    }

    /** R and pandas write a factor's level as true or false. */
    private BigDecimal read(String name, String cell, DecimalConvention convention, Numeral number) {
        String typed =
                cell.equalsIgnoreCase("true") ? "1" : cell.equalsIgnoreCase("false") ? "0" : table.requireText(cell);
        if (typed.isEmpty() || NumberSyntax.isMissing(typed)) {
            throw table.refuse("the feature " + quoted(name) + " has no value. Fill it in, or remove the row.");
        }
        convention.readCell(number, typed, table.line());
        return number.value();
    }
}
