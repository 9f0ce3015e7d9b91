package io.infocommit.internal.input;

/** Hears how many of a file's bytes have been read. A file that is read twice counts from zero again. */
@FunctionalInterface
public interface ReadProgress {
    ReadProgress NONE = (done, total) -> {};

    void update(long done, long total);
}
