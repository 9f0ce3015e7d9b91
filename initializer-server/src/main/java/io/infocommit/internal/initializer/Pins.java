package io.infocommit.internal.initializer;

import io.infocommit.internal.base.Fix;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.Vouch;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Fingerprint;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Backup;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Engine;
import io.infocommit.internal.server.store.Schema;
import io.infocommit.internal.server.store.Sql;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The versions of the polynomial that each name stands for. A pin's fingerprint is t equations in f, so the database is as
 * secret as f. A name's versions that have one description share their probes. So one pass over f tests them all, and two have
 * the same data if their rows have the same description and fingerprint.
 *
 * <p>A version is retired once a full commitment has matched a later one, and live while it is neither retired nor withdrawn.
 * It is current while it is live and has the data of the newest live one.
 */
public final class Pins implements AutoCloseable {
    /** A name keeps the fingerprints of so many of its last versions. An older one is retired, and only its id is left. */
    static final int REMEMBERED = 256;

    private static final String NAMED = "prover = ? AND polynomial = ?";
    private static final String LIVE = "retired = 0 AND withdrawn_at IS NULL";

    /** The ids of the versions that have the same data as the one whose id is given, which is among them. */
    private static final String SAME_DATA = """
            SELECT same.id FROM versions given JOIN versions same USING (prover, polynomial)
            WHERE given.id = ? AND (same.id = given.id OR (length(given.fingerprint) > 0
            AND same.description = given.description AND same.fingerprint = given.fingerprint))""";

    private final Database database;
    private final Entropy entropy;
    private final InstantSource clock;

    /** Which prover's polynomial. */
    public record Name(String prover, String polynomial) {
        public Name {
            Names.check("prover", prover);
            Names.check("polynomial", polynomial);
        }

        Fix unpin() {
            return Remedy.UNPIN.with(polynomial, prover);
        }

        @Override
        public String toString() {
            return "'" + polynomial + "' of prover '" + prover + "'";
        }
    }

    public Pins(Engine engine) {
        this(engine, Entropy.system(), InstantSource.system());
    }

    /** {@code entropy} gives the probes, the ids and the seals. */
    public Pins(Engine engine, Entropy entropy, InstantSource clock) {
        this(Database.open(engine, schema()), entropy, clock);
    }

    private Pins(Database database, Entropy entropy, InstantSource clock) {
        this.database = database;
        this.entropy = entropy;
        this.clock = clock;
    }

    /** The pins for a command that changes nothing. See {@link Database#openToRead}. */
    public static Pins openToRead(Engine engine) {
        return new Pins(Database.openToRead(engine, schema()), Entropy.system(), InstantSource.system());
    }

    private static Schema schema() {
        return Schema.load(Role.INITIALIZER, Pins.class);
    }

    Entropy entropy() {
        return entropy;
    }

    Database database() {
        return database;
    }

    public Authors authors() {
        return new Authors(database);
    }

    /** Every name's versions that are not retired. */
    public List<Version> list() {
        return database.read(sql -> select(sql, "retired = 0"));
    }

    /** A name's versions that are not retired, oldest first. There is none only if it has no pin. */
    List<Version> versions(Name name) {
        return database.read(sql -> select(sql, NAMED + " AND retired = 0", name.prover(), name.polynomial()));
    }

    /** A name's versions that still have their descriptions and fingerprints, retired or not, oldest first. */
    List<Version> remembered(Name name) {
        return database.read(
                sql -> select(sql, NAMED + " AND length(fingerprint) > 0", name.prover(), name.polynomial()));
    }

    /** Whether the name's versions are parts of splits. All are, or none is. */
    static boolean isSplit(Sql sql, Name name) throws SQLException {
        return sql.first(
                        "SELECT description FROM versions WHERE " + NAMED + " ORDER BY version DESC LIMIT 1",
                        row -> Codec.storedDescription(row.getBytes(1)).split().isPresent(),
                        name.prover(),
                        name.polynomial())
                .orElse(false);
    }

    Instant now() {
        return clock.instant();
    }

