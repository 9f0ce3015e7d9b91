package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.remedy.Remedy;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * What is public of one draw of P. It is in each part's description, and so pinned: parts of different draws, or in another order,
 * could still lie on a line.
 *
 * @param id random, and new for each version. It holds nothing of f
 * @param stamp when it was drawn. An initializer takes a new version only with a later one
 * @param initializers the names of those that get parts 1, 2 and 3
 * @param part which of those this describes, or {@link #WHOLE}
 */
public record Split(String id, Instant stamp, List<String> initializers, int part) {
    public static final int WHOLE = 0;

    public Split {
        initializers = List.copyOf(initializers);
        checkInitializers(initializers);
        if (part < WHOLE || part > Parts.COUNT) {
            throw new BadInputException("A split has parts 1, 2 and 3, and no part " + part + ".");
        }
    }

    public static void checkInitializers(List<String> names) {
        if (names.size() != Parts.COUNT || names.stream().distinct().count() < names.size()) {
            throw new BadInputException("A split is among three different initializers. Name each once.");
        }
    }

    /** The one that may have this part. None may have the whole. */
    public Optional<String> initializer() {
        return part == WHOLE ? Optional.empty() : Optional.of(initializers.get(part - 1));
    }

    public Split withPart(int other) {
        return new Split(id, stamp, initializers, other);
    }

    boolean admitsSuccessor(Split next) {
        return initializers.equals(next.initializers) && part == next.part;
    }

    /** Refuses a new version that is not later than this, so that no replay of an old split takes anyone back. */
    public void checkIsBefore(Split next) {
        if (!next.stamp.isAfter(stamp) || next.id.equals(id)) {
            throw new BadInputException(
                    "This split, of " + next.stamp + ", is no later than the newest, of " + stamp + ".",
                    Remedy.SPLIT_AGAIN.with());
        }
    }

    @Override
    public String toString() {
        return (part == WHOLE ? "split" : "part " + part + " of a split") + " among " + initializers.get(0) + ", "
                + initializers.get(1) + " and " + initializers.get(2) + " at " + stamp;
    }
}
