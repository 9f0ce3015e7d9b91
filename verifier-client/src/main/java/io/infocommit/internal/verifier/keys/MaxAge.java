package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How long a key that follows may go on giving values of a version that has been replaced or withdrawn. A century is never. */
public record MaxAge(long seconds) {
    private static final long CENTURY = Duration.ofDays(36_500).toSeconds();
    private static final Pattern FORM = Pattern.compile("([0-9]{1,12})([smhd])");
    private static final Map<String, Long> UNITS = Map.of("s", 1L, "m", 60L, "h", 3600L, "d", 86_400L);

    public static final MaxAge DEFAULT = parse("1d");
    public static final MaxAge NEVER = new MaxAge(CENTURY);

    public MaxAge {
        if (seconds < 1) {
            throw new BadInputException("A max-age is at least one second.", Remedy.RAISE.with(Setting.MAX_AGE));
        }
        seconds = Math.min(seconds, CENTURY);
    }

    /** Reads {@code never}, or a whole number and its unit. */
    public static MaxAge parse(String text) {
        if (text.equals("never")) {
            return NEVER;
        }
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new BadInputException(Printable.quoted(text)
                    + " is not a max-age. Write a whole number with s, m, h or d, such as 10m, or write never.");
        }
        return new MaxAge(Long.parseLong(parts.group(1)) * UNITS.getOrDefault(parts.group(2), 1L));
    }

    /** Empty for never. */
    public Optional<Duration> duration() {
        return seconds == CENTURY ? Optional.empty() : Optional.of(Duration.ofSeconds(seconds));
    }

    /** The form that {@link #parse} reads, in the largest unit that fits. */
    @Override
    public String toString() {
        var unit = UNITS.entrySet().stream()
                .filter(one -> seconds % one.getValue() == 0)
                .max(Map.Entry.comparingByValue())
                .orElseThrow();
        return seconds == CENTURY ? "never" : seconds / unit.getValue() + unit.getKey();
    }
}
