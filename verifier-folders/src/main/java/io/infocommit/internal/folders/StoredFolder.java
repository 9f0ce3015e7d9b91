package io.infocommit.internal.folders;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.folders.segment.Entry;
import io.infocommit.internal.folders.segment.Records;
import io.infocommit.internal.folders.segment.StoredPaths;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.Range;
import io.infocommit.internal.verifier.storage.Storage;
import io.infocommit.internal.verifier.storage.VerifiedChannel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;

/** A stored folder as one put saw it, to list and to fetch from. */
public final class StoredFolder {
    private final Storage storage;
    private final UploadKey key;
    private final int put;

    /**
     * What a fetch wrote. Links count as files.
     *
     * @param lost the files that failed verification, or whose newest copy may be in a lost index
     * @param unwritten the paths that the destination would not take, each with the system's reason
     */
    public record Fetched(long files, long bytes, List<String> lost, SortedMap<String, String> unwritten) {}

    /** {@code at} counts puts from 1, and is by default the last. */
    public StoredFolder(Storage storage, UploadKey key, OptionalInt at) {
        this.storage = storage;
        this.key = key;
        put = key.checkPut(at.orElse(key.lastPut()));
    }

    /** The put that saw it so. */
    public UploadKey.Put put() {
        return key.puts().stream()
                .filter(one -> one.number() == put)
                .findFirst()
                .orElseThrow();
    }

    /** What is at a path or under it. The empty path is the whole folder. */
    public Listing list(String typedPath) {
        String path = StoredPaths.parse(typedPath);
        Listing listing = Listing.read(storage, key, put, path);
        listing.dropWhatLiesUnderFiles();
        if (listing.entries().findAny().isEmpty() && listing.lostIndexes().isEmpty()) {
            throw new BadInputException("'" + key.name() + "' has no " + Printable.quoted(path) + " as of put " + put
                    + ". Check the path, or ask for an earlier put.");
        }
        return listing;
    }

    /** The content of the one file that {@code listing} found at {@code typedPath}. */
    public Range content(Listing listing, String typedPath) {
        Optional<Entry> found = listing.find(StoredPaths.parse(typedPath));
        if (found.isEmpty() && !listing.lostIndexes().isEmpty()) {
            throw listing.lostIndexes().getFirst();
        }
        Entry entry = found.filter(it -> it.attributes().isFile())
                .orElseThrow(() -> new BadInputException("Only a file has bytes to read, and "
                        + Printable.quoted(typedPath) + " is a folder or a link. Give the path of a file."));
        return new Range(
                open(entry.segment()), entry.offset(), entry.attributes().size());
    }

    /** Writes each entry at its own path under {@code out}, durably. Where one fails, the rest go on. */
    public Fetched fetch(Listing listing, Path out, boolean force, ProgressListener listener) throws IOException {
        long total =
                listing.entries().mapToLong(entry -> entry.attributes().size()).sum();
        var lost = new ArrayList<>(listing.lostFiles());
        try (var target = new OutputFolder(out, force)) {
            target.prepare(listing);
            long done = 0;
            // In the order of the stored bytes, so that each row is fetched once.
            for (var segment : listing.filesBySegment().entrySet()) {
                VerifiedChannel archive = open(segment.getKey());
                for (byte[] record : segment.getValue()) {
                    Entry entry = Records.entry(record);
                    var content = new Range(
                            archive, entry.offset(), entry.attributes().size());
                    long before = done;
                    listener.update(done, total);
                    try {
                        target.write(
                                entry,
                                sink -> content.writeTo(sink, (more, _) -> listener.update(before + more, total)));
                    } catch (Failure e) {
                        var _ = Listing.ifProverFailed(e);
                        lost.add(entry.path());
                    }
                    done += content.length();
                }
            }
            target.finish();
            return new Fetched(target.files(), target.bytes(), lost, target.unwritten());
        }
    }

    private VerifiedChannel open(int number) {
        return storage.open(key.keyOf(key.segments().stream()
                .filter(segment -> segment.number() == number)
                .findFirst()
                .orElseThrow()));
    }
}
