package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.cli.support.InterruptibleProgress;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.folders.Listing;
import io.infocommit.internal.folders.StoredFolder;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.Range;
import io.infocommit.internal.verifier.storage.Storage;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "fetch", description = "Gets an archive at `none` or a folder back, byte for byte, or a part of one.")
final class FetchCommand extends FolderFlags implements Callable<Integer> {
    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE|DIR|-",
            description = {
                "A file appears, or is replaced, only once all of its data is verified. A folder's files land under DIR, at their own paths.",
                "With -, bytes go to standard output as they are verified."
            })
    private Path out;

    @Option(
            names = "--offset",
            paramLabel = "N",
            description = "In an archive, or the file at --path: the first byte, from 0.")
    private @Nullable Long offset;

    @Option(names = "--length", paramLabel = "N", description = "Likewise, at most this many bytes.")
    private @Nullable Long length;

    @Option(names = "--force", description = "From a folder: replace files and links that exist.")
    private boolean force;

    @Override
    public Integer call() throws IOException {
        try (var client = open()) {
            Storage storage = client.storage();
            Optional<StoredFolder> folder = folder(storage, true);
            if (folder.isEmpty()) {
                fetchArchive(storage);
            } else if (isRange() || isStream()) {
                fetchBytes(folder.get());
            } else {
                fetchFiles(folder.get());
            }
        }
        return 0;
    }

    private boolean isRange() {
        return offset != null || length != null;
    }

    private boolean isStream() {
        return out.toString().equals("-");
    }

    private void fetchArchive(Storage storage) {
        if (path != null || at != null || !storage.keys().named(name).exists()) {
            throw notAFolder(storage);
        }
        if (!isRange() && isStream() && storage.archive(name).rows().isEmpty()) {
            throw new BadInputException(
                    "With this key, nothing can be shown before all of it is verified. Give --out a file.");
        }
        if (isRange() || isStream()) {
            write(Range.allOf(storage.open(storage.archive(name))));
            return;
        }
        long bytes;
        try (var progress = Progress.of("Fetching")) {
            bytes = storage.fetch(name, out, progress);
        }
        wrote(bytes);
    }

    private void fetchBytes(StoredFolder folder) {
        if (path == null) {
            throw new BadInputException("'" + name
                    + "' is a folder. For --offset, --length or --out -, name one of its files with --path.");
        }
        if (!isStream() && !force && Files.isRegularFile(out)) {
            throw new BadInputException(out + " exists. Nothing was written.", Remedy.OVERWRITE.with());
        }
        Listing listing = folder.list(path);
        write(folder.content(listing, path));
        failIfIndexLost(listing);
    }

    private void write(Range all) {
        Range range =
                all.slice(Objects.requireNonNullElse(offset, 0L), Objects.requireNonNullElse(length, Long.MAX_VALUE));
        if (isStream()) {
            FileChannel stdout = new FileOutputStream(FileDescriptor.out).getChannel();
            range.writeTo(
                    bytes -> {
                        try {
                            PrivateFiles.write(stdout, bytes);
                        } catch (IOException e) {
                            throw Failure.of(e).at("Cannot write standard output");
                        }
                    },
                    ProgressListener.SILENT);
            return;
        }
        try (var progress = Progress.of("Fetching")) {
            range.save(out, progress);
        }
        wrote(range.length());
    }

    private void wrote(long bytes) {
        report.done(
                "Wrote " + out + ": " + Report.count(bytes, "byte") + ", verified.",
                Json.of("name", name).with("path", out).with("length", bytes));
    }

    private void fetchFiles(StoredFolder folder) throws IOException {
        Listing listing = folder.list(pathOrTop());

        StoredFolder.Fetched fetched;
        try (var progress = new InterruptibleProgress("Fetching")) {
            fetched = folder.fetch(listing, out, force, progress);
        }
        // A prover can hide later puts from an old copy of the key, so only the date may show that it is old.
        UploadKey.Put put = folder.put();
        report.say("This is put " + put.number() + ", of " + put.time().truncatedTo(ChronoUnit.SECONDS) + ".");
        List<String> lost = fetched.lost();
        lost.forEach(file -> report.say("Lost: " + file));
        fetched.unwritten().forEach((file, why) -> report.say("Not written: " + file + " (" + why + ")."));
        report.done(
                "Wrote " + Report.count(fetched.files(), "file") + " under " + out + ": "
                        + Report.count(fetched.bytes(), "byte") + ", verified.",
                Json.of("name", name)
                        .with("path", out)
                        .with("files", fetched.files())
                        .with("length", fetched.bytes())
                        .with("lost", lost)
                        .with("lost_indexes", listing.lostIndexes().size())
                        .with("unwritten", fetched.unwritten().keySet())
                        .with("put", put.number()));
        failIfIndexLost(listing);
        if (!lost.isEmpty()) {
            throw new Failure(
                    Reason.WRONG_ANSWER,
                    Report.count(lost.size(), "file") + " of '" + name
                            + "' failed verification, as named above. The rest is restored.",
                    Remedy.KEEP_KEY.with());
        }
        if (!fetched.unwritten().isEmpty()) {
            throw new Failure(
                    Reason.STORAGE_FAILED,
                    Report.count(fetched.unwritten().size(), "path")
                            + " could not be written, as named above. The rest is restored. For a name that is too long,"
                            + " give a shorter --out, or get that file with --path and --out -.");
        }
    }
}
