package io.infocommit.internal.folders;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.folders.segment.Attributes;
import io.infocommit.internal.folders.segment.Entry;
import io.infocommit.internal.folders.segment.StoredPaths;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.remedy.Remedy;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.CopyOption;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Where a fetch writes. Every folder on the way to an entry is first seen to be a real one, so no link is followed. A file or a link
 * is made under a hidden name, synced and then renamed, so it appears whole, and replaces a link and never what that leads to.
 */
final class OutputFolder implements AutoCloseable {
    private static final int SET_USER = 04000;
    private static final int SET_GROUP = 02000;
    private static final int OWNER_ALL = 0700;

    /** The hidden names of this class, and of a single file's download. */
    private static final Pattern PART_FILE = Pattern.compile("(^|/)\\.infocommit-(fetch-)?[0-9a-f]{32}\\.part\\z");

    /** Past so many bytes, a path may fit the system where a hidden name beside it does not. */
    private static final int LONG_PATH = 900;

    private final Path top;
    private final boolean force;
    private final DiskWaits waits = new DiskWaits();
    private final String partPrefix = ".infocommit-" + Ids.draw().substring(16);
    private long parts;

    /** Every folder that is written in, with each before those inside it, and the entry that is to give it a mode and a time. */
    private final SequencedMap<String, Optional<Attributes>> folders = new LinkedHashMap<>();

    private final SortedMap<String, String> unwritten = new ConcurrentSkipListMap<>();
    private final AtomicLong files = new AtomicLong();
    private final AtomicLong bytes = new AtomicLong();

    private interface PathVisitor {
        /** A folder that is only on the way to an entry has no attributes. */
        void visit(String path, Optional<Attributes> attributes) throws IOException;
    }

    OutputFolder(Path top, boolean force) {
        this.top = top;
        this.force = force;
    }

    static boolean isPartFile(String path) {
        return path.endsWith(".part") && PART_FILE.matcher(path).find();
    }

    /** Makes all the folders, but only once it has found nothing in the way. */
    void prepare(Listing listing) throws IOException {
        if (Files.exists(top, LinkOption.NOFOLLOW_LINKS) && !Files.isDirectory(top)) {
            throw new NotDirectoryException(top.toString());
        }
        var existing = new HashSet<String>();
        if (Files.isDirectory(top)) {
            existing.add("");
        }
        forEachPath(listing, (path, attributes) -> {
            if (existing.contains(StoredPaths.parent(FileNames.checked(path)))
                    && isUsableFolder(path, isFolder(attributes))) {
                existing.add(path);
            }
        });
        Optional<Attributes> own = listing.find("").map(Entry::attributes);
        if (existing.isEmpty()) {
            createDurably(top.toAbsolutePath());
            if (own.isPresent()) {
                Files.setAttribute(top, "unix:mode", OWNER_ALL);
            }
        } else if (own.isPresent()) {
            deletePartFiles(top);
        }
        folders.put("", own.filter(_ -> existing.isEmpty()));
        forEachPath(listing, (path, attributes) -> {
            if (isFolder(attributes) && hasFolder(path)) {
                try {
                    makeFolder(path, attributes, existing.contains(path));
                } catch (FileSystemException e) {
                    refused(path, e);
                }
            }
        });
    }

    /** Visits all entries but the top, and the folders on the way to them. */
    private static void forEachPath(Listing listing, PathVisitor visitor) throws IOException {
        var seen = new HashSet<>(Set.of(""));
        for (Iterator<Entry> entries = listing.entries().iterator(); entries.hasNext(); ) {
            Entry entry = entries.next();
            var missing = new ArrayDeque<String>();
            for (String above = StoredPaths.parent(entry.path()); seen.add(above); above = StoredPaths.parent(above)) {
                missing.push(above);
            }
            for (String above : missing) {
                visitor.visit(above, Optional.empty());
            }
            if (!entry.attributes().isFolder() || seen.add(entry.path())) {
                visitor.visit(entry.path(), Optional.of(entry.attributes()));
            }
        }
    }

    private static boolean isFolder(Optional<Attributes> wanted) {
        return wanted.map(Attributes::isFolder).orElse(true);
    }

