package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.Purpose;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.context.Request;
import io.infocommit.internal.input.context.TextOptions;
import io.infocommit.internal.input.form.NpyHeader;
import io.infocommit.internal.input.form.NpyReader;
import io.infocommit.internal.input.number.NumberSink;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A file of points, in any form that a list of coefficients may have. No pass over it holds more than one point. */
public final class PointFile implements AutoCloseable {
    private static final int MAX_BAD_ROWS = 20;

    private final Path scratchFolder = Path.of(System.getProperty("java.io.tmpdir"));
    private final InputFile file;
    private final TextOptions options;
    private final Optional<String> idColumn;

    public PointFile(String path, TextOptions options, Optional<String> idColumn) {
        file = InputFile.openQuestions(path, scratchFolder);
        this.options = options;
        this.idColumn = idColumn;
    }

    /**
     * Gives each point to {@code action}, in order, and returns lines for people on what was skipped. A fault may be
     * found after the last point, so a first pass should only check. The refusal names each bad row on a line of its own,
     * and a row that {@code action} refuses is bad too.
     */
    public List<String> forEach(Description description, Consumer<Asked> action) {
        file.requireUnchanged();
        // Only a model takes decimals. Any other point is a whole number that no rounding has touched.
        boolean decimals = description.encoding() instanceof Encoding.FixedPoint;
        var findings =
                new Findings(file, new Request(Purpose.POINTS, options, Optional.empty(), Optional.empty(), decimals));
        var faults = new ArrayList<BadInputException>();
        Consumer<BadInputException> bad = fault -> {
            if (faults.size() == MAX_BAD_ROWS) {
                throw new BadInputException("More rows after these are bad too.");
            }
            faults.add(fault);
        };
        NumberSink sink = (_, number) -> {
            try {
                if (!decimals) {
                    number.requireWhole();
                }
                give(
                        Asked.of(new Point(number.typed().strip(), number.value()), Optional.empty()),
                        number.where(),
                        action);
            } catch (BadInputException e) {
                bad.accept(e);
            }
        };
        var context = new ReadContext(findings, sink, scratchFolder, ProgressListener.SILENT);
        try {
            var model = description.encoding() instanceof Encoding.Multivariate features ? features : null;
            if (model != null || idColumn.isPresent()) {
                new PointTable(context, model, idColumn).forEach(action, bad);
            } else if (NpyHeader.starts(file)) {
                new NpyReader(file, NpyHeader.read(file), ProgressListener.SILENT).read(context);
            } else {
                TextForms.read(context);
            }
        } catch (BadInputException e) {
            faults.add(e);
        }
        if (!faults.isEmpty()) {
            throw faults.getFirst()
                    .reworded(faults.stream().map(BadInputException::getMessage).collect(Collectors.joining("\n")));
        }
        return findings.notes();
    }

    static void give(Asked asked, String where, Consumer<Asked> action) {
        try {
            action.accept(asked);
        } catch (BadInputException e) {
            throw e.reworded(where + e.getMessage());
        }
    }

    @Override
    public void close() {
        file.close();
    }
}
