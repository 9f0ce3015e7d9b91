package io.infocommit.internal.server.store;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;

/** Writes a folder that a party can serve from: any files first, and last a SQLite database, which completes it. */
public final class Backup {
    private final Path folder;
    private final Role owner;
    private final List<String> migrations;

    /** Takes {@code folder}, which must be new or empty, so that a backup never lands on other state. */
    public Backup(Path folder, Role owner, List<String> migrations) throws IOException {
        this.folder = folder;
        this.owner = owner;
        this.migrations = migrations;
        PrivateFiles.createFolder(folder);
        try (var present = Files.list(folder)) {
            if (present.findAny().isPresent()) {
                throw new BadInputException(
                        Printable.of(folder.toString()) + " is not empty. Give each backup a new folder.");
            }
        }
    }

    /** Writes the rows of each table, in the map's order. The database takes its name only once it is whole. */
    public void finish(Map<String, List<List<Object>>> tables) throws IOException {
        Path draft = folder.resolve("unfinished");
        try (var copy = Database.open(new Sqlite(draft, owner), owner, migrations)) {
            copy.change(sql -> {
                for (var table : tables.entrySet()) {
                    sql.insertAll(table.getKey(), table.getValue());
                }
            });
        }
        try (var files = Files.list(draft)) {
            for (Path file : files.sorted().toList()) {
                Files.move(file, folder.resolve(file.getFileName()), StandardCopyOption.ATOMIC_MOVE);
            }
        }
        Files.delete(draft);
        PrivateFiles.syncFolder(folder);
    }
}
