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
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A file of points, in any form that a list of coefficients may have. No pass over it holds more than one point. */
public final class PointFile implements AutoCloseable {
    private final Path scratchFolder = Path.of(System.getProperty("java.io.tmpdir"));
    private final InputFile file;
    private final Request request;

    /** {@code decimalsAllowed} is for a model. Otherwise each point is a whole number that no rounding has touched. */
    public PointFile(String path, TextOptions options, boolean decimalsAllowed) {
        file = InputFile.openQuestions(path, scratchFolder);
        request = new Request(Purpose.POINTS, options, Optional.empty(), Optional.empty(), decimalsAllowed);
    }

    /** Does as {@link #forEach(Consumer)} in the form that a polynomial takes, which for features is a table of them. */
    public List<String> forEach(Description description, Consumer<Asked> action) {
        file.requireUnchanged();
        return description.encoding() instanceof Encoding.Multivariate model
                ? new FeatureRows(file, request.text(), model).forEach(action)
                : forEach(action::accept);
    }

    /**
     * Gives each point to {@code action}, in order, and returns lines for people on what was skipped. A fault may be
     * found after the last point, so a first pass should only check. A point that {@code action} refuses gets its line.
     */
    public List<String> forEach(Consumer<Point> action) {
        file.requireUnchanged();
        var findings = new Findings(file, request);
        NumberSink sink = (_, number) -> give(number, action);
        var context = new ReadContext(file, request, findings, sink, scratchFolder, ProgressListener.SILENT);
        if (NpyHeader.starts(file)) {
            new NpyReader(file, NpyHeader.read(file), ProgressListener.SILENT).read(context);
        } else {
            TextForms.read(context);
        }
        return findings.notes();
    }

    @Override
    public void close() {
        file.close();
    }

    private void give(Numeral number, Consumer<Point> action) {
        if (!request.decimals()) {
            number.requireWhole();
        }
        try {
            action.accept(new Point(number.typed().strip(), number.value()));
        } catch (BadInputException e) {
            throw e.reworded(number.where() + e.getMessage());
        }
    }
}
