package io.infocommit.internal.folders;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.Objects;
import java.util.regex.PatternSyntaxException;

/**
 * The paths that a user wants left out, as globs. One with no slash matches a name at any depth. Any other matches a whole path from
 * the folder's top. A last slash makes it match only folders.
 */
public final class Excludes {
    public static final Excludes NONE = new Excludes(List.of());

    private final List<Rule> rules;

    private record Rule(PathMatcher glob, boolean anyDepth, boolean onlyFolders) {}

    public Excludes(List<String> patterns) {
        rules = patterns.stream().map(Excludes::parse).toList();
    }

    private static Rule parse(String typed) {
        String glob = typed.replaceFirst("^\\./", "/").replaceFirst("/+$", "");
        if (glob.isEmpty()) {
            throw new BadInputException("The pattern " + Printable.quoted(typed)
                    + " names nothing in the folder. Give one such as '*.tmp'.");
        }
        try {
            return new Rule(
                    FileSystems.getDefault().getPathMatcher("glob:" + glob), !glob.contains("/"), typed.endsWith("/"));
        } catch (PatternSyntaxException e) {
            throw new BadInputException("The pattern " + Printable.quoted(typed) + " is no glob: " + e.getDescription()
                    + ". Put a backslash before a [ or a { that is part of a name.");
        }
    }

    boolean has(String path, boolean folder) {
        if (rules.isEmpty()) {
            return false;
        }
        Path relative = Path.of(path);
        // With the first slash, both /a and **/a match the a at the top.
        Path rooted = Path.of("/" + path);
        return rules.stream()
                .filter(rule -> folder || !rule.onlyFolders())
                .anyMatch(rule -> rule.anyDepth()
                        ? rule.glob().matches(Objects.requireNonNull(relative.getFileName()))
                        : rule.glob().matches(relative) || rule.glob().matches(rooted));
    }
}
