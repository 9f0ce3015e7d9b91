package io.infocommit.internal.initializer;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.protocol.encoding.Description;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** What one author can do at an initializer: from afar, or as its operator. */
public interface AuthorApi {
    /**
     * A polynomial to vouch for.
     *
     * @param reading how its file was read, which is stored for the next update
     * @param update whether it is the name's next version. Otherwise the name must have no pin, or a live one for the same data
     */
    record Submission(Pins.Name name, Description description, String reading, boolean update) {
        private static final int LONGEST_READING = 1 << 16;

        public Submission {
            if (reading.length() > LONGEST_READING || reading.indexOf(0) >= 0) {
                throw new BadInputException("The input flags may have " + LONGEST_READING + " characters, and no NUL.");
            }
        }
    }

    /**
     * What a name stands for, or last stood for.
     *
     * @param versions those that are not retired, oldest first
     * @param unpinned if there are none, the description of the last pin that the name had
     */
    record History(List<Version> versions, Optional<Description> unpinned) {
        /** That of the name's present pin, or else of its last. */
        public Optional<Description> lastDescription() {
            return versions.isEmpty()
                    ? unpinned
                    : Optional.of(versions.getLast().description());
        }
    }

    History history(Pins.Name name);

    /** Pins a polynomial, durably. A live version that is the same keeps its id, and so its keys: for an update, only the newest. */
    Version vouch(Submission submission, Supplier<ByteSource> coefficients);

    /** Withdraws every pin of this pin's data, for good, and returns their ids. */
    List<String> withdraw(Pins.Name name, String pinId);
}
