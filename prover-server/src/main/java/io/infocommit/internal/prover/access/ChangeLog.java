package io.infocommit.internal.prover.access;

import io.infocommit.internal.base.Printable;
import io.infocommit.internal.server.store.Database;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings what an operator's command has changed to the server's log, which outlasts the operator's terminal. */
public record ChangeLog(Database database, InstantSource clock) {
    private static final Logger LOG = LoggerFactory.getLogger(ChangeLog.class);

    /** Notes a change that this process's user has made. */
    public void record(String change) {
        String line = Printable.of("User '" + System.getProperty("user.name") + "' at "
                + clock.instant().truncatedTo(ChronoUnit.SECONDS) + ": " + change);
        database.change(sql -> sql.update("INSERT INTO changes (made_at, line) VALUES (?, ?)", clock.millis(), line));
    }

    /** Logs each change in one replica. The rows go only after that, so a crash can repeat a line, but never lose one. */
    public void tidy() {
        if (database.read(sql -> sql.number("SELECT COUNT(*) FROM changes")) > 0) {
            database.change(sql -> sql
                    .list(
                            "DELETE FROM changes RETURNING made_at, line",
                            row -> Map.entry(row.getLong(1), row.getString(2)))
                    .stream()
                    .sorted(Map.Entry.comparingByKey())
                    .forEach(change -> LOG.info("{}", change.getValue())));
        }
    }
}
