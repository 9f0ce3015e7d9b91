package io.infocommit.internal.folders;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.folders.segment.Entry;
import io.infocommit.internal.folders.segment.SegmentIndex;
import io.infocommit.internal.folders.segment.SegmentWriter;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.LockedUpload;
import io.infocommit.internal.verifier.storage.Storage;
import io.infocommit.internal.verifier.storage.VerifiedChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Keeps a folder's last puts, and frees what only earlier ones need.
 *
 * <p>The oldest put that stays takes over all the segments before it. There, a record is live if it is the newest word on its path, or
 * has the content for that. A record that a path has gone is live only while an older segment still has the path. So the segments
 * are dealt with oldest first, and each step leaves every kept put as it was.
 */
public final class Prune {
    private final Storage storage;
    private final Path scratch;

    /** {@code before} and {@code after} are the key. */
    public record Result(UploadKey before, UploadKey after, int deleted, int repacked) {}

    private enum Fate {
        KEEP,
        REPACK,
        DELETE
    }

    /** Which of a segment's entries and removed paths are live, by their places in its index. */
    private record Live(UploadKey.Segment segment, BitSet entries, BitSet removed) {
        boolean isEmpty() {
            return entries.isEmpty() && removed.isEmpty();
        }

        SegmentIndex partOf(SegmentIndex all) {
            return new SegmentIndex(
                    entries.stream().mapToObj(all.entries()::get).toList(),
                    removed.stream().mapToObj(all.removed()::get).toList());
        }
    }

    private record Step(Live live, Fate fate) {}

    /** The working file goes in {@code scratch}. */
    public Prune(Storage storage, Path scratch) {
        this.storage = storage;
        this.scratch = scratch;
    }

    /** {@code keep} is at least 1. */
    public Result run(String name, int keep, ProgressListener listener) {
        return storage.change(name, upload -> {
            UploadKey before = upload.key();
            if (before.puts().isEmpty()) {
                throw Storage.noPut(name);
            }
            if (!before.folder()) {
                throw new BadInputException("'" + name + "' is one file, so it has no earlier puts to prune.");
            }
            int oldest =
                    before.puts().get(Math.max(0, before.puts().size() - keep)).number();
            var superseded = new HashSet<Integer>();
            List<Step> steps;
            try {
                List<Live> all = findLive(upload, before.segmentsAt(oldest));
                all.stream()
                        .filter(Live::isEmpty)
                        .forEach(dead -> superseded.add(dead.segment().number()));
                steps = decide(
                        upload, all.stream().filter(live -> !live.isEmpty()).toList());
                checkWhatStays(upload, superseded, steps, listener);
            } catch (Failure e) {
                throw e.at("Nothing was pruned");
            }
            try {
                if (oldest != before.puts().getFirst().number() || !superseded.isEmpty()) {
                    upload.shrinkTo(before.startingAt(oldest).without(superseded));
                }
                steps.forEach(step -> take(upload, step, listener));
            } catch (Failure e) {
                throw upload.key().equals(before)
                        ? e
                        : e.at("The prune is unfinished, and the key has changed. Copy it elsewhere, since older copies"
                                + " may now restore nothing, and prune again. It stopped because");
            }
            return new Result(
                    before, upload.key(), superseded.size() + count(steps, Fate.DELETE), count(steps, Fate.REPACK));
        });
    }

    private void take(LockedUpload upload, Step step, ProgressListener listener) {
        switch (step.fate()) {
            case KEEP -> {}
            case REPACK -> repack(upload, step.live(), listener);
            case DELETE ->
                upload.shrinkTo(
                        upload.key().without(Set.of(step.live().segment().number())));
        }
    }

    private static int count(List<Step> steps, Fate fate) {
        return (int) steps.stream().filter(step -> step.fate() == fate).count();
    }

