package io.infocommit.internal.folders.secrets;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells an initializer's SQLite database, under any name, by its schema. That is text in its first page, or at first in its log. */
final class InitializerDatabase {
    private static final String DATABASE = "SQLite format 3\0";
    private static final int LOG = 0x377f0682;
    private static final Pattern SIDE_FILE = Pattern.compile("-(wal|shm|journal)\\z");
    private static final Pattern SCHEMA =
            Pattern.compile("CREATE TABLE (pins|versions) \\(\\s+prover TEXT NOT NULL,\\s+polynomial TEXT NOT NULL,");

    private InitializerDatabase() {}

    /** Whether these are the first bytes of any SQLite database, or of its write-ahead log. */
    static boolean isSqlite(byte[] head) {
        return head.length >= 32
                && (text(head, DATABASE.length()).equals(DATABASE)
                        || (ByteBuffer.wrap(head).getInt() & ~1) == LOG);
    }

    static boolean isSideFile(String name) {
        return SIDE_FILE.matcher(name).find();
    }

    static boolean hasSchema(byte[] head) {
        if (!isSqlite(head)) {
            return false;
        }
        boolean database = text(head, DATABASE.length()).equals(DATABASE);
        int pageBytes = ByteBuffer.wrap(head).getChar(DATABASE.length());
        return SCHEMA.matcher(text(head, database && pageBytes > 1 ? pageBytes : head.length))
                .find();
    }

    /** Whether the database or the log that go by this file's name have the schema. */
    static boolean isPartOfOne(Path file) {
        String database = SIDE_FILE.matcher(file.toString()).replaceFirst("");
        return Stream.of(database, database + "-wal").map(Path::of).anyMatch(part -> {
            try {
                return Files.isRegularFile(part) && hasSchema(Secrets.head(part, Secrets.HEAD_BYTES));
            } catch (IOException _) {
                return false;
            }
        });
    }

    private static String text(byte[] head, int most) {
        return new String(head, 0, Math.min(head.length, most), StandardCharsets.ISO_8859_1);
    }
}