    private static List<Version> select(Sql sql, String condition, Object... values) throws SQLException {
        Map<String, List<Vouch>> vouches = sql
                .list(
                        "SELECT id, author, vouched_at FROM vouches JOIN versions ON pin_id = id WHERE " + condition
                                + " ORDER BY vouched_at, author",
                        row -> Map.entry(row.getString(1), Vouch.of(row.getString(2), row.getLong(3))),
                        values)
                .stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
        return sql.list(
                "SELECT prover, polynomial, version, id, description, reading, withdrawn_at, stale_since FROM versions"
                        + " WHERE " + condition + " ORDER BY prover, polynomial, version",
                row -> new Version(
                        new Name(row.getString("prover"), row.getString("polynomial")),
                        row.getInt("version"),
                        row.getString("id"),
                        Codec.storedDescription(row.getBytes("description")),
                        vouches.getOrDefault(row.getString("id"), List.of()),
                        Optional.of(row.getString("reading")).filter(text -> !text.isEmpty()),
                        stateOf(row)),
                values);
    }

    private static Standing.State stateOf(ResultSet row) throws SQLException {
        if (row.getObject("withdrawn_at") != null) {
            return Standing.State.WITHDRAWN;
        }
        return row.getObject("stale_since") != null ? Standing.State.REPLACED : Standing.State.CURRENT;
    }

    /** Whether any pin that the name has had since it was last unpinned is current, and if not, for how long. */
    public Standing standing(Name name, String id) {
        return database.read(sql -> sql.first(
                        "SELECT withdrawn_at, stale_since, version FROM versions WHERE " + NAMED + " AND id = ?",
                        row -> stateOf(row) == Standing.State.CURRENT
                                ? Standing.CURRENT
                                : new Standing(
                                        stateOf(row),
                                        Duration.ofMillis(Math.max(0, clock.millis() - row.getLong("stale_since"))),
                                        isRepinned(sql, id, row.getLong("version"))),
                        name.prover(),
                        name.polynomial(),
                        id))
                .orElseThrow(() -> new Failure(
                        Reason.POLYNOMIAL_CHANGED,
                        name + " does not have the pin " + id + ", so it may be another polynomial.",
                        Remedy.ACCEPT_OTHER_PIN.with(name.polynomial())));
    }

    private static boolean isRepinned(Sql sql, String id, long number) throws SQLException {
        String later = "SELECT COUNT(*) FROM versions WHERE id IN (" + SAME_DATA + ") AND version > ? AND " + LIVE;
        return sql.number(later, id, number) > 0;
    }

    Fingerprint fingerprint(Version version) {
        Name name = version.name();
        byte[] stored = database.read(sql -> sql.first(
                        "SELECT fingerprint, checksum FROM versions WHERE id = ? AND length(fingerprint) > 0",
                        row -> checked(name, row.getBytes(1), row.getLong(2)),
                        version.id()))
                .orElseThrow(() -> raced(name));
        return Fingerprint.decode(
                version.description().field(), version.description().d(), stored);
    }

    /** Without this, a flipped bit here would be blamed on the prover. */
    private static byte[] checked(Name name, byte[] fingerprint, long checksum) {
        if (checksum(fingerprint) != checksum) {
            throw new Failure(
                    Reason.BAD_STATE,
                    "The initializer's pin of " + name + " is damaged. Its operator can serve from a backup.",
                    name.unpin());
        }
        return fingerprint;
    }

    private static long checksum(byte[] fingerprint) {
        return Integer.toUnsignedLong(FileFormat.checksum(ByteBuffer.wrap(fingerprint)));
    }

    /** Starts a fingerprint that can be compared with those of {@code alike}, which all have this description. */
    Fingerprint.Sum start(Description description, List<Version> alike) {
        return alike.isEmpty()
                ? Fingerprint.draw(description.field(), description.d(), entropy)
                : fingerprint(alike.getLast()).again();
    }

    /** Pins a name at its first use, unless it has been given a pin or an author meanwhile. */
    Version pinFirstUse(Name name, Description description, Fingerprint fingerprint) {
        return change(name, sql -> {
            if (!Authors.of(sql, name).isEmpty()) {
                throw raced(name);
            }
            return insert(sql, name, List.of(), description, fingerprint);
        });
    }

