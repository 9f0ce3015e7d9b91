package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.InputOptions;
import io.infocommit.internal.input.context.InputOptions.Format;
import io.infocommit.internal.input.context.Order;
import io.infocommit.internal.input.context.Purpose;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.context.Request;
import io.infocommit.internal.input.form.BlobReader;
import io.infocommit.internal.input.form.NpyReader;
import io.infocommit.internal.input.keyed.KeyedTableReader;
import io.infocommit.internal.input.meaning.ElementFile;
import io.infocommit.internal.input.meaning.FittedModel;
import io.infocommit.internal.input.meaning.Residues;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.encoding.BlobEncoding;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The polynomial that a file and the input flags stand for. All of the file has been checked once this exists. */
public final class PolynomialFile implements AutoCloseable {
    private final InputFile file;
    private final InputOptions options;
    private final Path scratchFolder;
    private final ProgressListener progress;

    private final Field defaultField;
    private final Contents contents;
    private Runnable closeWorkingFile = () -> {};
    private Findings findings;

    private record Contents(Description description, Supplier<ByteSource> passes, String form) {}

    private PolynomialFile(InputFile file, InputOptions options, Path scratchFolder, ProgressListener progress) {
        this.file = file;
        this.options = options;
        this.scratchFolder = scratchFolder;
        this.progress = progress;
        defaultField = options.field().orElse(Field.GOLDILOCKS);
        var purpose = options.values() ? Purpose.VALUES : Purpose.COEFFICIENTS;
        boolean decimals = options.decimals().isPresent();
        var request = new Request(file, purpose, options.text(), options.field(), options.order(), decimals);
        findings = new Findings(request);
        try {
            contents = options.keyed().map(this::readKeyed).orElseGet(this::readByFormat);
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
        return List.copyOf(findings.otherColumns);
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
        return Stream.concat(Stream.of(read), findings.notes().stream()).toList();
    }

    @Override
    public void close() {
        closeWorkingFile.run();
        file.close();
    }

    private Contents readByFormat() {
        return switch (options.format().orElseGet(() -> NpyReader.starts(file) ? Format.NPY : Format.TEXT)) {
            case TEXT -> readNumbers(TextForms::read);
            case NPY -> readNpy();
            case BYTES -> readArchive();
            case EIP4844 -> readBlob();
        };
    }

    private Contents readArchive() {
        var description = Archives.describe(defaultField, file.size());
        Supplier<ByteSource> passes = () -> Archives.pack(description, file.from(0, ProgressListener.SILENT));
        return new Contents(description, passes, "bytes");
    }

    private Contents readKeyed(InputOptions.Keyed keyed) {
        var context = new ReadContext(findings, (_, _) -> {}, scratchFolder, progress);
        var entries = newElements(defaultField);
        KeyedTableEncoding table = new KeyedTableReader(context, keyed, options.layout()).read(entries);
        var description = new Description(defaultField, table.carrier().coefficients(), table);
        entries.layOut(table.carrier());
        return new Contents(description, entries::read, "cells of text");
    }

    private Contents readBlob() {
        var field = options.field().orElse(Field.BLS12_381);
        var description = new Description(field, BlobEncoding.VALUES, new BlobEncoding());
        var coefficients = BlobReader.read(file);
        return new Contents(description, () -> ByteSource.of(coefficients), "eip4844");
    }

    private Contents readNpy() {
        var npy = new NpyReader(file, progress);
        boolean whole = !options.values() && !options.model();
        boolean plain = whole && options.text().flags().isEmpty();
        if (plain && options.order().orElse(Order.LOW_FIRST) == Order.LOW_FIRST && npy.holdsResidues(defaultField)) {
            Supplier<ByteSource> passes = () -> file.from(npy.start, ProgressListener.SILENT);
            var description = new Description(defaultField, npy.count, new CoefficientsEncoding());
            return new Contents(description, passes, npy + ", low-first");
        }
        return readNumbers(npy::read);
    }

    private Contents readNumbers(Consumer<ReadContext> reader) {
        return options.model() ? readModel(reader) : readResidues(reader, defaultField);
    }

    /** {@code assumed} is the field unless the file states one before its first number. */
    private Contents readResidues(Consumer<ReadContext> reader, Field assumed) {
        findings = new Findings(findings.request);
        var sink = new Residues(findings, options, assumed, scratchFolder);
        closeWorkingFile = sink::close;
        readInto(sink::add, reader);
        var field = sink.fieldSoFar();
        var elements = sink.elements();
        if (!field.equals(elements.field())) {
            // The file stated its modulus last, as SymPy does.
            sink.close();
            return readResidues(reader, field);
        }
        sink.finish();
        var table = options.values() ? options.layout().table(elements.count(), options.decimals()) : null;
        long d = table == null ? elements.count() : table.coefficients();
        var description = new Description(field, d, table == null ? new CoefficientsEncoding() : table);
        if (table != null) {
            elements.layOut(table);
        } else if (findings.isReversed()) {
            elements.reverse();
        }
        return new Contents(description, elements::read, findings.form());
    }

    /** {@code numbers} reads a model in one variable. */
    private Contents readModel(Consumer<ReadContext> numbers) {
        var model = new FittedModel(findings, options);
        Consumer<ReadContext> terms = context -> TextForms.readTerms(context, options, model::addTerm);
        readInto(model::add, options.features().isPresent() ? terms : numbers);
        Description description = model.describe();
        var elements = newElements(description.field());
        model.write(description, elements);
        return new Contents(description, elements::read, findings.form());
    }

    private ElementFile newElements(Field field) {
        var elements = new ElementFile(field, scratchFolder);
        closeWorkingFile = elements::close;
        return elements;
    }

    private void readInto(ObjLongConsumer<Numeral> sink, Consumer<ReadContext> reader) {
        reader.accept(new ReadContext(findings, sink, scratchFolder, progress));
        findings.hints.requireNoOtherReading();
    }
}
