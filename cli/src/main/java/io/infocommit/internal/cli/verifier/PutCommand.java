package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.folders.Change;
import io.infocommit.internal.folders.Excludes;
import io.infocommit.internal.folders.FolderPut;
import io.infocommit.internal.folders.secrets.Secrets;
import io.infocommit.internal.folders.segment.Attributes;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.storage.PutTerms;
import io.infocommit.internal.verifier.storage.Storage;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "put",
        description = {
            "Uploads a folder, a file, standard input or a command's output, and audits it. No initializer runs.",
            "For a folder that is stored already, it sends only what is new or changed."
        })
final class PutCommand extends ClientFlags implements Callable<Integer>, FolderPut.Observer {
    @Parameters(index = "0", paramLabel = "NAME", description = "Your name for the upload.")
    private String name;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "PATH",
            description =
                    "One folder, one file, or - for standard input. With --run: a command and its arguments, after --.")
    private List<String> words;

    @Option(names = "--run", description = "Run the command, and store its output only if it exits with 0.")
    private boolean run;

    @Option(
            names = "--exclude",
            paramLabel = "PATTERN",
            description =
                    "In a folder: leave out what this glob matches, such as '*.tmp' at any depth or 'src/build' from the top.")
    private List<String> excluded = new ArrayList<>();

    @Option(
            names = "--dry-run",
            description = "For a folder: list what would be stored and what has gone, and change nothing.")
    private boolean dryRun;

    @Option(
            names = "--field",
            paramLabel = "F",
            description = "As for `prover add`. Default: that of the last put, else goldilocks.")
    private @Nullable String field;

    @Option(
            names = "--soundness-bits",
            paramLabel = "N",
            description =
                    "A wrong answer passes with probability at most 2^-N. Default: that of the first put, else 128.")
    private @Nullable Integer soundnessBits;

    private final List<String> skipped = new ArrayList<>();
    private final List<String> leftOut = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        Names.check("upload", name);
        String path = words.getFirst();
        if (!run && words.size() > 1) {
            throw new BadInputException("A put takes one PATH, and " + Printable.quoted(words.get(1))
                    + " is a second. Quote a pattern or a name with spaces. To store a command's output, add --run.");
        }
        if (path.isEmpty()) {
            throw new BadInputException("PATH is empty. Give a folder, a file, or - for standard input.");
        }
        var terms = new PutTerms(
                Optional.ofNullable(field).map(Field::parse),
                TermsRequest.ofSoundness(soundnessBits == null ? OptionalInt.empty() : OptionalInt.of(soundnessBits)));
        boolean folder = !run
                && !path.equals("-")
                && Files.readAttributes(Path.of(path), BasicFileAttributes.class)
                        .isDirectory();
        if (!folder && (dryRun || !excluded.isEmpty())) {
            throw new BadInputException("Only a folder takes --exclude or --dry-run. Nothing was run or stored.");
        }
        try (var client = open()) {
            Storage storage = client.storage();
            if (dryRun) {
                show(folderPut(storage, Path.of(path)).plan(name, Path.of(path)));
            } else if (folder) {
                putFolder(storage, Path.of(path), terms);
            } else if (!run && !path.equals("-") && knowsItsSize(Path.of(path))) {
                putFile(storage, path, terms);
            } else {
                putStream(storage, path, terms);
            }
        }
        if (!skipped.isEmpty()) {
            throw new Failure(
                    Reason.STORAGE_FAILED,
                    Report.count(skipped.size(), "path")
                            + " could not be stored, as named above, and any older copies stay."
                            + (dryRun ? "" : " The rest is stored."));
        }
        return 0;
    }

    private FolderPut folderPut(Storage storage, Path folder) throws IOException {
        Excludes excludes = Excludes.in(folder, excluded);
        return new FolderPut(storage, party.data(Role.VERIFIER), secrets(), excludes, FolderPut.Limits.DEFAULT, this);
    }

    private void show(FolderPut.Plan plan) {
        long removed = 0;
        long bytes = 0;
        for (Change change : plan.changes()) {
            boolean gone = change instanceof Change.Removal;
            String action = gone ? "remove" : "store";
            report.result(
                    action + "\t" + change.size() + "\t"
                            + (change.path().isEmpty() ? "." : Printable.of(change.path())),
                    Json.of("path", change.path()).with("action", action).with("size", change.size()));
            removed += gone ? 1 : 0;
            bytes += change.size();
        }
        long stored = plan.changes().size() - removed;
        report.done(
                "Nothing was sent. A put of '" + name + "' would have "
                        + counts(stored, bytes, removed, plan.unchanged()),
                withCounts(Json.of("name", name).with("dry_run", true), stored, bytes, removed, plan.unchanged()));
    }

    private static String counts(long stored, long bytes, long removed, long unchanged) {
        return String.format(
                Locale.ROOT,
                "%,d new or changed (%s), %,d gone, %,d unchanged.",
                stored,
                Report.count(bytes, "byte"),
                removed,
                unchanged);
    }

    private Json withCounts(Json object, long stored, long bytes, long removed, long unchanged) {
        return object.with("stored", stored)
                .with("bytes", bytes)
                .with("removed", removed)
                .with("unchanged", unchanged)
                .with("skipped", skipped)
                .with("left_out", leftOut);
    }

    private void putFolder(Storage storage, Path folder, PutTerms terms) throws IOException {
        FolderPut.Result result;
        try (var progress = Progress.of("Uploading")) {
            result = folderPut(storage, folder).run(name, folder, terms, progress);
        }
        int put = result.outcome().key().lastPut();
        done(
                storage,
                result.outcome(),
                result.stored() + result.removed() == 0
                        ? "Nothing is new since put " + put + " of '" + name + "', which passed its audit."
                        : "Put " + put + " of '" + name + "' is stored and audited: "
                                + counts(result.stored(), result.bytes(), result.removed(), result.unchanged()),
                withCounts(
                        about(result.outcome()).with("put", put),
                        result.stored(),
                        result.bytes(),
                        result.removed(),
                        result.unchanged()));
    }

    private void putFile(Storage storage, String path, PutTerms terms) throws IOException {
        Path real = Path.of(path).toRealPath();
        Attributes before = Attributes.of(real);
        try (var file = FileChannel.open(real)) {
            secrets().refuse(path, head(file), Optional.of(real));
            store(storage, file, terms, () -> {
                if (!isStill(real, before)) {
                    throw new Failure(
                            Reason.STORAGE_FAILED,
                            path + " changed while it was read, so it was not stored. Try again.");
                }
            });
        }
    }

    private static boolean isStill(Path file, Attributes before) {
        try {
            return Attributes.of(file).equals(before);
        } catch (IOException _) {
            return false;
        }
    }

    private void putStream(Storage storage, String path, PutTerms terms) throws IOException {
        Path data = party.data(Role.VERIFIER);
        boolean piped = !run && (path.equals("-") || !Files.isRegularFile(Path.of(path)));
        String shown = run ? "The command's output" : path.equals("-") ? "Standard input" : path;
        try (var copy = run
                ? Spool.ofOutput(words, data)
                : Spool.of(path.equals("-") ? System.in : new FileInputStream(path), data)) {
            if (piped && copy.size() == 0) {
                throw new BadInputException(Printable.of(shown)
                        + " is empty, so nothing was stored. The command that writes to it may have failed. To store only"
                        + " what a command writes if it succeeds, use `infocommit verifier put " + name
                        + " --run -- COMMAND`.");
            }
            secrets().refuse(shown, head(copy), Optional.empty());
            store(storage, copy, terms, () -> {});
        }
    }

    private static byte[] head(FileChannel file) throws IOException {
        return Channels.newInputStream(file.position(0)).readNBytes(Secrets.HEAD_BYTES);
    }

    private void store(Storage storage, FileChannel file, PutTerms terms, Runnable afterReading) {
        Storage.Outcome outcome;
        try (var progress = Progress.of("Uploading")) {
            outcome = storage.putFile(name, file, terms, progress, afterReading);
        }
        long length = outcome.key().length();
        done(
                storage,
                outcome,
                (outcome.changed()
                                ? "'" + name + "' is stored and audited: "
                                : "'" + name + "' already holds this file, and passed its audit: ")
                        + Report.count(length, "byte") + ".",
                about(outcome).with("bytes", length));
    }

    private Secrets secrets() {
        return new Secrets(party.data(Role.VERIFIER), party.tls(Role.VERIFIER));
    }

    /** A pipe does not, and nor does a file in /proc, whose size is 0. */
    private static boolean knowsItsSize(Path file) throws IOException {
        var attributes = Files.readAttributes(file, BasicFileAttributes.class);
        return attributes.isRegularFile() && attributes.size() > 0;
    }

    private Json about(Storage.Outcome outcome) {
        return Json.of("name", name).with("folder", outcome.key().folder()).with("key_changed", outcome.changed());
    }

    private void done(Storage storage, Storage.Outcome outcome, String summary, Json object) {
        report.done(summary, object);
        if (outcome.changed()) {
            report.say(UploadReport.copyAdvice(storage.keys().named(name)));
        }
    }

    @Override
    public void skipped(String file, String why) {
        skipped.add(file);
        report.say("Not stored: " + file + " " + why + ".");
    }

    @Override
    public void leftOut(String file, String what) {
        leftOut.add(file);
        report.say("Left out " + file + ", which is " + what + ".");
    }
}
