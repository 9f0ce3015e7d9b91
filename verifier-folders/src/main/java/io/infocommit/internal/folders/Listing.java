package io.infocommit.internal.folders;

import io.infocommit.internal.folders.segment.Entry;
import io.infocommit.internal.folders.segment.Records;
import io.infocommit.internal.folders.segment.SegmentIndex;
import io.infocommit.internal.folders.segment.StoredPaths;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A stored folder, or a part of it, as one put saw it. */
public final class Listing {
    private final NavigableSet<byte[]> records = new TreeSet<>(Records.BY_PATH);
    private final List<Failure> lostIndexes = new ArrayList<>();
    private final List<UploadKey.Index> lostRanges = new ArrayList<>();
    private final List<String> lostFiles = new ArrayList<>();

    private Listing() {}

    /** Reads the newest segments first, since what they say of a path holds. It reads no index that cannot matter to {@code top}. */
    static Listing read(Storage storage, UploadKey key, int put, String top) {
        var listing = new Listing();
        for (UploadKey.Segment segment : key.segmentsAt(put).reversed()) {
            UploadKey.Index where = segment.index();
            if (StoredPaths.overlap(where.firstPath(), where.lastPath(), top)) {
                try {
                    listing.addOlder(indexOf(storage, key, segment), top);
                } catch (Failure e) {
                    listing.lostIndexes.add(
                            ifProverFailed(e).at("The index of segment " + segment.number() + " is lost"));
                    listing.lostRanges.add(where);
                }
            }
            if (listing.find(top)
                    .filter(found -> found.hasContent() && !found.attributes().isFolder())
                    .isPresent()) {
                break;
            }
        }
        listing.records.removeIf(record -> !Records.isEntry(record) || listing.noteIfLost(Records.entry(record)));
        return listing;
    }

    static SegmentIndex indexOf(Storage storage, UploadKey key, UploadKey.Segment segment) {
        return SegmentIndex.read(storage.open(key.keyOf(segment)), segment.number(), segment.index());
    }

    private void addOlder(SegmentIndex index, String top) {
        for (Entry entry : index.entries()) {
            if (!StoredPaths.isWithin(entry.path(), top)) {
                continue;
            }
            // A lost index may have had a newer copy, or said that it has gone. So this one gets no content.
            Entry usable =
                    isInLostRange(entry.path()) ? Entry.restamp(entry.path(), entry.attributes(), "", false) : entry;
            if (!records.add(Records.of(usable))) {
                find(entry.path()).filter(newer -> newer.takesContentOf(entry)).ifPresent(newer -> {
                    take(entry.path());
                    records.add(Records.of(newer.at(entry.segment(), entry.offset())));
                });
            }
        }
        index.removed().stream()
                .filter(path -> StoredPaths.isWithin(path, top))
                .forEach(path -> records.add(Records.ofRemoved(path)));
    }

    private boolean isInLostRange(String path) {
        return lostRanges.stream()
                .anyMatch(range -> range.firstPath().compareTo(path) <= 0 && path.compareTo(range.lastPath()) <= 0);
    }

    private boolean noteIfLost(Entry entry) {
        if (!entry.hasContent() && !entry.attributes().isFolder()) {
            lostFiles.add(entry.path());
        }
        return !entry.hasContent();
    }

    /** Returns a failure that loses only what was being read, and throws any other. */
    static Failure ifProverFailed(Failure failure) {
        if (failure.exitCode() != Reason.WRONG_ANSWER.exitCode()) {
            throw failure;
        }
        return failure;
    }

    /** Release 1.1.0 stored what a link leads to, beside the link, if that took a folder's place during the put. */
    void dropWhatLiesUnderFiles() {
        for (byte[] record = records.isEmpty() ? null : records.first();
                record != null;
                record = records.higher(record)) {
            Entry entry = Records.entry(record);
            if (!entry.attributes().isFolder()) {
                // The character after the slash is the zero.
                records.subSet(Records.ofRemoved(entry.path() + "/"), Records.ofRemoved(entry.path() + "0"))
                        .clear();
            }
        }
    }

    /** Each folder comes before what it holds. */
    public Stream<Entry> entries() {
        return records.stream().map(Records::entry);
    }

    /** The files and links, by the segment that has their content. */
    Map<Integer, List<byte[]>> filesBySegment() {
        var files = new TreeMap<Integer, List<byte[]>>();
        for (byte[] record : records) {
            Entry entry = Records.entry(record);
            if (!entry.attributes().isFolder()) {
                files.computeIfAbsent(entry.segment(), _ -> new ArrayList<>()).add(record);
            }
        }
        return files;
    }

    Optional<Entry> find(String path) {
        byte[] wanted = Records.ofRemoved(path);
        return Optional.ofNullable(records.ceiling(wanted))
                .filter(record -> Records.BY_PATH.compare(record, wanted) == 0 && Records.isEntry(record))
                .map(Records::entry);
    }

    /** Finds an entry, and drops it. */
    Optional<Entry> take(String path) {
        Optional<Entry> entry = find(path);
        records.remove(Records.ofRemoved(path));
        return entry;
    }

    /** Why some segments' indexes could not be read. Nothing older is listed from their ranges of paths. */
    public List<Failure> lostIndexes() {
        return lostIndexes;
    }

    /** The files that are not listed for that reason. The lost indexes may have had others too. */
    public List<String> lostFiles() {
        return lostFiles;
    }
}
