package io.infocommit.internal.folders;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.Range;
import io.infocommit.internal.verifier.storage.Storage;
import io.infocommit.internal.verifier.storage.VerifiedChannel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A stored folder as one put saw it, to list and to fetch from. */
public final class StoredFolder {
    private final Storage storage;
    private final UploadKey key;
    private final int puts;

    /** What a fetch wrote. Links count as files. */
    public record Fetched(long files, long bytes) {}

    /** {@code at} counts puts from 1, and is by default the last. */
    public StoredFolder(Storage storage, UploadKey key, OptionalInt at) {
        this.storage = storage;
        this.key = key;
        puts = at.orElse(key.puts().size());
        if (puts < 1 || puts > key.puts().size()) {
            throw new BadInputException("This key knows no put " + puts + " of '" + key.name()
                    + "'. Ask for one from 1 to " + key.puts().size() + ".");
        }
    }

    /** What is at a path or under it. The empty path is the whole folder. */
    public Listing list(String typedPath) {
        String path = StoredPaths.parse(typedPath);
        Listing listing = Listing.read(storage, key, puts, path);
        if (listing.entries().isEmpty() && listing.lostIndexes().isEmpty()) {
            throw new BadInputException("'" + key.name() + "' has no " + Printable.quoted(path) + " as of put " + puts
                    + ". Check the path, or ask for an earlier put.");
        }
        return listing;
    }

    /** The content of the one file that {@code listing} found at {@code typedPath}. */
    public Range content(Listing listing, String typedPath) {
        Entry entry = listing.entries().get(StoredPaths.parse(typedPath));
        if (entry == null && !listing.lostIndexes().isEmpty()) {
            throw listing.lostIndexes().getFirst();
        }
        if (entry == null || !entry.attributes().isFile()) {
            throw new BadInputException("Only a file has bytes to read, and " + Printable.quoted(typedPath)
                    + " is a folder or a link. Give the path of a file.");
        }
        return new Range(
                open(entry.segment()), entry.offset(), entry.attributes().size());
    }

    /** Writes each entry at its own path under {@code out}. One that fails verification goes to {@code lost}, and the rest go on. */
    public Fetched fetch(Listing listing, Path out, boolean force, Consumer<Entry> lost, ProgressListener listener)
            throws IOException {
        var target = new OutputFolder(out, force);
        target.prepare(listing.entries().values());
        long total = listing.entries().values().stream()
                .mapToLong(entry -> entry.attributes().size())
                .sum();
        long bytes = 0;
        long files = 0;
        // In the order of the stored bytes, so that each row is fetched once.
        Map<Integer, List<Entry>> bySegment = listing.entries().values().stream()
                .filter(entry -> !entry.attributes().isFolder())
                .sorted(Comparator.comparingLong(Entry::offset))
                .collect(Collectors.groupingBy(Entry::segment));
        for (var segment : bySegment.entrySet()) {
            VerifiedChannel archive = open(segment.getKey());
            for (Entry entry : segment.getValue()) {
                long before = bytes;
                var content =
                        new Range(archive, entry.offset(), entry.attributes().size());
                try {
                    target.write(
                            entry, sink -> content.writeTo(sink, (done, _) -> listener.update(before + done, total)));
                    bytes += content.length();
                    files++;
                } catch (Failure e) {
                    var _ = Listing.ifProverFailed(e);
                    lost.accept(entry);
                }
            }
        }
        target.finish();
        return new Fetched(files, bytes);
    }

    private VerifiedChannel open(int segment) {
        return storage.open(key.keyOf(key.segments().get(segment - 1)));
    }
}
