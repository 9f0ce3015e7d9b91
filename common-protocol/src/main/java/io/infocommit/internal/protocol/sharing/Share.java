package io.infocommit.internal.protocol.sharing;

import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import java.util.Optional;

/**
 * What one holder hands in. Anyone can write a share with a right checksum, so none of this is trusted.
 *
 * @param number the holder's j
 * @param values its L elements, unless one of them is q or more
 */
public record Share(Header header, int number, Optional<Vector> values) {
    /** What all shares of a dealing have in common. */
    public record Header(String dealing, int threshold, int elements) {}

    public static Share of(DealingEncoding dealing, int number, Vector values) {
        return new Share(
                new Header(dealing.id(), dealing.threshold(), dealing.elements()), number, Optional.of(values));
    }

    /** Whether a dealing could have it. A share at 0 would be the secret itself, so its writer could choose that. */
    boolean isPossible() {
        return values.isPresent()
                && number >= 1
                && number <= DealingEncoding.MOST_HOLDERS
                && header.threshold() >= 2
                && header.threshold() <= DealingEncoding.MOST_HOLDERS;
    }
}