    /** Finds the newest word on each path, and the content that it needs. */
    private List<Live> findLive(LockedUpload upload, List<UploadKey.Segment> segments) {
        var found = new ArrayList<Live>();
        var spoken = new HashSet<String>();
        var wantedContent = new HashMap<String, String>();
        for (UploadKey.Segment segment : segments.reversed()) {
            SegmentIndex index = indexOf(upload, segment);
            var live = new Live(segment, new BitSet(), new BitSet());
            for (int i = 0; i < index.entries().size(); i++) {
                Entry entry = index.entries().get(i);
                boolean newest = spoken.add(entry.path());
                if (newest && !entry.hasContent()) {
                    wantedContent.put(entry.path(), entry.sha256());
                }
                live.entries()
                        .set(i, newest || (entry.hasContent() && wantedContent.remove(entry.path(), entry.sha256())));
            }
            for (int i = 0; i < index.removed().size(); i++) {
                live.removed().set(i, spoken.add(index.removed().get(i)));
            }
            found.add(live);
        }
        return found.reversed();
    }

    /** A segment is repacked if that makes it over a fifth smaller. */
    private List<Step> decide(LockedUpload upload, List<Live> segments) {
        var steps = new ArrayList<Step>();
        var deadButStored = new HashSet<String>();
        for (Live live : segments) {
            SegmentIndex index = indexOf(upload, live.segment());
            for (int i = 0; i < index.removed().size(); i++) {
                if (!deadButStored.contains(index.removed().get(i))) {
                    live.removed().clear(i);
                }
            }
            long liveBytes = SegmentWriter.lengthOf(live.partOf(index));
            Fate fate = live.isEmpty()
                    ? Fate.DELETE
                    : 5 * liveBytes < 4 * live.segment().length() ? Fate.REPACK : Fate.KEEP;
            if (fate == Fate.KEEP) {
                IntStream.range(0, index.entries().size())
                        .filter(i -> !live.entries().get(i))
                        .forEach(i -> deadButStored.add(index.entries().get(i).path()));
            }
            steps.add(new Step(live, fate));
        }
        return steps;
    }

    /** If a kept put is damaged, an earlier one may have the only good copy of a file. Damage to dead bytes does not matter. */
    private void checkWhatStays(
            LockedUpload upload, Set<Integer> superseded, List<Step> steps, ProgressListener listener) {
        var leaving = new HashSet<>(superseded);
        for (Step step : steps) {
            UploadKey.Segment segment = step.live().segment();
            if (step.fate() != Fate.KEEP) {
                leaving.add(segment.number());
            }
            if (step.fate() == Fate.REPACK) {
                try {
                    upload.audit(List.of(segment), ProgressListener.SILENT);
                } catch (Failure e) {
                    var _ = Listing.ifProverFailed(e);
                    try (var trial = new SegmentWriter(scratch)) {
                        copy(upload, step.live(), trial);
                    }
                }
            }
        }
        upload.audit(
                upload.key().segments().stream()
                        .filter(segment -> !leaving.contains(segment.number()))
                        .toList(),
                listener);
    }

    private void repack(LockedUpload upload, Live live, ProgressListener listener) {
        try (var writer = new SegmentWriter(scratch)) {
            copy(upload, live, writer);
            SegmentWriter.Finished whole = writer.finish();
            upload.replace(live.segment(), put -> put.add(whole.length(), whole.content(), whole.index(), listener));
        }
    }

    private void copy(LockedUpload upload, Live live, SegmentWriter writer) {
        SegmentIndex index = live.partOf(indexOf(upload, live.segment()));
        VerifiedChannel old = storage.open(upload.key().keyOf(live.segment()));
        for (Entry entry : index.entries()) {
            if (!entry.hasContent()) {
                writer.add(entry);
                continue;
            }
            SegmentWriter.Draft draft = writer.begin(entry.path(), entry.attributes());
            try {
                old.copy(entry.offset(), entry.attributes().size(), bytes -> draft.write(bytes.asByteBuffer()));
            } catch (Failure e) {
                throw upload.failed(live.segment(), e);
            }
            draft.keep(entry.plain());
        }
        index.removed().forEach(writer::remove);
    }

    private SegmentIndex indexOf(LockedUpload upload, UploadKey.Segment segment) {
        try {
            return Listing.indexOf(storage, upload.key(), segment);
        } catch (Failure e) {
            throw upload.failed(segment, e);
        }
    }
}
