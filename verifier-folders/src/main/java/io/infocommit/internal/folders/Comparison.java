package io.infocommit.internal.folders;

import io.infocommit.internal.folders.secrets.Secrets;
import io.infocommit.internal.folders.segment.Attributes;
import io.infocommit.internal.folders.segment.Entry;
import io.infocommit.internal.folders.segment.Records;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds how a local folder differs from the last put. Where a file cannot be read, its older copy stays. */
final class Comparison implements LocalTree.Visitor {
    private final LocalTree tree;
    private final Secrets secrets;
    private final Excludes excludes;
    private final ReadCache cache;
    private final FolderPut.Observer observer;

    /** What was stored, less what has been found again. */
    private final Listing old;

    /** Files that may be secrets, to judge once every certificate has been seen. */
    private final List<LocalTree.Found> doubtful = new ArrayList<>();

    private final List<Change> changes = new ArrayList<>();
    private long unchanged;

    Comparison(
            LocalTree tree,
            Listing old,
            Secrets secrets,
            Excludes excludes,
            ReadCache cache,
            FolderPut.Observer observer) {
        this.tree = tree;
        this.old = old;
        this.secrets = secrets;
        this.excludes = excludes;
        this.cache = cache;
        this.observer = observer;
    }

    FolderPut.Plan run() throws IOException {
        tree.scan(this);
        doubtful.forEach(this::judge);
        old.entries().map(Entry::path).filter(tree::isGone).forEach(path -> changes.add(new Change.Removal(path)));
        changes.sort(Comparator.comparing(Change::path));
        return new FolderPut.Plan(changes, unchanged);
    }

    @Override
    public boolean excludes(String path, boolean folder) {
        if (!folder && OutputFolder.isPartFile(path)) {
            observer.leftOut(path, "what an interrupted fetch has left");
            return true;
        }
        return excludes.has(path, folder);
    }

    @Override
    public void skipped(String path, SkippedException why) {
        observer.skipped(path, why.getMessage());
    }

    @Override
    public boolean folder(String path, Attributes now) throws IOException {
        if (secrets.isKeyFolder(tree.resolve(path))) {
            String what = "this verifier's folder of keys";
            if (path.isEmpty()) {
                throw Secrets.refusal(tree.resolve(path).toString(), what);
            }
            observer.leftOut(path, what);
            return false;
        }
        if (old.take(path).filter(entry -> entry.attributes().looksLike(now)).isPresent()) {
            unchanged++;
        } else {
            changes.add(new Change.Metadata(path, Records.of(new Entry(path, now, "", true, 0, 0))));
        }
        return true;
    }

    @Override
    public void file(LocalTree.Found found, Attributes now) {
        Optional<Entry> stored = old.find(found.path());
        Path local = tree.resolve(found.path());
        try {
            if (now.isFile() && Secrets.isSideFile(found.path())) {
                doubtful.add(found);
            } else if (stored.isPresent()
                    && stored.get().plain()
                    && stored.get().isUntouched(now)) {
                old.take(found.path());
                unchanged++;
            } else if (stored.isPresent() && isCached(stored.get(), local, now)) {
                cache.add(local, now, stored.get().sha256());
                old.take(found.path());
                unchanged++;
            } else {
                byte[] head = now.isFile() ? tree.head(found, now) : new byte[0];
                if (Secrets.isPlain(head)) {
                    compare(found, true);
                } else {
                    secrets.learn(head);
                    doubtful.add(found);
                }
            }
        } catch (SkippedException e) {
            skip(found, e);
        }
    }

    /** Of an entry with no SHA-256, the cache knows only that the file is plain. */
    private boolean isCached(Entry stored, Path local, Attributes now) {
        return stored.attributes().looksLike(now)
                && (!stored.sha256().isEmpty() || stored.isUntouched(now))
                && cache.has(local, now, stored.sha256());
    }

    private void judge(LocalTree.Found found) {
        try {
            byte[] head = tree.head(found, tree.attributes(found));
            Optional<String> secret = secrets.identify(head, Optional.of(tree.resolve(found.path())));
            if (secret.isPresent()) {
                String stored = old.find(found.path()).isPresent()
                        ? ". An earlier put stored a file of this name: if that was the same secret, the prover has it"
                        : "";
                observer.leftOut(found.path(), secret.get() + stored);
            } else {
                compare(found, false);
            }
        } catch (SkippedException e) {
            skip(found, e);
        }
    }

    private void compare(LocalTree.Found found, boolean plain) throws SkippedException {
        String path = found.path();
        Optional<Entry> stored = old.take(path)
                .filter(entry -> entry.attributes().kind() == found.kind()
                        && entry.attributes().size() == found.size());
        if (stored.isEmpty()) {
            changes.add(new Change.Content(found));
            return;
        }
        Entry entry = stored.get();
        Instant start = Instant.now();
        Attributes now = tree.attributes(found);
        Attributes evidence = now.asEvidenceAt(start);
        if (!hasContent(entry, found, now)) {
            changes.add(new Change.Content(found));
        } else if (!entry.attributes().looksLike(now)) {
            changes.add(new Change.Metadata(path, Records.of(Entry.restamp(path, evidence, entry.sha256(), plain))));
        } else {
            unchanged++;
            if (evidence.changed() != 0) {
                cache.add(tree.resolve(path), now, plain ? entry.sha256() : doubtful(entry));
            }
        }
    }

    /** Size, times and inode are trusted together. Where any differs, the SHA-256 decides. */
    private boolean hasContent(Entry entry, LocalTree.Found found, Attributes now) throws SkippedException {
        return entry.isUntouched(now)
                || (!entry.sha256().isEmpty()
                        && (cache.has(tree.resolve(found.path()), now, doubtful(entry))
                                || tree.sha256(found, now).equals(entry.sha256())));
    }

    /** What the cache says of a file that has this content but is not plain, so that only its head is read again. */
    private static String doubtful(Entry entry) {
        return entry.sha256() + "?";
    }

    private void skip(LocalTree.Found found, SkippedException why) {
        old.take(found.path());
        skipped(found.path(), why);
    }
}
