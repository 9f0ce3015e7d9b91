package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.Order;
import io.infocommit.internal.input.context.Purpose;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.context.Request;
import io.infocommit.internal.input.context.TextOptions;
import io.infocommit.internal.input.form.BlobReader;
import io.infocommit.internal.input.form.NpyHeader;
import io.infocommit.internal.input.form.NpyReader;
import io.infocommit.internal.input.keyed.KeyedTableReader;
import io.infocommit.internal.input.meaning.ElementFile;
import io.infocommit.internal.input.meaning.FeatureModel;
import io.infocommit.internal.input.meaning.FittedModel;
import io.infocommit.internal.input.meaning.Residues;
import io.infocommit.internal.input.number.NumberSink;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.encoding.BlobEncoding;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.TableEncoding;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The polynomial that a file and the input flags stand for. All of the file has been checked once this exists. */
public final class PolynomialFile implements AutoCloseable {
    private final InputFile file;
    private final InputOptions options;
    private final Path scratchFolder;
    private final ProgressListener progress;
    private final Request request;
    private final Field defaultField;
    private final Contents contents;
    private Runnable closeWorkingFile = () -> {};
    private List<String> otherColumns = List.of();

    private record Contents(Description description, Supplier<ByteSource> passes, String form, List<String> notes) {}

    private PolynomialFile(InputFile file, InputOptions options, Path scratchFolder, ProgressListener progress) {
        this.file = file;
        this.options = options;
        this.scratchFolder = scratchFolder;
        this.progress = progress;
        defaultField = options.field().orElse(Field.GOLDILOCKS);
        var purpose = options.values() ? Purpose.VALUES : Purpose.COEFFICIENTS;
        boolean decimals = options.decimals().isPresent();
        request = new Request(purpose, options.text(), options.field(), options.order(), decimals);
        try {
            contents = options.keyed()
                    .map(this::readKeyed)
                    .or(() -> options.features().map(this::readFeatures))
                    .orElseGet(this::readByFormat);
        } catch (RuntimeException e) {
            closeWorkingFile.run();
            throw e;
        }
    }