    /** Whether a folder is wanted and there. It refuses whatever else is there, unless that may be replaced. */
    private boolean isUsableFolder(String path, boolean folderWanted) {
        Path file = top.resolve(path);
        boolean folder = Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS);
        if (folder && !folderWanted) {
            throw new BadInputException(Printable.of(file.toString())
                    + " is a folder, where a file belongs. Nothing was written. Move it, or fetch to another place.");
        }
        if (!folder && !force && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new BadInputException(
                    Printable.of(file.toString()) + " exists. Nothing was written.", Remedy.OVERWRITE.with());
        }
        return folder;
    }

    private static void createDurably(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            createDurably(PrivateFiles.parentOf(folder));
            Files.createDirectories(folder);
            PrivateFiles.syncFolder(PrivateFiles.parentOf(folder));
        }
    }

    private void makeFolder(String path, Optional<Attributes> stored, boolean exists) throws IOException {
        Path folder = top.resolve(path);
        if (!exists) {
            if (force && !Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
                Files.deleteIfExists(folder);
            }
            Files.createDirectory(folder);
        }
        Optional<Attributes> wanted = stored.filter(_ -> force || !exists);
        // Until it has its own mode, it is open to us. A new one is closed to others, and one that is in use is not.
        if (wanted.isPresent()) {
            Files.setAttribute(
                    folder,
                    "unix:mode",
                    OWNER_ALL | (exists ? Attributes.of(folder).permissions() : 0));
        }
        if (exists && stored.isPresent()) {
            deletePartFiles(folder);
        }
        folders.put(path, wanted);
    }

    /** Deletes what a fetch of this whole folder left when it was killed. A single file's download looks after its own. */
    private static void deletePartFiles(Path folder) throws IOException {
        try (var found = Files.newDirectoryStream(folder, ".infocommit-" + "[0-9a-f]".repeat(32) + ".part")) {
            for (Path part : found) {
                Files.deleteIfExists(part);
            }
        } catch (AccessDeniedException _) {
            // A folder may take files and yet not be listed, and these may be another user's.
        }
    }

    /** Whether the folder that is to hold this path has been made. */
    private boolean hasFolder(String path) {
        String parent = StoredPaths.parent(path);
        if (!folders.containsKey(parent)) {
            unwritten.put(path, Objects.requireNonNull(unwritten.get(parent)));
            return false;
        }
        return true;
    }

    /** Notes that the system will not have this one path, as when it is too long. It throws a failure that has a kind of its own. */
    private void refused(String path, FileSystemException e) throws FileSystemException {
        if (e.getClass() != FileSystemException.class) {
            throw e;
        }
        unwritten.put(path, Printable.reason(e));
    }

    /** Writes a file or a link, unless {@code content} fails. */
    void write(Entry entry, Consumer<ByteSink> content) {
        waits.check();
        if (!hasFolder(entry.path())) {
            return;
        }
        Path file = top.resolve(entry.path());
        boolean deep = file.toString().getBytes(StandardCharsets.UTF_8).length > LONG_PATH;
        Path part = (deep ? top : PrivateFiles.parentOf(file))
                .resolve(partPrefix + HexFormat.of().toHexDigits(parts++) + ".part");
        try {
            try {
                if (entry.attributes().isLink()) {
                    var target = new ByteArrayOutputStream();
                    content.accept(piece -> target.writeBytes(piece.toArray(ValueLayout.JAVA_BYTE)));
                    Posix.createLink(part, FileNames.checked(target.toString(StandardCharsets.UTF_8)));
                    publish(entry, part, () -> {});
                } else {
                    writeFile(entry, part, content);
                }
            } catch (FileSystemException e) {
                refused(entry.path(), e);
            }
        } catch (IOException e) {
            throw Failure.writing(file, e);
        }
    }

    private void writeFile(Entry entry, Path part, Consumer<ByteSink> content) throws IOException {
        Path file = top.resolve(entry.path());
        FileChannel channel = PrivateFiles.open(part, StandardOpenOption.CREATE_NEW);
        try {
            content.accept(PrivateFiles.sink(channel, file));
        } catch (RuntimeException | Error e) {
            channel.close();
            Files.deleteIfExists(part);
            throw e;
        }
        waits.start(file, () -> {
            try (channel) {
                publish(entry, part, () -> channel.force(true));
            }
        });
    }

    /** Gives a part file its attributes and its name, or else deletes it. */
    private void publish(Entry entry, Path part, DiskWaits.Step sync) throws IOException {
        try {
            setAttributes(part, entry.attributes());
            sync.run();
            Files.move(
                    part,
                    top.resolve(entry.path()),
                    force ? new CopyOption[] {StandardCopyOption.ATOMIC_MOVE} : new CopyOption[0]);
            files.incrementAndGet();
            bytes.addAndGet(entry.attributes().size());
        } catch (IOException | RuntimeException e) {
            Files.deleteIfExists(part);
            if (!(e instanceof FileSystemException refusal)) {
                throw e;
            }
            refused(entry.path(), refusal);
        }
    }

    /** Gives the folders their modes and times, which writing in them would have been stopped by, or changed. Then all is durable. */
    void finish() throws IOException {
        waits.await();
        for (var one : folders.reversed().entrySet()) {
            Path folder = top.resolve(one.getKey());
            if (!Files.isReadable(folder)) {
                // One that only takes files cannot be opened to sync it, and is not ours to change.
                continue;
            }
            FileChannel channel = FileChannel.open(folder);
            try {
                if (one.getValue().isPresent()) {
                    setAttributes(folder, one.getValue().get());
                }
            } finally {
                waits.start(folder, () -> {
                    try (channel) {
                        channel.force(true);
                    }
                });
            }
        }
        waits.await();
    }

    private static void setAttributes(Path file, Attributes stored) throws IOException {
        Posix.setModified(file, stored.modified());
        int mode = stored.permissions();
        if (stored.isFile() && (mode & (SET_USER | SET_GROUP)) != 0) {
            // Owners are not restored, and one user's program must not come to run as another.
            Attributes now = Attributes.of(file);
            mode &= ~((now.user() == stored.user() ? 0 : SET_USER) | (now.group() == stored.group() ? 0 : SET_GROUP));
        }
        if (!stored.isLink()) {
            Files.setAttribute(file, "unix:mode", mode);
        }
    }

    long files() {
        return files.get();
    }

    long bytes() {
        return bytes.get();
    }

    SortedMap<String, String> unwritten() {
        return unwritten;
    }

    @Override
    public void close() {
        waits.close();
    }
}
