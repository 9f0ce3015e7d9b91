package io.infocommit.internal.party;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Something that a person is told in a line: what happened, where, and what to do. It never holds a secret. */
public final class Failure extends RuntimeException {
    private final Reason reason;

    public Failure(Reason reason, String message) {
        this(reason, message, null);
    }

    public Failure(Reason reason, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.reason = reason;
    }

    /** The failure that {@code thrown} amounts to. */
    public static Failure of(Throwable thrown) {
        return switch (thrown) {
            case Failure failure -> failure;
            case BadInputException bad -> new Failure(Reason.BAD_INPUT, String.valueOf(bad.getMessage()), bad);
            case UncheckedIOException unchecked -> of(Objects.requireNonNull(unchecked.getCause()));
            case NoSuchFileException e -> badPath(e, "does not exist. Check the path.");
            case AccessDeniedException e -> badPath(e, "is not open to this user. Check its permissions.");
            case NotDirectoryException e -> badPath(e, "is not a folder. Check the path.");
            case FileAlreadyExistsException e -> badPath(e, "is in the way. Move it, or use another path.");
            case IOException e -> new Failure(Reason.STORAGE_FAILED, explain(e), e);
            case OutOfMemoryError e ->
                new Failure(Reason.INTERNAL, "Out of memory. Raise the heap with INFOCOMMIT_JAVA_OPTS=-Xmx2g.", e);
            default ->
                new Failure(
                        Reason.INTERNAL,
                        "Unexpected " + thrown.getClass().getSimpleName() + ". Run with --verbose to see where.",
                        thrown);
        };
    }

    /** An I/O error on {@code file}, which the error itself often does not name. */
    public static Failure writing(Path file, IOException e) {
        Failure plain = of(e);
        return plain.reason == Reason.STORAGE_FAILED
                ? plain.at("Cannot write " + Printable.of(file.toString()))
                : plain;
    }

    /** Restores the thread's interrupt, and says so. */
    public static Failure interrupted(InterruptedException e) {
        Thread.currentThread().interrupt();
        return new Failure(Reason.INTERNAL, "Interrupted.", e);
    }

    private static Failure badPath(FileSystemException e, String problem) {
        return new Failure(Reason.BAD_INPUT, Printable.of(String.valueOf(e.getFile())) + " " + problem, e);
    }

    private static String explain(IOException e) {
        String what = Printable.of(String.valueOf(e.getMessage()));
        boolean full = what.contains("No space left") || what.contains("quota") || what.contains("too large");
        return what + (full ? ". Free some disk space, and try again." : ".");
    }

    /** The same failure, with the place where it happened in front. */
    public Failure at(String where) {
        return new Failure(reason, where + ": " + getMessage(), this);
    }

    public Reason reason() {
        return reason;
    }

    public int exitCode() {
        return reason.exitCode();
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
