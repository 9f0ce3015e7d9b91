package io.infocommit.internal.folders.segment;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Paths as a folder's index has them: relative, with single slashes, and without {@code .} or {@code ..}. The top is the empty path. */
public final class StoredPaths {
    private StoredPaths() {}

    public static boolean isValid(String path) {
        return path.isEmpty()
                || (path.indexOf('\0') < 0
                        && Stream.of(path.split("/", -1))
                                .noneMatch(name -> name.isEmpty() || name.equals(".") || name.equals("..")));
    }

    /** A path as a person types it, with {@code ./} or a last slash. */
    public static String parse(String typed) {
        String path = Stream.of(typed.split("/", -1))
                .filter(name -> !name.isEmpty() && !name.equals("."))
                .collect(Collectors.joining("/"));
        if (!isValid(path)) {
            throw new BadInputException("The path " + Printable.quoted(typed)
                    + " leaves the folder. Give it from the folder's top, without '..'.");
        }
        return path;
    }

    public static String child(String folder, String name) {
        return folder.isEmpty() ? name : folder + "/" + name;
    }

    public static String parent(String path) {
        return path.substring(0, Math.max(0, path.lastIndexOf('/')));
    }

    /** Whether {@code path} is {@code top}, or lies under it. */
    public static boolean isWithin(String path, String top) {
        return top.isEmpty()
                || (path.startsWith(top) && (path.length() == top.length() || path.charAt(top.length()) == '/'));
    }

    /** Whether any path from {@code first} to {@code last} can be within {@code top}. The character after the slash is the zero. */
    public static boolean overlap(String first, String last, String top) {
        return top.isEmpty() || (first.compareTo(top + "0") < 0 && last.compareTo(top) >= 0);
    }
}
