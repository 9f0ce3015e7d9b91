package io.infocommit.internal.server.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statements of one transaction. */
public final class Sql {
    private final Connection connection;

    /** Reads the current row. */
    public interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    Sql(Connection connection) {
        this.connection = connection;
    }

    /** Returns the number of rows changed. */
    public int update(String sql, @Nullable Object... values) throws SQLException {
        try (var statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            return statement.executeUpdate();
        }
    }

    /** Runs {@code sql} once for each list of values. */
    public void updateEach(String sql, List<? extends List<?>> rows) throws SQLException {
        try (var statement = connection.prepareStatement(sql)) {
            for (List<?> values : rows) {
                bind(statement, values.toArray());
                statement.addBatch();
            }
            statement.executeBatch();
        }
    }

    public <T> List<T> list(String sql, Row<T> reader, @Nullable Object... values) throws SQLException {
        try (var statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            var found = new ArrayList<T>();
            try (var rows = statement.executeQuery()) {
                while (rows.next()) {
                    found.add(reader.read(rows));
                }
            }
            return found;
        }
    }

    public <T> Optional<T> first(String sql, Row<T> reader, @Nullable Object... values) throws SQLException {
        return list(sql, reader, values).stream().findFirst();
    }

    /** The rows by the text in their first column, in its order. */
    public <T> Map<String, T> map(String sql, Row<T> reader, @Nullable Object... values) throws SQLException {
        var found = new TreeMap<String, T>();
        list(sql, row -> Map.entry(row.getString(1), reader.read(row)), values)
                .forEach(entry -> found.put(entry.getKey(), entry.getValue()));
        return found;
    }

    public List<String> texts(String sql, @Nullable Object... values) throws SQLException {
        return list(sql, row -> row.getString(1), values);
    }

    /**
     * The number that {@code lookUp} selects for each candidate that has one, where its word "candidate" stands for one of them. Each is
     * looked up by itself: for {@code IN (…)}, PostgreSQL keeps a plan from when the table was small, and scans.
     */
    public Map<String, Long> among(List<String> candidates, String lookUp, Object... values) throws SQLException {
        var found = new HashMap<String, Long>();
        if (!candidates.isEmpty()) {
            String rows = String.join(", ", Collections.nCopies(candidates.size(), "(?)"));
            list(
                            "WITH asked (candidate) AS (VALUES " + rows + ") SELECT candidate, COALESCE((" + lookUp
                                    + "), -1) FROM asked",
                            row -> Map.entry(row.getString(1), row.getLong(2)),
                            Stream.concat(candidates.stream(), Arrays.stream(values))
                                    .toArray())
                    .stream()
                    .filter(entry -> entry.getValue() >= 0)
                    .forEach(entry -> found.put(entry.getKey(), entry.getValue()));
        }
        return found;
    }

    /** The one number that {@code sql} selects, or 0 if it selects none. */
    public long number(String sql, @Nullable Object... values) throws SQLException {
        return first(sql, row -> row.getLong(1), values).orElse(0L);
    }

    /** Runs statements that select nothing. Both drivers split a script at its semicolons, and skip its comments. */
    void script(String statements) throws SQLException {
        try (var statement = connection.createStatement()) {
            statement.executeUpdate(statements);
        }
    }

    /** Lifts the driver's limit on each wait for the server. The pool puts it back when the transaction has ended. */
    void waitWithoutLimit() throws SQLException {
        connection.setNetworkTimeout(Runnable::run, 0);
    }

    void execute(String sql) throws SQLException {
        try (var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static void bind(PreparedStatement statement, @Nullable Object[] values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
    }
}
