package io.infocommit.internal.cli.split;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.InputFlags;
import io.infocommit.internal.cli.support.InterruptibleProgress;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.SplitFile;
import io.infocommit.internal.cli.support.Successor;
import io.infocommit.internal.cli.support.UpdateFlags;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.input.PolynomialFile;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code split}. */
@Command(
        name = "split",
        description = {
            "Splits a polynomial among three initializers, none of which then sees it.",
            "Give the result to `author pin`, and to the prover's `add` or `update`. It is as secret as the data."
        })
public final class SplitCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "Its coefficients, or - for standard input.")
    private String file;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE.split",
            description = "A file that does not exist yet.")
    private Path out;

    @Option(names = "--initializer", paramLabel = "NAME", description = "Give it three times, unless you give --after.")
    private List<String> initializers = new ArrayList<>();

    @Option(
            names = "--after",
            paramLabel = "OLD.split",
            description = "Make the next version of this one, with its input flags and its initializers.")
    private @Nullable Path after;

    @Mixin
    private InputFlags input;

    @Mixin
    private UpdateFlags inheritance;

    @Mixin
    private Report report;

    @Override
    public Integer call() throws IOException {
        if (Files.exists(out, LinkOption.NOFOLLOW_LINKS)) {
            throw new BadInputException(Printable.of(out.toString())
                    + " exists, and pins may be for its P, which cannot be drawn again. Give another --out.");
        }
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        if (after == null) {
            inheritance.refuseWithout("--after OLD.split");
            initializers.forEach(name -> Names.check("initializer", name));
            var split = new Split(Ids.draw(), now, initializers, Split.WHOLE);
            try (var read = input.read(file, PrivateFiles.parentOf(out))) {
                write(read, List.of(), split, input.reading());
            }
            return 0;
        }
        try (var old = SplitFile.open(after)) {
            List<String> theirs = old.split().initializers();
            if (!initializers.isEmpty() && !Set.copyOf(initializers).equals(Set.copyOf(theirs))) {
                throw new BadInputException("A new version keeps its initializers, " + String.join(", ", theirs)
                        + ". Leave out --initializer, or leave out --after and use another name.");
            }
            Instant later = Collections.max(List.of(now, old.split().stamp().plusMillis(1)));
            Successor next =
                    inheritance.successor(input, old.description().with(Optional.empty()), Optional.of(old.reading()));
            try (var read = next.read(file, PrivateFiles.parentOf(out))) {
                write(
                        read,
                        next.notes(read.description()),
                        new Split(Ids.draw(), later, theirs, Split.WHOLE),
                        next.reading());
            }
        }
        return 0;
    }

    private void write(PolynomialFile read, List<String> notes, Split split, String reading) throws IOException {
        Stream.concat(read.summary().stream(), notes.stream()).forEach(report::say);
        Description description = read.description().with(Optional.of(split));
        try (var progress = new InterruptibleProgress("Splitting")) {
            ByteSource f = InputFlags.watched(read, progress).get();
            ByteSource both = Parts.followedByNewP(description.field(), description.d(), f, Entropy.system());
            PrivateFiles.create(out, file -> SplitFile.write(description, reading, both, file));
        }
        report.done(
                "Wrote " + Printable.of(out.toString()) + ", " + split
                        + ". It is as secret as the data. Keep it, for a repair and for --after.",
                Json.of("path", out)
                        .with("split", split.id())
                        .with("stamp", split.stamp())
                        .with("initializers", split.initializers()));
    }
}
