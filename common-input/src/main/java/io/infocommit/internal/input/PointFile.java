package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.Purpose;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.context.Request;
import io.infocommit.internal.input.context.TextOptions;
import io.infocommit.internal.input.form.NpyReader;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;

/** A file of points, in any form that a list of coefficients may have. No pass over it holds more than one point. */
public final class PointFile implements AutoCloseable {
    private static final int MAX_BAD_ROWS = 20;

    private final Path scratchFolder = Path.of(System.getProperty("java.io.tmpdir"));
    private final InputFile file;
    private final TextOptions options;
    private final Optional<String> idColumn;
    private final List<BadInputException> faults = new ArrayList<>();

    public PointFile(String path, TextOptions options, Optional<String> idColumn) {
        file = InputFile.openQuestions(path, scratchFolder);
        this.options = options;
        this.idColumn = idColumn;
    }

    /**
     * Gives each point to {@code action}, in order, and returns lines for people on what was skipped. A fault may be
     * found after the last point, so a first pass should only check. The refusal has a line for each row that is bad,
     * or that {@code action} refuses.
     */
    public List<String> forEach(Description description, Consumer<Asked> action) {
        file.requireUnchanged();
        faults.clear();
        boolean decimals = description.encoding() instanceof Encoding.FixedPoint;
        var findings =
                new Findings(new Request(file, Purpose.POINTS, options, Optional.empty(), Optional.empty(), decimals));
        ObjLongConsumer<Numeral> sink =
                (n, _) -> give(() -> Asked.of(Point.of(n, decimals), Optional.empty()), n.where(), action);
        var context = new ReadContext(findings, sink, scratchFolder, ProgressListener.SILENT);
        try {
            if (description.encoding() instanceof Encoding.Multivariate || idColumn.isPresent()) {
                new PointTable(context, description.encoding(), idColumn).forEach((row, at) -> give(row, at, action));
            } else if (NpyReader.starts(file)) {
                new NpyReader(file, ProgressListener.SILENT).read(context);
            } else {
                TextForms.read(context);
            }
        } catch (BadInputException e) {
            faults.add(e);
        }
        if (!faults.isEmpty()) {
            var lines = faults.stream().map(BadInputException::getMessage).toList();
            throw faults.getFirst().reworded(String.join("\n", lines));
        }
        return findings.notes();
    }

    private void give(Supplier<Asked> row, String where, Consumer<Asked> action) {
        try {
            action.accept(row.get());
        } catch (BadInputException e) {
            if (faults.size() == MAX_BAD_ROWS) {
                throw new BadInputException("More rows after these are bad too.", e);
            }
            faults.add(e.getMessage().startsWith(where) ? e : e.reworded(where + e.getMessage()));
        }
    }

    @Override
    public void close() {
        file.close();
    }
}
