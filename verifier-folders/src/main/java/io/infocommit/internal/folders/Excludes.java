package io.infocommit.internal.folders;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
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

    /** Refuses a pattern that starts with the path of {@code folder} itself. It would match nothing, and all would be stored. */
    public static Excludes in(Path folder, List<String> patterns) throws IOException {
        Path top = folder.toRealPath();
        for (String typed : patterns) {
            for (int slash = typed.indexOf('/', 1); slash > 0; slash = typed.indexOf('/', slash + 1)) {
                Path start = Path.of(typed.substring(0, slash));
                Path inside = Path.of(top + "/" + start);
                if (slash + 1 < typed.length()
                        && Files.isDirectory(start)
                        && Files.isSameFile(start, top)
                        && (typed.startsWith("../") || !Files.isDirectory(inside))) {
                    throw new BadInputException("The pattern " + Printable.quoted(typed)
                            + " starts with the folder's own path, so it would leave nothing out. Give it from the folder's top: "
                            + Printable.quoted(typed.substring(slash)) + ".");
                }
            }
        }
        return new Excludes(patterns);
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
