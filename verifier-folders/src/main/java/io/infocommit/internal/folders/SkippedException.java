package io.infocommit.internal.folders;

import io.infocommit.internal.base.Printable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** A file that could not be stored as it was. The message says why, in words that follow its name. */
final class SkippedException extends Exception {
    SkippedException(String why) {
        super(why);
    }

    SkippedException(IOException cause) {
        super(
                cause instanceof NoSuchFileException
                        ? "went away while the folder was read"
                        : "cannot be read (" + Printable.reason(cause) + ")",
                cause);
    }

    static SkippedException changed() {
        return new SkippedException("changed while it was read");
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
