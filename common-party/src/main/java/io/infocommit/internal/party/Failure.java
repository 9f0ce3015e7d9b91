package io.infocommit.internal.party;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Fix;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Wording;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What happened and where, with a stable reason, and the fixes that would each cure it. It never holds a secret. */
public final class Failure extends RuntimeException {
    private final Reason reason;
    private final List<Fix> fixes;

    public Failure(Reason reason, String message, Fix... fixes) {
        this(reason, message, null, List.of(fixes));
    }

    public Failure(Reason reason, String message, @Nullable Throwable cause, Fix... fixes) {
        this(reason, message, cause, List.of(fixes));
    }

    public Failure(Reason reason, String message, @Nullable Throwable cause, List<Fix> fixes) {
        super(message, cause);
        this.reason = reason;
        this.fixes = fixes;
    }

    /** The failure that {@code thrown} amounts to. */
    public static Failure of(Throwable thrown) {
        return switch (thrown) {
            case Failure failure -> failure;
            case BadInputException bad -> new Failure(Reason.BAD_INPUT, bad.getMessage(), bad, bad.fixes());
            case UncheckedIOException unchecked -> unwrapped(unchecked);
            case NoSuchFileException e -> badPath(e, "does not exist. Check the path.");
            case AccessDeniedException e -> badPath(e, "is not open to this user. Check its permissions.");
            case NotDirectoryException e -> badPath(e, "is not a folder. Check the path.");
            case FileAlreadyExistsException e -> badPath(e, "is in the way. Move it, or use another path.");
            case IOException e -> storageFailed(Printable.cause(e), e);
            case OutOfMemoryError e -> new Failure(Reason.INTERNAL, "Out of memory.", e, Remedy.RAISE_HEAP.with());
            default ->
                new Failure(
                        Reason.INTERNAL,
                        "Unexpected " + thrown.getClass().getSimpleName() + ".",
                        thrown,
                        Remedy.SHOW_TRACE.with());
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
        return new Failure(
                Reason.BAD_INPUT, Printable.of(Objects.requireNonNullElse(e.getFile(), "A path")) + " " + problem, e);
    }

    /** A wrapper with a message of its own says which file failed, which the system's error seldom does. */
    private static Failure unwrapped(UncheckedIOException wrapper) {
        IOException cause = Objects.requireNonNull(wrapper.getCause());
        Failure plain = of(cause);
        String message = Objects.requireNonNullElse(wrapper.getMessage(), cause.toString());
        return plain.reason == Reason.STORAGE_FAILED && !message.equals(cause.toString())
                ? storageFailed(message, cause)
                : plain;
    }

    /** Java hides errno, so only the system's words tell a full disk. They choose the advice, never the reason. */
    private static Failure storageFailed(String what, IOException e) {
        boolean full = Stream.of("No space left", "quota", "too large").anyMatch(Printable.reason(e)::contains);
        return new Failure(
                Reason.STORAGE_FAILED, Printable.of(what) + (full ? ". Free some disk space, and try again." : "."), e);
    }

    /** The same failure, with the place where it happened in front. */
    public Failure at(String where) {
        return new Failure(reason, where + ": " + getMessage(), this, fixes);
    }

    /**
     * What {@code server} tells its caller. A caller can mend nothing at the server, so a fault of the server's own says whose it
     * is, in place of the fixes, which stay in the log. One that was relayed from another server has said so already.
     */
    public Failure forCallerOf(Role server) {
        boolean own = reason.isOwnFault()
                || fixes.stream().anyMatch(fix -> Remedy.of(fix).isLocal());
        boolean relayed = fixes.stream().anyMatch(fix -> Remedy.of(fix) == Remedy.TELL_OPERATOR);
        return own && !relayed ? new Failure(reason, getMessage(), this, Remedy.TELL_OPERATOR.with(server)) : this;
    }

    /** The same cause and fixes, under another reason. */
    public Failure as(Reason other) {
        return new Failure(other, getMessage(), this, fixes);
    }

    /** The cause and its fixes, for a person. {@link #getMessage} is the cause alone. */
    public String explain(Wording wording) {
        return wording.explain(getMessage(), fixes);
    }

    public List<Fix> fixes() {
        return fixes;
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
