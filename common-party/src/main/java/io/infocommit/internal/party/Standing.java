package io.infocommit.internal.party;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/**
 * What the initializer says of a pin's version now. It has an age and no time, so the two clocks need not agree.
 *
 * @param age the time since it stopped being current, or zero
 * @param repinned whether a later version that keys can be made for has the same data
 */
public record Standing(State state, Duration age, boolean repinned) {
    public static final Standing CURRENT = new Standing(State.CURRENT, Duration.ZERO, false);

    /** What three initializers say together: the worst state, and the age that gives the earliest deadline. */
    public static Standing worst(List<Standing> all) {
        return new Standing(
                Collections.max(all.stream().map(Standing::state).toList()),
                Collections.max(all.stream().map(Standing::age).toList()),
                all.stream().allMatch(Standing::repinned));
    }

    /** From the best to the worst. */
    public enum State {
        CURRENT,
        REPLACED,
        WITHDRAWN;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