    /** Reads a file, or standard input for {@code -}. Working files go in {@code scratchFolder}, which must exist. */
    public static PolynomialFile read(
            String fileOrDash, InputOptions options, Path scratchFolder, ProgressListener progress) {
        var file = InputFile.open(fileOrDash, scratchFolder);
        try {
            return new PolynomialFile(file, options, scratchFolder, progress);
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** The values of {@code --column} that might choose other numbers than those that were read. */
    public List<String> otherColumns() {
        return otherColumns;
    }

    /** Whether other flags, if they fit the file, would make it another polynomial. */
    public boolean readsOtherwise(Supplier<InputOptions> flags) {
        PolynomialFile other;
        try {
            other = new PolynomialFile(file, flags.get(), scratchFolder, ProgressListener.SILENT);
        } catch (BadInputException noReading) {
            return false;
        }
        try {
            return !description().equals(other.description()) || !sameBytes(coefficients(), other.coefficients());
        } finally {
            other.closeWorkingFile.run();
        }
    }

    private boolean sameBytes(ByteSource ours, ByteSource theirs) {
        var one = MemorySegment.ofArray(new byte[description().field().bytes() << 12]);
        var other = MemorySegment.ofArray(new byte[(int) one.byteSize()]);
        for (long left = description().d() * description().field().bytes(); left > 0; left -= one.byteSize()) {
            ours.read(one.asSlice(0, Math.min(left, one.byteSize())));
            theirs.read(other.asSlice(0, Math.min(left, one.byteSize())));
            if (one.mismatch(other) >= 0) {
                return false;
            }
        }
        return true;
    }

    public Description description() {
        return contents.description();
    }

    /** A fresh pass over the d packed coefficients, a₀ first. */
    public ByteSource coefficients() {
        return contents.passes().get();
    }

    /** Lines for people: what was read and how, then what was rounded or skipped. */
    public List<String> summary() {
        String read = "Read " + file.name() + " as " + contents.form() + ": " + description() + ".";
        return Stream.concat(Stream.of(read), contents.notes().stream()).toList();
    }

    @Override
    public void close() {
        closeWorkingFile.run();
        file.close();
    }

    private Contents readByFormat() {
        return switch (options.format().orElseGet(() -> NpyHeader.starts(file) ? Format.NPY : Format.TEXT)) {
            case TEXT -> readNumbers(TextForms::read);
            case NPY -> readNpy();
            case BYTES -> readArchive();
            case EIP4844 -> readBlob();
        };
    }

    private Contents readArchive() {
        var description = Archives.describe(defaultField, file.size());
        Supplier<ByteSource> passes = () -> Archives.pack(description, file.from(0, ProgressListener.SILENT));
        return new Contents(description, passes, "bytes", List.of());
    }

    private Contents readKeyed(InputOptions.Keyed keyed) {
        var findings = new Findings(file, request);
        var reader = new KeyedTableReader(
                new ReadContext(findings, (_, _) -> {}, scratchFolder, progress), keyed.key(), keyed.columns());
        var entries = new ElementFile(defaultField, scratchFolder);
        closeWorkingFile = entries::close;
        KeyedTableEncoding table = reader.read(entries);
        var description = new Description(defaultField, table.entries().coefficients(), table);
        entries.interpolate(description.d());
        return new Contents(description, entries::read, "cells of text", findings.notes());
    }

    private Contents readBlob() {
        var field = options.field().orElse(Field.BLS12_381);
        var description = new Description(field, BlobEncoding.VALUES, new BlobEncoding());
        var coefficients = BlobReader.read(file);
        return new Contents(description, () -> ByteSource.of(coefficients), "eip4844", List.of());
    }

    private Contents readNpy() {
        var header = NpyHeader.read(file);
        var npy = new NpyReader(file, header, progress);
        boolean plain = !options.values() && !options.model() && options.text().equals(TextOptions.DEFAULT);
        if (plain && options.order().orElse(Order.LOW_FIRST) == Order.LOW_FIRST && npy.holdsResidues(defaultField)) {
            Supplier<ByteSource> passes = () -> file.from(header.start(), ProgressListener.SILENT);
            var description = new Description(defaultField, header.count(), new CoefficientsEncoding());
            return new Contents(description, passes, header + ", low-first", List.of());
        }
        return readNumbers(npy::read);
    }

    private Contents readNumbers(Consumer<ReadContext> reader) {
        return options.model() ? readModel(reader) : readResidues(reader, defaultField);
    }

    /** {@code assumed} is the field unless the file states one before its first number. */
    private Contents readResidues(Consumer<ReadContext> reader, Field assumed) {
        var findings = new Findings(file, request);
        Supplier<Field> fieldSoFar = () -> findings.field().orElse(assumed);
        var sink = new Residues(fieldSoFar, options.decimals(), options.reduce(), scratchFolder);
        closeWorkingFile = sink::close;
        readInto(sink, findings, reader);
        var field = fieldSoFar.get();
        var elements = sink.elements();
        if (!field.equals(elements.field())) {
            // The file stated its modulus last, as SymPy does.
            sink.close();
            return readResidues(reader, field);
        }
        sink.finish(options.unrounded(), findings::note);
        var table = options.values() ? new TableEncoding(elements.count(), options.decimals()) : null;
        long d = table == null ? elements.count() : table.coefficients();
        var description = new Description(field, d, table == null ? new CoefficientsEncoding() : table);
        if (table != null) {
            elements.interpolate(d);
        } else if (findings.isReversed()) {
            elements.reverse();
        }
        return new Contents(description, elements::read, findings.form(), findings.notes());
    }

    private Contents readModel(Consumer<ReadContext> reader) {
        var findings = new Findings(file, request);
        int decimals = options.decimals().orElseThrow();
        String range = options.inputRanges().getFirst();
        var model = new FittedModel(decimals, options.inputDecimals().orElseThrow(), range, options.link());
        readInto(model, findings, reader);
        if (findings.orderIsAssumed()) {
            throw file.refuse("say which coefficient comes first: --order high-first, as numpy.polyfit has it, or"
                    + " --order low-first, as numpy.polynomial has it.");
        } else if (findings.isReversed()) {
            model.reverse();
        }
        var description = model.describe(options.field(), file);
        var coefficients = model.pack(description.field());
        model.notes().forEach(findings::note);
        return new Contents(description, () -> ByteSource.of(coefficients), findings.form(), findings.notes());
    }

    private Contents readFeatures(InputOptions.Features features) {
        var findings = new Findings(file, request);
        var model = new FeatureModel(
                file, options.decimals().orElseThrow(), options.inputDecimals().orElseThrow(), features.categories());
        findings.foundDegrees();
        readInto((_, _) -> {}, findings, context -> TextForms.readTerms(context, features, model::add));
        var description =
                model.describe(options.inputRanges(), features.formerRanges(), options.link(), options.field());
        var elements = new ElementFile(description.field(), scratchFolder);
        closeWorkingFile = elements::close;
        model.write(description, elements);
        model.notes().forEach(findings::note);
        return new Contents(description, elements::read, findings.form(), findings.notes());
    }

    private void readInto(NumberSink sink, Findings findings, Consumer<ReadContext> reader) {
        reader.accept(new ReadContext(findings, sink, scratchFolder, progress));
        findings.hints().requireNoOtherReading();
        otherColumns = findings.otherColumns();
    }
}
