package io.infocommit.internal.folders;

/** One thing that a put has to tell the prover. */
public sealed interface Change {
    String path();

    /** The bytes of content that it sends. */
    default long size() {
        return 0;
    }

    /** A path that has gone, or is now left out. */
    record Removal(String path) implements Change {}

    /** A folder, or a file or link of which only the attributes have changed. */
    @SuppressWarnings("ArrayRecordComponent")
    record Metadata(String path, byte[] record) implements Change {}

    /** A file or a link to read and send. */
    record Content(LocalTree.Found found) implements Change {
        @Override
        public String path() {
            return found.path();
        }

        @Override
        public long size() {
            return found.size();
        }
    }
}
