package io.infocommit.internal.server.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Copies rows from any database into an empty SQLite one of the same schema. */
final class Tables {
    private Tables() {}

    /**
     * Checks, and then copies from one snapshot, every table but those in {@code leftOut}. On SQLite a snapshot holds up
     * every answer, so each check has its own, and the last one ends before the copy is written.
     */
    static void copy(Database source, Database target, Set<String> leftOut) {
        var columns = new HashMap<String, List<String>>();
        target.change(sql -> {
            for (String table :
                    sql.texts("SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'migrations'")) {
                columns.put(table, sql.texts("SELECT name FROM pragma_table_info(?)", table));
            }
        });
        columns.keySet().removeAll(leftOut);
        columns.keySet().forEach(table -> source.checkIntegrity(Optional.of(table)));
        Map<String, List<List<Object>>> rows = source.read(sql -> {
            var found = new HashMap<String, List<List<Object>>>();
            for (var table : columns.entrySet()) {
                found.put(
                        table.getKey(),
                        sql.list(
                                "SELECT " + String.join(", ", table.getValue()) + " FROM " + table.getKey(),
                                Tables::values));
            }
            return found;
        });
        target.change(sql -> {
            sql.execute("PRAGMA defer_foreign_keys = ON");
            for (var table : columns.entrySet()) {
                String marks =
                        String.join(", ", Collections.nCopies(table.getValue().size(), "?"));

                sql.updateEach(
                        "INSERT INTO %s (%s) VALUES (%s)"
                                .formatted(table.getKey(), String.join(", ", table.getValue()), marks),
                        rows.getOrDefault(table.getKey(), List.of()));
            }
        });
    }

    private static List<Object> values(ResultSet row) throws SQLException {
        var values = new ArrayList<>();
        for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
            values.add(row.getObject(column));
        }
        return values;
    }
}
