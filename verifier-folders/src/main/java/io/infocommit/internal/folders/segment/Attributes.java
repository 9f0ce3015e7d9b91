package io.infocommit.internal.folders.segment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * What the system says of a file, without following a link.
 *
 * @param mode the kind and the permissions, as in {@code st_mode}
 * @param changed the inode's time of change in nanoseconds, which no program can set, or 0 if that proves nothing
 * @param inode its number, or 0 in an entry of release 1.1.0
 */
public record Attributes(int mode, long size, Instant modified, long changed, long inode, int user, int group) {
    private static final int KIND = 0170000;
    private static final int FOLDER = 0040000;
    private static final int LINK = 0120000;
    static final int FILE = 0100000;

    /** The coarsest clock of a file system, which is FAT's. */
    private static final Duration CLOCK_TICK = Duration.ofSeconds(2);

    public static Attributes of(Path path) throws IOException {
        Map<String, Object> found = Files.readAttributes(
                path, "unix:mode,size,lastModifiedTime,ctime,ino,uid,gid", LinkOption.NOFOLLOW_LINKS);
        int mode = get(found, "mode", Integer.class);
        return new Attributes(
                mode,
                (mode & KIND) == FOLDER ? 0 : get(found, "size", Long.class),
                get(found, "lastModifiedTime", FileTime.class).toInstant(),
                get(found, "ctime", FileTime.class).to(TimeUnit.NANOSECONDS),
                get(found, "ino", Long.class),
                get(found, "uid", Integer.class),
                get(found, "gid", Integer.class));
    }

    private static <T> T get(Map<String, Object> found, String name, Class<T> type) {
        return type.cast(Objects.requireNonNull(found.get(name)));
    }

    public int kind() {
        return mode & KIND;
    }

    public boolean isFile() {
        return kind() == FILE;
    }

    public boolean isFolder() {
        return kind() == FOLDER;
    }

    public boolean isLink() {
        return kind() == LINK;
    }

    public boolean isStorable() {
        return isFile() || isFolder() || isLink();
    }

    public int permissions() {
        return mode & 07777;
    }

    /** Whether all that a fetch would restore is the same, but perhaps for the content. */
    public boolean looksLike(Attributes other) {
        return mode == other.mode && size == other.size && modified.equals(other.modified);
    }

    /**
     * These attributes, as evidence about content that is read from {@code start} on. Clocks are coarse, so a file that has only just
     * changed may change again with the same times.
     */
    public Attributes asEvidenceAt(Instant start) {
        return changed < ChronoUnit.NANOS.between(Instant.EPOCH, start.minus(CLOCK_TICK))
                ? this
                : new Attributes(mode, size, modified, 0, inode, user, group);
    }
}
