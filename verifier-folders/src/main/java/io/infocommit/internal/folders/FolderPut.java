package io.infocommit.internal.folders;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.folders.secrets.Secrets;
import io.infocommit.internal.folders.segment.Attributes;
import io.infocommit.internal.folders.segment.Records;
import io.infocommit.internal.folders.segment.SegmentWriter;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.Put;
import io.infocommit.internal.verifier.storage.PutTerms;
import io.infocommit.internal.verifier.storage.Storage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;

/** Stores what is new, changed or gone in a local folder. Where a file cannot be stored, its older copy stays. */
public final class FolderPut {
    private final Storage storage;
    private final Path data;
    private final Secrets secrets;
    private final Excludes excludes;
    private final Limits limits;
    private final Observer observer;

    /**
     * Where a segment ends. A file is never divided, so a larger one has a segment to itself.
     *
     * @param bytes bounds the working file. Larger segments make a smaller key
     * @param indexBytes bounds what must be read to find one file
     */
    public record Limits(long bytes, long indexBytes) {
        public static final Limits DEFAULT = new Limits(1L << 30, 1_500_000);
    }

    /** Receives the paths that are not stored, but for those that the user has excluded. */
    public interface Observer {
        /** One that should have been. {@code why} follows the path in a sentence. */
        void skipped(String path, String why);

        /** One that no put stores. {@code what} follows "which is". */
        void leftOut(String path, String what);
    }

    /** What a put did. Files, folders and links all count as entries. */
    public record Result(Storage.Outcome outcome, long stored, long bytes, long removed, long unchanged) {}

    /** What a put would do. {@code changes} are in the order of their paths. */
    public record Plan(List<Change> changes, long unchanged) {}

    /** The working file and the cache go in {@code data}. */
    public FolderPut(Storage storage, Path data, Secrets secrets, Excludes excludes, Limits limits, Observer observer) {
        this.storage = storage;
        this.data = data;
        this.secrets = secrets;
        this.excludes = excludes;
        this.limits = limits;
        this.observer = observer;
    }

    /** It changes nothing, here or at the prover. */
    public Plan plan(String name, Path folder) throws IOException {
        try (var tree = new LocalTree(folder.toRealPath())) {
            return compare(tree, storage.beforePut(name, true), new ReadCache(data, name));
        }
    }

    public Result run(String name, Path folder, PutTerms terms, ProgressListener listener) throws IOException {
        try (var tree = new LocalTree(folder.toRealPath())) {
            var run = new Run(tree, listener);
            Storage.Outcome outcome = storage.put(name, true, terms, listener, run::store);
            return new Result(outcome, run.stored, run.bytes, run.removed, run.unchanged);
        }
    }

    private Plan compare(LocalTree tree, UploadKey before, ReadCache cache) {
        Listing old = Listing.read(storage, before, before.lastPut(), "");
        if (!old.lostIndexes().isEmpty()) {
            throw old.lostIndexes().getFirst();
        }
        try {
            return new Comparison(tree, old, secrets, excludes, cache, observer).run();
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    private final class Run {
        private final LocalTree tree;
        private final ProgressListener listener;
        private long stored;
        private long bytes;
        private long removed;
        private long unchanged;
        private long total;

        /** Each byte is read once and sent once. */
        private long readAndSent;

        Run(LocalTree tree, ProgressListener listener) {
            this.tree = tree;
            this.listener = listener;
        }

        void store(Put put) {
            Plan plan = compareAndCache(put.before());
            unchanged = plan.unchanged();
            total = plan.changes().stream().mapToLong(Change::size).sum();
            put.expect(total);
            for (var left = new ArrayDeque<>(plan.changes()); !left.isEmpty(); ) {
                try (var segment = new SegmentWriter(data)) {
                    do {
                        add(left.pop(), segment);
                    } while (!left.isEmpty()
                            && segment.indexBytes() < limits.indexBytes()
                            && segment.bytes() + left.getFirst().size() <= limits.bytes());
                    if (!segment.isEmpty()) {
                        long before = readAndSent;
                        SegmentWriter.Finished whole = segment.finish();
                        put.add(
                                whole.length(),
                                whole.content(),
                                whole.index(),
                                (done, _) -> advance(before + done - readAndSent));
                    }
                }
            }
        }

        private Plan compareAndCache(UploadKey before) {
            var cache = new ReadCache(data, before.name());
            Plan plan = compare(tree, before, cache);
            cache.save();
            return plan;
        }

        private void add(Change change, SegmentWriter segment) {
            switch (change) {
                case Change.Removal(String path) -> {
                    segment.remove(path);
                    removed++;
                }
                case Change.Metadata metadata -> {
                    segment.add(Records.entry(metadata.record()));
                    stored++;
                }
                case Change.Content(LocalTree.Found found) -> {
                    try {
                        bytes += copy(found, segment);
                        stored++;
                    } catch (SkippedException e) {
                        observer.skipped(found.path(), e.getMessage());
                    }
                }
            }
        }

        /** Adds a file or a link as it is now, and returns its size. */
        private long copy(LocalTree.Found found, SegmentWriter segment) throws SkippedException {
            Instant start = Instant.now();
            Attributes now = tree.attributes(found);
            Attributes evidence = now.asEvidenceAt(start);
            SegmentWriter.Draft draft = segment.begin(found.path(), evidence);
            var head = ByteBuffer.allocate(now.isFile() ? (int) Math.min(now.size(), Secrets.HEAD_BYTES) : 0);
            tree.read(found, now, piece -> {
                head.put(piece.slice(0, head.remaining()));
                advance(piece.remaining());
                draft.write(piece);
            });
            // Where the times are too recent to show a change, a second reading must.
            if (evidence.changed() == 0 && !tree.sha256(found, now).equals(draft.sha256())) {
                throw SkippedException.changed();
            }
            boolean plain = Secrets.isPlain(head.array());
            // It was no secret when it was scanned, but these are the bytes that would be sent.
            if (!plain
                    && secrets.identify(head.array(), Optional.of(tree.resolve(found.path())))
                            .isPresent()) {
                throw SkippedException.changed();
            }
            draft.keep(plain);
            return now.size();
        }

        private void advance(long more) {
            readAndSent += more;
            listener.update(Math.min(readAndSent / 2, total), total);
        }
    }
}
