package io.infocommit.internal.folders;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.remedy.Remedy;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Where a fetch writes. Every folder on the way to an entry is first seen to be a real one, so no link is followed. A file or a link
 * is made under a hidden name and then renamed, so it appears whole, and replaces a link and never what that leads to.
 */
final class OutputFolder {
    private static final int SET_USER = 04000;
    private static final int SET_GROUP = 02000;
    private static final int OWNER_ALL = 0700;

    private final Path top;
    private final boolean force;
    private final String hiddenName = ".infocommit-" + Ids.draw() + ".part";
    /** The folders to give their stored modes and times, with each before those inside it. */
    private final List<Entry> folders = new ArrayList<>();

    OutputFolder(Path top, boolean force) {
        this.top = top;
        this.force = force;
    }

    /** Makes all the folders, but only once it has found nothing in the way. {@code entries} come in their sorted order. */
    void prepare(Collection<Entry> entries) throws IOException {
        if (Files.exists(top, LinkOption.NOFOLLOW_LINKS) && !Files.isDirectory(top)) {
            throw new NotDirectoryException(top.toString());
        }
        var wanted = new TreeMap<String, Optional<Entry>>();
        for (Entry entry : entries) {
            wanted.put(FileNames.checked(entry.path()), Optional.of(entry));
            for (String above = StoredPaths.parent(entry.path());
                    !above.isEmpty() && !wanted.containsKey(above);
                    above = StoredPaths.parent(above)) {
                wanted.put(above, Optional.empty());
            }
        }
        Optional<Entry> own = Objects.requireNonNullElse(wanted.remove(""), Optional.empty());
        var existing = new HashSet<String>();
        if (Files.isDirectory(top)) {
            existing.add("");
        } else {
            own.ifPresent(folders::add);
        }
        for (var one : wanted.entrySet()) {
            if (existing.contains(StoredPaths.parent(one.getKey()))
                    && isUsableFolder(one.getKey(), isFolder(one.getValue()))) {
                existing.add(one.getKey());
            }
        }
        Files.createDirectories(top);
        if (!folders.isEmpty()) {
            Files.setAttribute(top, "unix:mode", OWNER_ALL);
        }
        for (var one : wanted.entrySet()) {
            if (isFolder(one.getValue())) {
                makeFolder(top.resolve(one.getKey()), one.getValue(), existing.contains(one.getKey()));
            }
        }
    }

    private static boolean isFolder(Optional<Entry> wanted) {
        return wanted.map(entry -> entry.attributes().isFolder()).orElse(true);
    }

    /** Whether a folder is wanted and there. It refuses whatever else is there, unless that may be replaced. */
    private boolean isUsableFolder(String path, boolean folderWanted) throws IOException {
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

    private void makeFolder(Path folder, Optional<Entry> entry, boolean exists) throws IOException {
        if (!exists) {
            if (force && !Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
                Files.deleteIfExists(folder);
            }
            Files.createDirectory(folder);
        }
        // Until it has its own mode, it is open to us. A new one is closed to others, and one that is in use is not.
        if (entry.isPresent() && (force || !exists)) {
            Files.setAttribute(
                    folder,
                    "unix:mode",
                    OWNER_ALL | (exists ? Attributes.of(folder).permissions() : 0));
            folders.add(entry.get());
        }
    }

    /** Writes a file or a link, unless {@code content} fails. */
    void write(Entry entry, Consumer<ByteSink> content) {
        Path file = top.resolve(entry.path());
        Path hidden = file.resolveSibling(hiddenName);
        try {
            try {
                if (entry.attributes().isLink()) {
                    var target = new ByteArrayOutputStream();
                    content.accept(bytes -> target.writeBytes(bytes.toArray(ValueLayout.JAVA_BYTE)));
                    SymbolicLinks.create(hidden, FileNames.checked(target.toString(StandardCharsets.UTF_8)));
                } else {
                    writeFile(hidden, file, content);
                }
                setAttributes(hidden, entry.attributes());
                Files.move(hidden, file, force ? new CopyOption[] {StandardCopyOption.ATOMIC_MOVE} : new CopyOption[0]);
            } catch (IOException | RuntimeException e) {
                Files.deleteIfExists(hidden);
                throw e;
            }
        } catch (IOException e) {
            throw Failure.writing(file, e);
        }
    }

    private static void writeFile(Path hidden, Path file, Consumer<ByteSink> content) throws IOException {
        try (var channel = PrivateFiles.open(hidden, StandardOpenOption.CREATE_NEW)) {
            content.accept(bytes -> {
                try {
                    PrivateFiles.write(channel, bytes);
                } catch (IOException e) {
                    throw Failure.writing(file, e);
                }
            });
        }
    }

    /** Gives the folders their modes and times, which writing in them would have been stopped by, or changed. */
    void finish() throws IOException {
        for (Entry folder : folders.reversed()) {
            setAttributes(top.resolve(folder.path()), folder.attributes());
        }
    }

    private static void setAttributes(Path file, Attributes stored) throws IOException {
        Files.getFileAttributeView(file, BasicFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                .setTimes(FileTime.from(stored.modified()), null, null);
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
}
