package io.infocommit.internal.input.source;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.base.ProgressListener;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An open file that can be read many times. Standard input and pipes are copied to a working file first. */
public final class InputFile implements AutoCloseable {

    private final String name;
    private final boolean secret;
    private final FileChannel channel;
    private final long size;
    private final @Nullable Path path;
    private final @Nullable FileTime modified;

    private InputFile(String name, boolean secret, FileChannel channel, @Nullable Path path) throws IOException {
        this.name = name;
        this.secret = secret;
        this.channel = channel;
        this.path = path;
        modified = path == null ? null : Files.getLastModifiedTime(path);
        size = channel.size();
    }

    /** Opens a polynomial, a table or a model, whose data no message quotes. */
    public static InputFile open(String fileOrDash, Path scratchFolder) {
        return open(fileOrDash, true, scratchFolder);
    }

    /** Opens a verifier's own points or keys, which messages may quote. */
    public static InputFile openQuestions(String fileOrDash, Path scratchFolder) {
        return open(fileOrDash, false, scratchFolder);
    }

    private static InputFile open(String fileOrDash, boolean secret, Path scratchFolder) {
        String name = fileOrDash.equals("-") ? "standard input" : Printable.of(fileOrDash);
        try {
            var path = Path.of(fileOrDash);
            if (fileOrDash.equals("-")) {
                return copyOf(System.in, name, secret, scratchFolder);
            } else if (Files.isDirectory(path)) {
                throw new BadInputException(name + " is a folder. Name a file in it.");
            } else if (Files.isRegularFile(path) && Files.size(path) > 0) {
                // Some systems' special files report no size, and yet have content.
                return new InputFile(name, secret, FileChannel.open(path), path);
            }
            try (var stream = Files.newInputStream(path)) {
                return copyOf(stream, name, secret, scratchFolder);
            }
        } catch (NoSuchFileException e) {
            throw new BadInputException(name + ": there is no such file. Give a path, or - for standard input.", e);
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException(name + " could not be read: " + Printable.reason(e), e);
        }
    }

    private static InputFile copyOf(InputStream stream, String name, boolean secret, Path scratchFolder)
            throws IOException {
        var copy = new WorkingFile(scratchFolder);
        try {
            byte[] buffer = new byte[ChannelSource.PIECE];
            for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
                copy.room(count).put(buffer, 0, count);
            }
            return new InputFile(name, secret, copy.channel(), null);
        } catch (IOException | RuntimeException e) {
            copy.close();
            throw e;
        }
    }

    /** The name, fit to print. */
    public String name() {
        return name;
    }

    /** How a message refers to some of the file's data: by its place if that is secret, and else as it was typed. */
    public String mention(String typed, String place) {
        return secret ? place : Printable.quoted(typed);
    }

    public long size() {
        return size;
    }

    /** The first bytes, or all of a shorter file. */
    public byte[] head(int limit) {
        byte[] head = new byte[(int) Math.min(limit, size)];
        from(0, ProgressListener.SILENT).read(MemorySegment.ofArray(head));
        return head;
    }

    /** A pass from {@code start}, which fails at the end if the file has been written to since it was opened. */
    public ChannelSource from(long start, ProgressListener progress) {
        return new ChannelSource(channel, start, size, name, (done, total) -> {
            progress.update(done, total);
            if (done == total) {
                requireUnchanged();
            }
        });
    }

    public BadInputException refuse(String why) {
        return new BadInputException(name + ": " + why);
    }

    public BadInputException refuse(long line, String why) {
        return new BadInputException(name + ":" + line + ": " + why);
    }

    /** {@code why} continues a sentence that a heading, a label or a comment starts. */
    public BadInputException refuseHeading(long line, String heading, String why) {
        return refuse(line, Headings.quoted(heading) + " " + why);
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void requireUnchanged() {
        try {
            var now = path == null ? null : Files.getLastModifiedTime(path);
            if (channel.size() != size || !Objects.equals(now, modified)) {
                throw refuse("the file changed while it was read. Try again once it is complete.");
            }
        } catch (IOException e) {
            throw new BadInputException(name + ": the file went away while it was read. Try again.", e);
        }
    }
}
