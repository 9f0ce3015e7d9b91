package io.infocommit.it.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Generated folders, and what must come back of one. */
public final class Trees {
    private static final List<String> NAMES = List.of(
            "a",
            "a0",
            "a.b",
            "b",
            "a b",
            "-rf",
            "back\\slash",
            "new\nline",
            "猫",
            "Ünï",
            "e\u0301",
            "ملف",
            "🐈",
            ".hidden",
            "...",
            "x".repeat(255));
    private static final List<Integer> MODES = List.of(0600, 0644, 0755, 0444, 04755, 01777);

    private Trees() {}

    /** Each path, with its mode, its time, and its content or target. */
    public static Map<String, String> describe(Path top) throws IOException {
        var all = new TreeMap<String, String>();
        for (Path path : walk(top)) {
            String content = Files.isSymbolicLink(path)
                    ? Files.readSymbolicLink(path).toString()
                    : Files.isDirectory(path) ? "" : Files.size(path) + " " + Arrays.hashCode(Files.readAllBytes(path));
            all.put(
                    top.relativize(path).toString(),
                    Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS) + " "
                            + Files.getLastModifiedTime(path, LinkOption.NOFOLLOW_LINKS) + " " + content);
        }
        return all;
    }

    private static List<Path> walk(Path top) throws IOException {
        try (var paths = Files.walk(top)) {
            return paths.sorted().toList();
        }
    }

    /** Adds, replaces and deletes files, links and folders, so that one kind often takes another's place. */
    static void change(Path top, int changes, Random random) throws IOException {
        for (int i = 0; i < changes; i++) {
            Path path = pick(
                            walk(top).stream()
                                    .filter(one -> Files.isDirectory(one, LinkOption.NOFOLLOW_LINKS))
                                    .toList(),
                            random)
                    .resolve(pick(NAMES, random));
            if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
                for (Path old : walk(path).reversed()) {
                    Files.delete(old);
                }
            }
            int kind = random.nextInt(10);
            if (kind < 2) {
                Files.setAttribute(Files.createDirectory(path), "unix:mode", 0700 | random.nextInt(0100));
            } else if (kind == 2) {
                Files.createSymbolicLink(path, Path.of(pick(List.of("..", "/nowhere", "猫", "../a"), random)));
            } else if (kind < 9) {
                byte[] content = new byte[random.nextBoolean() ? random.nextInt(3) : random.nextInt(30_000)];
                random.nextBytes(content);
                Files.setLastModifiedTime(
                        Files.write(path, content),
                        FileTime.from(Instant.ofEpochSecond(
                                random.nextLong(0, 5_000_000_000L), random.nextInt(1_000_000_000))));
                Files.setAttribute(path, "unix:mode", pick(MODES, random));
            }
        }
    }

    /** Renames, swaps, touches, and edits that keep a file's size and time. */
    static void disturb(Path top, int changes, Random random) throws IOException {
        for (int i = 0; i < changes; i++) {
            List<Path> all = walk(top);
            Path path = pick(all, random);
            Path other = pick(all, random);
            int kind = random.nextInt(5);
            if (kind < 2 && !path.startsWith(other) && !other.startsWith(path)) {
                Path aside = Files.move(path, top.resolve("renamed" + random.nextInt()));
                if (kind == 0) {
                    Files.move(other, path);
                    Files.move(aside, other);
                }
            } else if (Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
                FileTime time = Files.getLastModifiedTime(path);
                Files.setAttribute(path, "unix:mode", 0644);
                if (kind == 2) {
                    byte[] content = new byte[(int) Files.size(path)];
                    random.nextBytes(content);
                    Files.write(path, content);
                }
                Files.setLastModifiedTime(path, kind == 3 ? FileTime.fromMillis(random.nextLong(1L << 40)) : time);
            }
        }
    }

    static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
