package io.infocommit.internal.folders;

import io.infocommit.internal.base.Sha256;
import io.infocommit.internal.folders.secrets.Secrets;
import io.infocommit.internal.folders.segment.Attributes;
import io.infocommit.internal.folders.segment.StoredPaths;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A local folder, to scan and then to read. It follows no link, even one that takes a folder's place meanwhile: a file is opened through
 * a handle on its folder, once that handle is seen to be on the folder that the scan found.
 */
final class LocalTree implements AutoCloseable {
    private final Path top;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 18);

    /** Where the scan could not look. */
    private final Set<String> unknown = new HashSet<>();

    /** The folder of the last file that was read. */
    private @Nullable Handle last;

    private record Handle(Folder folder, SecureDirectoryStream<Path> stream) {}

    /** {@code identity} is its device and inode. */
    record Folder(String path, Object identity) {}

    /** A file or a link that the scan found. */
    record Found(String path, int kind, long size, Folder folder) {}

    interface Visitor {
        /** Returns whether to look inside. */
        boolean folder(String path, Attributes attributes) throws IOException;

        void file(Found found, Attributes attributes);

        /** Whether to take a path for absent. */
        boolean excludes(String path, boolean folder);

        void skipped(String path, SkippedException why);
    }

    /** {@code top} is a real path. */
    LocalTree(Path top) {
        this.top = top;
    }

    Path resolve(String path) {
        return top.resolve(path);
    }

    void scan(Visitor visitor) throws IOException {
        var folders = new ArrayDeque<Folder>();
        if (visitor.folder("", Attributes.of(top))) {
            list(new Folder("", identity(Files.readAttributes(top, BasicFileAttributes.class))), visitor, folders);
        }
        while (!folders.isEmpty()) {
            Folder folder = folders.pop();
            try {
                list(folder, visitor, folders);
            } catch (IOException e) {
                skip(folder.path(), new SkippedException(e), visitor);
            }
        }
    }

    private void list(Folder folder, Visitor visitor, Deque<Folder> folders) throws IOException {
        try (var files = open(folder)) {
            for (Path file : files) {
                String path = StoredPaths.child(folder.path(), FileNames.checked(String.valueOf(file.getFileName())));
                try {
                    Attributes attributes = Attributes.of(file);
                    if (visitor.excludes(path, attributes.isFolder())) {
                        continue;
                    }
                    if (!file.resolveSibling(String.valueOf(file.getFileName())).equals(file)) {
                        visitor.skipped(path, new SkippedException("has a name that is not UTF-8"));
                    } else if (!attributes.isStorable()) {
                        skip(path, new SkippedException("is a socket, a pipe or a device"), visitor);
                    } else if (!attributes.isFolder()) {
                        visitor.file(new Found(path, attributes.kind(), attributes.size(), folder), attributes);
                    } else {
                        var view = files.getFileAttributeView(
                                file.getFileName(), BasicFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
                        var inner = new Folder(path, identity(view.readAttributes()));
                        if (visitor.folder(path, attributes)) {
                            folders.push(inner);
                        }
                    }
                } catch (IOException e) {
                    skip(path, new SkippedException(e), visitor);
                }
            }
        } catch (DirectoryIteratorException e) {
            throw Objects.requireNonNull(e.getCause());
        } catch (SkippedException e) {
            skip(folder.path(), e, visitor);
        }
    }

    private void skip(String path, SkippedException why, Visitor visitor) {
        unknown.add(path);
        visitor.skipped(path, why);
    }

    /** Whether a path that was not found is known to be absent, and did not merely lie where nothing could be read. */
    boolean isGone(String path) {
        for (String above = path; !above.isEmpty(); above = StoredPaths.parent(above)) {
            if (unknown.contains(above)) {
                return false;
            }
        }
        return !unknown.contains("");
    }

    @SuppressWarnings("StreamResourceLeak") // The caller closes it.
    private SecureDirectoryStream<Path> open(Folder folder) throws IOException, SkippedException {
        DirectoryStream<Path> stream = Files.newDirectoryStream(resolve(folder.path()));
        boolean same = false;
        try {
            var handle = (SecureDirectoryStream<Path>) stream;
            same = identity(handle.getFileAttributeView(BasicFileAttributeView.class)
                            .readAttributes())
                    .equals(folder.identity());
            if (!same) {
                throw SkippedException.changed();
            }
            return handle;
        } finally {
            if (!same) {
                stream.close();
            }
        }
    }

    private static Object identity(BasicFileAttributes attributes) {
        return Objects.requireNonNull(attributes.fileKey());
    }

    /** What it is like now, which must be the kind of thing that was found. */
    Attributes attributes(Found found) throws SkippedException {
        try {
            Attributes now = Attributes.of(resolve(found.path()));
            if (now.kind() != found.kind()) {
                throw SkippedException.changed();
            }
            return now;
        } catch (IOException e) {
            throw new SkippedException(e);
        }
    }

    /** The start of a file, by which it is told from a secret. */
    byte[] head(Found found, Attributes attributes) throws SkippedException {
        var head = ByteBuffer.allocate((int) Math.min(attributes.size(), Secrets.HEAD_BYTES));
        try (var content = open(found, attributes)) {
            fill(content, head);
        } catch (IOException e) {
            throw new SkippedException(e);
        }
        return head.array();
    }

    /** Gives out the content in pieces, of which the first holds the head. It fails if the attributes have not held throughout. */
    void read(Found found, Attributes attributes, Consumer<ByteBuffer> pieces) throws SkippedException {
        try (var content = open(found, attributes)) {
            for (long left = attributes.size(); left > 0; left -= buffer.limit()) {
                fill(content, buffer.clear().limit((int) Math.min(left, buffer.capacity())));
                pieces.accept(buffer.flip());
            }
        } catch (IOException e) {
            throw new SkippedException(e);
        }
        if (!attributes.equals(attributes(found))) {
            throw SkippedException.changed();
        }
    }

    String sha256(Found found, Attributes attributes) throws SkippedException {
        MessageDigest digest = Sha256.start();
        read(found, attributes, digest::update);
        return Sha256.hex(digest);
    }

    private static void fill(ReadableByteChannel content, ByteBuffer into) throws IOException, SkippedException {
        while (into.hasRemaining()) {
            if (content.read(into) < 0) {
                throw SkippedException.changed();
            }
        }
    }

    private ReadableByteChannel open(Found found, Attributes attributes) throws IOException, SkippedException {
        if (last == null || !last.folder().equals(found.folder())) {
            close();
            last = new Handle(found.folder(), open(found.folder()));
        }
        Path file = resolve(found.path());
        if (attributes.isFile()) {
            return last.stream()
                    .newByteChannel(file.getFileName(), Set.of(StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS));
        }
        Path link = Files.readSymbolicLink(file);
        String text = FileNames.checked(link.toString());
        byte[] target = text.getBytes(StandardCharsets.UTF_8);
        // Bytes that are not UTF-8 are read as U+FFFD, which may take just as many.
        if (target.length != attributes.size()
                || (text.contains("\uFFFD") && !Path.of(text).equals(link))) {
            throw attributes.equals(attributes(found))
                    ? new SkippedException("is a link to a name that is not UTF-8")
                    : SkippedException.changed();
        }
        return Channels.newChannel(new ByteArrayInputStream(target));
    }

    @Override
    public void close() throws IOException {
        Handle open = last;
        last = null;
        if (open != null) {
            open.stream().close();
        }
    }
}
