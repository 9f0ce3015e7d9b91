package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.folders.FolderPut;
import io.infocommit.internal.folders.Secrets;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.storage.PutTerms;
import io.infocommit.internal.verifier.storage.Storage;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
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
            "Uploads a folder, a file or standard input, and audits it. No initializer runs.",
            "For a folder that is stored already, it sends only what is new or changed."
        })
final class PutCommand extends ClientFlags implements Callable<Integer>, FolderPut.Observer {
    @Parameters(index = "0", paramLabel = "NAME", description = "Your name for the upload.")
    private String name;

    @Parameters(index = "1", paramLabel = "PATH", description = "A folder, a file, or - for standard input.")
    private String path;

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

    @Override
    public Integer call() throws IOException {
        Names.check("upload", name);
        if (path.isEmpty()) {
            throw new BadInputException("PATH is empty. Give a folder, a file, or - for standard input.");
        }
        var terms = new PutTerms(
                Optional.ofNullable(field).map(Field::parse),
                TermsRequest.ofSoundness(soundnessBits == null ? OptionalInt.empty() : OptionalInt.of(soundnessBits)));
        try (var client = open()) {
            if (!path.equals("-") && Files.isDirectory(Path.of(path))) {
                putFolder(client.storage(), terms);
            } else {
                putFile(client.storage(), terms);
            }
        }
        if (!skipped.isEmpty()) {
            throw new Failure(
                    Reason.STORAGE_FAILED,
                    Report.count(skipped.size(), "path")
                            + " could not be stored, as named above, and any older copies stay. The rest is stored.");
        }
        return 0;
    }

    private void putFolder(Storage storage, PutTerms terms) throws IOException {
        FolderPut.Result result;
        try (var progress = Progress.of("Uploading")) {
            result = new FolderPut(storage, party.data(Role.VERIFIER), secrets(), FolderPut.Limits.DEFAULT, this)
                    .run(name, Path.of(path), terms, progress);
        }
        int put = result.outcome().key().puts().size();
        done(
                storage,
                result.outcome(),
                result.stored() + result.removed() == 0
                        ? "Nothing is new since put " + put + " of '" + name + "', which passed its audit."
                        : String.format(
                                Locale.ROOT,
                                "Put %d of '%s' is stored and audited: %,d new or changed (%s), %,d gone, %,d unchanged.",
                                put,
                                name,
                                result.stored(),
                                Report.count(result.bytes(), "byte"),
                                result.removed(),
                                result.unchanged()),
                about(result.outcome())
                        .with("put", put)
                        .with("stored", result.stored())
                        .with("bytes", result.bytes())
                        .with("removed", result.removed())
                        .with("unchanged", result.unchanged())
                        .with("skipped", skipped));
    }

    private void putFile(Storage storage, PutTerms terms) throws IOException {
        Storage.Outcome outcome;
        boolean regular = !path.equals("-") && knowsItsSize(Path.of(path));
        if (regular) {
            secrets().refuse(Path.of(path));
        }
        try (var progress = Progress.of("Uploading");
                var file = regular ? FileChannel.open(Path.of(path)) : spool()) {
            List<?> before = regular ? sizeAndTime() : List.of();
            outcome = storage.putFile(name, file, terms, progress, () -> {
                if (regular && !before.equals(sizeAndTime())) {
                    throw new Failure(
                            Reason.STORAGE_FAILED,
                            path + " changed while it was read, so it was not stored. Try again.");
                }
            });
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

    private List<?> sizeAndTime() {
        var file = new File(path);
        return List.of(file.length(), file.lastModified());
    }

    /** A stream, copied to a working file that has no name, since an upload must know its length. */
    private FileChannel spool() throws IOException {
        Path data = party.data(Role.VERIFIER);
        PrivateFiles.createFolder(data);
        var copy = FileChannel.open(
                Files.createTempFile(data, "input", ""),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        try (InputStream in = path.equals("-") ? System.in : new FileInputStream(path)) {
            in.transferTo(Channels.newOutputStream(copy));
            return copy;
        } catch (IOException e) {
            copy.close();
            throw Failure.of(e).at("Cannot copy the input to a working file in " + data);
        }
    }

    private Json about(Storage.Outcome outcome) {
        return Json.of("name", name).with("folder", outcome.key().folder()).with("key_changed", outcome.changed());
    }

    private void done(Storage storage, Storage.Outcome outcome, String summary, Json object) {
        report.done(summary, object);
        if (outcome.changed()) {
            report.say("The key has changed. Copy " + storage.keys().named(name)
                    + " elsewhere, and keep it from the prover: only it can verify this data.");
        }
    }

    @Override
    public void skipped(String file, String why) {
        skipped.add(file);
        report.say("Not stored: " + file + " " + why + ".");
    }

    @Override
    public void withheld(String file) {
        report.say("Left out " + file + ", which holds secret keys of Info-Commit's.");
    }
}
