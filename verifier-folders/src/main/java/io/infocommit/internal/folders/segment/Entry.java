package io.infocommit.internal.folders.segment;

/**
 * A stored file, folder or link. A link's content is its target.
 *
 * @param path from the folder's top, which is the empty path, with slashes between names
 * @param sha256 of the content, in hex. It is empty in an entry of release 1.1.0
 * @param plain whether the content was seen to be no key, certificate or database, so that no later put need look at it again
 * @param segment the number of the segment that has the content, at {@code offset}
 * @param offset -1 where only the attributes are new, and the content is that of an earlier entry with this path and SHA-256
 */
public record Entry(String path, Attributes attributes, String sha256, boolean plain, int segment, long offset) {
    private static final long ELSEWHERE = -1;

    /** New attributes for content that is stored already. */
    public static Entry restamp(String path, Attributes attributes, String sha256, boolean plain) {
        return new Entry(path, attributes, sha256, plain, 0, ELSEWHERE);
    }

    public boolean hasContent() {
        return offset != ELSEWHERE;
    }

    /** Whether this entry lacks its content, and {@code earlier} has it. */
    public boolean takesContentOf(Entry earlier) {
        return !hasContent() && earlier.hasContent() && !sha256.isEmpty() && sha256.equals(earlier.sha256);
    }

    public Entry at(int otherSegment, long otherOffset) {
        return new Entry(path, attributes, sha256, plain, otherSegment, otherOffset);
    }

    /** Whether a local file is the very one that was stored, untouched since. */
    public boolean isUntouched(Attributes now) {
        return attributes.looksLike(now)
                && attributes.changed() != 0
                && attributes.changed() == now.changed()
                && (sha256.isEmpty() || attributes.inode() == now.inode());
    }
}