    /**
     * Runs {@code work} under the name's lock, and then notes which of its versions are current, all in one transaction.
     * Returns the version whose id {@code work} returns, as it is then.
     */
    Version change(Name name, Database.Work<String> work) {
        return database.write(sql -> {
            lock(sql, name);
            String id = work.run(sql);
            noteWhichAreCurrent(sql, name);
            return select(sql, "id = ? AND " + LIVE, id).stream().findFirst().orElseThrow(() -> raced(name));
        });
    }

    /** The first version's row lasts as long as the name has any pin. Until then, the primary key lets only one insert pass. */
    private static void lock(Sql sql, Name name) throws SQLException {
        sql.update(
                "UPDATE versions SET retired = retired WHERE " + NAMED + " AND version = 1",
                name.prover(),
                name.polynomial());
    }

    /** A version that stays out of date keeps its time, whatever happens to its successors. */
    private void noteWhichAreCurrent(Sql sql, Name name) throws SQLException {
        String newest = sql.first(
                        "SELECT id FROM versions WHERE " + NAMED + " AND " + LIVE + " ORDER BY version DESC LIMIT 1",
                        row -> row.getString(1),
                        name.prover(),
                        name.polynomial())
                .orElse("");
        String current = LIVE + " AND id IN (" + SAME_DATA + ")";
        sql.update("UPDATE versions SET stale_since = NULL WHERE stale_since IS NOT NULL AND " + current, newest);
        sql.update(
                "UPDATE versions SET stale_since = ? WHERE " + NAMED + " AND stale_since IS NULL AND NOT (" + current
                        + ")",
                clock.millis(),
                name.prover(),
                name.polynomial(),
                newest);
    }

    /** Adds the version that follows those {@code seen}, and returns its id. If they have changed, it may have the wrong probes. */
    String insert(Sql sql, Name name, List<Version> seen, Description description, Fingerprint fingerprint)
            throws SQLException {
        int number = seen.isEmpty() ? 1 : seen.getLast().number() + 1;
        if (!seen.isEmpty()
                && sql.number(
                                "SELECT COUNT(*) FROM versions WHERE id = ?",
                                seen.getLast().id())
                        == 0) {
            throw raced(name);
        }
        String id = Ids.draw(entropy);
        byte[] secret = fingerprint.encode();
        int inserted = sql.update(
                """
                INSERT INTO versions (prover, polynomial, version, id, retired, description, fingerprint, checksum)
                VALUES (?, ?, ?, ?, 0, ?, ?, ?) ON CONFLICT (prover, polynomial, version) DO NOTHING""",
                name.prover(),
                name.polynomial(),
                number,
                id,
                Codec.encode(description).toByteArray(),
                secret,
                checksum(secret));
        if (inserted == 0) {
            throw raced(name);
        }
        retire(sql, name, number - REMEMBERED);
        sql.update(
                "UPDATE versions SET description = ?, fingerprint = ?, reading = '' WHERE " + NAMED
                        + " AND version <= ? AND length(fingerprint) > 0",
                new byte[0],
                new byte[0],
                name.prover(),
                name.polynomial(),
                number - REMEMBERED);
        return id;
    }

    /** Records who vouches for a pin, and how its file was read. A second vouch by the same author keeps the first's time. */
    void addVouch(Sql sql, String id, Optional<Identity> author, String reading) throws SQLException {
        sql.update("UPDATE versions SET reading = ? WHERE id = ?", reading, id);
        sql.update(
                "INSERT INTO vouches (pin_id, author, vouched_at) SELECT id, ?, ? FROM versions WHERE id = ? ON CONFLICT DO NOTHING",
                author.map(Identity::asFlag).orElse(""),
                clock.millis(),
                id);
    }

    /** Retires all versions before this one, for good, unless it is no longer live. */
    void retireBefore(Version version) {
        var _ = change(version.name(), sql -> {
            retire(sql, version.name(), version.number() - 1);
            return version.id();
        });
    }

    private static void retire(Sql sql, Name name, int last) throws SQLException {
        sql.update(
                "UPDATE versions SET retired = 1 WHERE " + NAMED + " AND retired = 0 AND version <= ?",
                name.prover(),
                name.polynomial(),
                last);
        sql.update(
                "DELETE FROM seals WHERE " + NAMED + " AND pin_id IN (SELECT id FROM versions WHERE " + NAMED
                        + " AND retired = 1)",
                name.prover(),
                name.polynomial(),
                name.prover(),
                name.polynomial());
    }

