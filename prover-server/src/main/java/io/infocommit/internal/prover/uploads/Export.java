package io.infocommit.internal.prover.uploads;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.ArchiveRows;
import io.infocommit.internal.prover.replies.CoefficientFile;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Gives the operator an upload's bytes: a file under its name, and a folder as one ZIP file for each segment. */
public final class Export {
    private final Uploads uploads;

    /** The files that were written, in order, and the damage that they hold or that kept one from being written. */
    public record Result(List<Path> written, List<Failure> damage) {}

    public Export(Uploads uploads) {
        this.uploads = uploads;
    }

    /** It overwrites nothing. A damaged segment is written as it is, since most of its files are whole. */
    public Result run(String owner, String name, Path folder, ProgressListener listener) throws IOException {
        List<Uploads.Stored> kept = uploads.segments(owner, name);
        // A prune that was interrupted may have left a segment beside the one that was repacked from it.
        var byTurn = new TreeMap<Integer, Uploads.Stored>();
        kept.forEach(segment -> byTurn.put(segment.turn(), segment));
        Collection<Uploads.Stored> segments = byTurn.values();
        for (Uploads.Stored segment : segments) {
            if (Files.exists(target(folder, segment), LinkOption.NOFOLLOW_LINKS)) {
                throw new FileAlreadyExistsException(target(folder, segment).toString());
            }
        }
        PrivateFiles.createFolder(folder);
        var result = new Result(new ArrayList<>(), new ArrayList<>());
        int last = kept.getLast().id().number()
                - kept.stream().mapToInt(Uploads.Stored::pruned).max().orElseThrow();
        if (last > kept.size()) {
            result.damage()
                    .add(new Failure(
                            Reason.POLYNOMIAL_DAMAGED,
                            "The prover has only " + kept.size() + " of the first " + last + " segments of '" + name
                                    + "'."));
        }
        for (Uploads.Stored segment : segments) {
            CoefficientFile file = uploads.file(segment);
            Optional<Failure> damage = file.check();
            damage.ifPresent(result.damage()::add);
            try {
                write(file, target(folder, segment), listener);
                result.written().add(target(folder, segment));
            } catch (Failure e) {
                if (e.reason() != Reason.POLYNOMIAL_DAMAGED || damage.isEmpty()) {
                    throw e;
                }
            }
        }
        return result;
    }

    private static Path target(Path folder, Uploads.Stored segment) {
        SegmentId id = segment.id();
        return folder.resolve(
                segment.folder() ? String.format(Locale.ROOT, "%s-%06d.zip", id.name(), segment.turn()) : id.name());
    }

    private static void write(CoefficientFile file, Path target, ProgressListener listener) throws IOException {
        var rows = new ArchiveRows(file.description());
        var bytes = MemorySegment.ofArray(new byte[rows.rowBytes()]);
        var next = new AtomicInteger();
        try (var draft = new PrivateFiles.Draft(target)) {
            file.sendRows(0, rows.count(), row -> {
                int i = next.getAndIncrement();
                rows.unpack(i, row, bytes);
                draft.write(bytes.asSlice(0, rows.bytesIn(i)));
                listener.update((long) i * rows.rowBytes(), rows.length());
            });
            draft.publish();
        }
    }
}
