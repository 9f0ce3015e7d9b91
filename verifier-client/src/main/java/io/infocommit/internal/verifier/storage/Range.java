package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ProgressListener;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/** Some bytes of an archive, not yet fetched. */
public record Range(VerifiedChannel archive, long offset, long length) {
    public static Range allOf(VerifiedChannel archive) {
        return new Range(archive, 0, archive.length());
    }

    /** Up to {@code most} of these bytes, from {@code start} on. */
    public Range slice(long start, long most) {
        if (start < 0 || most < 0) {
            throw new BadInputException("An offset or a length cannot be negative.");
        }
        if (start > length) {
            throw new BadInputException("The offset " + start + " is past the end. Give one from 0 to " + length + ".");
        }
        return new Range(archive, offset + start, Math.min(most, length - start));
    }

    /** Writes each piece as soon as it has passed. */
    public void writeTo(ByteSink out, ProgressListener listener) {
        var done = new AtomicLong();
        archive.copy(offset, length, bytes -> {
            out.write(bytes);
            listener.update(done.addAndGet(bytes.byteSize()), length);
        });
    }

    /** {@code file} is untouched unless all has passed. */
    public void save(Path file, ProgressListener listener) {
        Download.save(file, draft -> writeTo(draft, listener));
    }
}
