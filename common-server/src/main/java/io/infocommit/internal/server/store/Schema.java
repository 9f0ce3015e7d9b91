package io.infocommit.internal.server.store;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Remedy;
import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One party's tables, as the SQL scripts that make them. Version n is the result of the first n scripts. Each runs on
 * both SQLite and PostgreSQL, and never changes once it is released. A comment that starts "PostgreSQL only:" or
 * "SQLite only:" is SQL there.
 */
public record Schema(Role owner, List<String> migrations) {
    /** Reads {@code schema/1.sql}, {@code schema/2.sql} and so on, from the resources in the package of {@code home}. */
    public static Schema load(Role owner, Class<?> home) {
        var migrations = new ArrayList<String>();
        for (URL script; (script = home.getResource("schema/" + (migrations.size() + 1) + ".sql")) != null; ) {
            try (var in = script.openStream()) {
                migrations.add(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw Failure.of(e);
            }
        }
        return new Schema(owner, List.copyOf(migrations));
    }

    /** The schema as it was at an earlier version. */
    Schema at(int version) {
        return new Schema(owner, migrations.subList(0, version));
    }

    /** A database's version, which is 0 if it is new. It refuses another party's, and a later release's. */
    int versionOf(Sql sql, Engine engine) throws SQLException {
        if (!engine.hasTable(sql, "migrations")) {
            return 0;
        }
        List<String> others = sql.texts("SELECT party FROM migrations WHERE party <> ?", owner.toString());
        if (others.stream()
                .anyMatch(party -> Stream.of(Role.values()).noneMatch(role -> party.equals(role.toString())))) {
            throw new Failure(
                    Reason.BAD_STATE,
                    engine + " is damaged: it names no party as its owner.",
                    Remedy.SERVE_BACKUP.with());
        }
        if (!others.isEmpty()) {
            throw new BadInputException(engine + " belongs to the " + Printable.of(others.getFirst())
                    + ". Parties never share a database: give the " + owner + " its own.");
        }
        long found = sql.number("SELECT MAX(version) FROM migrations");
        if (found > migrations.size()) {
            throw new Failure(
                    Reason.NEWER_FORMAT,
                    engine + " has schema version " + found + ", which needs a newer infocommit (this one knows up to "
                            + migrations.size() + ").");
        }
        return (int) found;
    }

    /** Applies the migrations that a database lacks. The caller holds the schema's lock. */
    void migrate(Sql sql, Engine engine) throws SQLException {
        sql.script("CREATE TABLE IF NOT EXISTS migrations (version BIGINT PRIMARY KEY, party TEXT NOT NULL)");
        for (int version = versionOf(sql, engine) + 1; version <= migrations.size(); version++) {
            sql.script(engine.dialect(migrations.get(version - 1)));
            sql.update("INSERT INTO migrations (version, party) VALUES (?, ?)", version, owner.toString());
        }
    }
}
