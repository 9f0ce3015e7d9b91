package io.infocommit.internal.folders;

import io.infocommit.internal.party.Failure;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.stream.Stream;

/** What the JDK does not do exactly, through the C library. */
final class Posix {
    /** The JDK sets a time as nanoseconds in a long, and takes the year 1970 for one before it that has a fraction. */
    private static final Instant JDK_LATEST = Instant.EPOCH.plusNanos(Long.MAX_VALUE);

    private static final boolean MAC = System.getProperty("os.name", "").startsWith("Mac");
    private static final int AT_SYMLINK_NOFOLLOW = MAC ? 0x20 : 0x100;
    private static final long UTIME_OMIT = MAC ? -2 : (1L << 30) - 2;

    private Posix() {}

    /** Makes a link to exactly the given text. A {@link Path} would drop a last slash, or a double one. */
    static void createLink(Path link, String target) throws IOException {
        if (Path.of(target).toString().equals(target)) {
            Files.createSymbolicLink(link, Path.of(target));
            return;
        }
        try (var arena = Arena.ofConfined()) {
            if (call("symlink", arena.allocateFrom(target), arena.allocateFrom(link.toString())) != 0) {
                throw new FileSystemException(link.toString(), null, "The system would not make this link");
            }
        }
    }

    /** Sets the time of a file, or of a link itself. */
    @SuppressWarnings("JavaInstantGetSecondsGetNano") // The seconds go just before.
    static void setModified(Path file, Instant time) throws IOException {
        if (!time.isBefore(Instant.EPOCH) && time.isBefore(JDK_LATEST)) {
            Files.getFileAttributeView(file, BasicFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                    .setTimes(FileTime.from(time), null, null);
            return;
        }
        try (var arena = Arena.ofConfined()) {
            MemorySegment path = arena.allocateFrom(file.toString());
            MemorySegment times =
                    arena.allocateFrom(ValueLayout.JAVA_LONG, 0, UTIME_OMIT, time.getEpochSecond(), time.getNano());
            int workingFolder = MAC ? -2 : -100;
            if (call("utimensat", workingFolder, path, times, AT_SYMLINK_NOFOLLOW) != 0) {
                throw new FileSystemException(file.toString(), null, "The system would not set the time " + time);
            }
        }
    }

    /** Calls a function that takes ints and pointers, and returns an int. */
    @SuppressWarnings("restricted") // The distribution's manifest enables native access.
    private static int call(String function, Object... arguments) {
        Linker linker = Linker.nativeLinker();
        MemoryLayout[] types = Stream.of(arguments)
                .map(argument -> argument instanceof Integer ? ValueLayout.JAVA_INT : ValueLayout.ADDRESS)
                .toArray(MemoryLayout[]::new);
        MethodHandle handle = linker.downcallHandle(
                linker.defaultLookup().findOrThrow(function), FunctionDescriptor.of(ValueLayout.JAVA_INT, types));
        try {
            return (int) handle.invokeWithArguments(arguments);
        } catch (Throwable e) {
            throw Failure.of(e);
        }
    }
}