    /** Withdraws each version that has this pin's data, and returns their ids. There are none if the name lacks the pin. */
    List<String> withdraw(Sql sql, Name name, String id) throws SQLException {
        lock(sql, name);
        List<String> ids = sql.texts(
                "SELECT id FROM versions WHERE " + NAMED + " AND id IN (" + SAME_DATA + ") ORDER BY version",
                name.prover(),
                name.polynomial(),
                id);
        for (String one : ids) {
            sql.update(
                    "UPDATE versions SET withdrawn_at = ? WHERE id = ? AND withdrawn_at IS NULL", clock.millis(), one);
            sql.update("DELETE FROM seals WHERE pin_id = ?", one);
        }
        noteWhichAreCurrent(sql, name);
        return ids;
    }

    /** How a name with these versions could come to stand for a polynomial that is none of them. */
    static List<Fix> waysToChange(Name name, List<Version> versions, Description description, Fix update) {
        var fixes = new ArrayList<Fix>();
        if (!versions.isEmpty() && versions.getLast().description().admitsSuccessor(description)) {
            fixes.addAll(versions.getLast().description().waysToMatch(description));
            fixes.add(update);
        }
        fixes.add(name.unpin());
        return fixes;
    }

    static Failure raced(Name name) {
        return new Failure(Reason.PIN_RACE_LOST, "The pin of " + name + " changed meanwhile. Try again.");
    }

    /** Forgets all of a name's versions and authors, and returns those authors. */
    public List<Identity> unpin(Name name) {
        return database.write(sql -> {
            lock(sql, name);
            sql.update(
                    "INSERT INTO unpinned (prover, polynomial, description) SELECT prover, polynomial, description FROM versions WHERE "
                            + NAMED + " ORDER BY version DESC LIMIT 1"
                            + " ON CONFLICT (prover, polynomial) DO UPDATE SET description = excluded.description",
                    name.prover(),
                    name.polynomial());
            List<Identity> authors = Authors.of(sql, name);
            sql.update("DELETE FROM authors WHERE " + NAMED, name.prover(), name.polynomial());
            if (sql.update("DELETE FROM versions WHERE " + NAMED, name.prover(), name.polynomial()) == 0
                    && authors.isEmpty()) {
                throw new Failure(Reason.UNKNOWN_POLYNOMIAL, name + " has no pin.", Remedy.LIST_PINS.with());
            }
            return authors;
        });
    }

    /** The description of a name's last pin when it was last unpinned. */
    Optional<Description> unpinned(Name name) {
        return database.read(sql -> sql.first(
                "SELECT description FROM unpinned WHERE " + NAMED,
                row -> Codec.storedDescription(row.getBytes(1)),
                name.prover(),
                name.polynomial()));
    }

    /** For a server's start: returns whether there is no pin and no author, and if so records that. */
    boolean noteEmptyStart() {
        boolean empty = database.read(sql -> isEmpty(sql, "versions") && isEmpty(sql, "authors"));
        if (empty) {
            database.change(sql -> sql.update(
                    "INSERT INTO empty_starts (started_at) VALUES (?) ON CONFLICT DO NOTHING", clock.millis()));
        }
        return empty;
    }

    /** When a server last started on this state while it was empty, unless somebody has vouched or been allowed to since. */
    public Optional<Instant> emptyStart() {
        return database.read(sql -> isEmpty(sql, "vouches") && isEmpty(sql, "authors")
                ? sql.first(
                        "SELECT started_at FROM empty_starts ORDER BY started_at DESC LIMIT 1",
                        row -> Instant.ofEpochMilli(row.getLong(1)))
                : Optional.empty());
    }

    private static boolean isEmpty(Sql sql, String table) throws SQLException {
        return sql.number("SELECT 1 FROM " + table + " LIMIT 1") == 0;
    }

    /** Writes a folder to serve from. */
    public void backUp(Path folder) throws IOException {
        try (var backup = Backup.begin(database, folder, Set.of())) {
            backup.finish();
        }
    }

    @Override
    public void close() {
        database.close();
    }
}
