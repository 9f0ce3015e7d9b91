package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A categorical variable, and all of its levels. Each level but at most one, the reference, has an indicator: a feature
 * that is 1 where a question gives that level, and otherwise 0.
 */
public record Category(String name, List<String> levels) {
    public Category {
        levels = List.copyOf(levels);
        if (name.isEmpty() || name.contains("=")) {
            throw new BadInputException("A category's name is not empty and has no equals sign. Rename it.");
        }
        if (levels.size() < 2
                || levels.size() > FeaturesEncoding.MAX_FEATURES + 1
                || levels.contains("")
                || levels.stream().distinct().count() < levels.size()) {
            throw new BadInputException("The category " + Printable.quoted(name) + " needs from 2 to "
                    + (FeaturesEncoding.MAX_FEATURES + 1) + " levels, none of them empty. List each once.");
        }
        for (String level : levels) {
            FeaturesEncoding.checkName(name + "=" + level);
        }
    }

    /** The name of a level's indicator. No two categories share one, since a category's name has no equals sign. */
    public String indicator(String level) {
        return name + "=" + level;
    }

    public List<String> indicators() {
        return levels.stream().map(this::indicator).toList();
    }

    /** The indicator that is 1 for the level that a question gives. */
    String choose(@Nullable Object level) {
        if (level == null || !levels.contains(level.toString())) {
            String fault = level == null ? " is missing" : " has no level " + Printable.quoted(level.toString());
            throw new BadInputException("The category " + Printable.quoted(name) + fault + ". Give one of "
                    + Printable.of(String.join(", ", levels), 200) + ".");
        }
        return indicator(level.toString());
    }
}
