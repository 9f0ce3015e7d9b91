package io.infocommit.internal.initializer;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.Fix;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Fingerprint;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.server.store.Backup;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Engine;
import io.infocommit.internal.server.store.Schema;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The versions of the polynomial that each name stands for. A pin's fingerprint is t equations in f, so the database is as
 * secret as f. A name's live versions that have one description share their probes, so one pass over f tests them all.
 */
public final class Pins implements AutoCloseable {
    private static final String ENTRIES = "SELECT prover, polynomial, version, id, vouched, description FROM versions";
    private static final String WHERE_NAMED = " WHERE prover = ? AND polynomial = ?";

    private final Database database;
    private final Entropy entropy;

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

    /** What is public of a pin that is not retired. */
    public record Entry(Name name, int version, Pin pin, Description description) {
        private static Entry read(ResultSet row) throws SQLException {
            return new Entry(
                    new Name(row.getString("prover"), row.getString("polynomial")),
                    row.getInt("version"),
                    new Pin(row.getString("id"), row.getLong("vouched") != 0),
                    Codec.storedDescription(row.getBytes("description")));
        }
    }

    public Pins(Engine engine) {
        this(engine, Entropy.system());
    }

    /** {@code entropy} gives the probes, the ids and the seals. */
    public Pins(Engine engine, Entropy entropy) {
        this(Database.open(engine, schema()), entropy);
    }

    private Pins(Database database, Entropy entropy) {
        this.database = database;
        this.entropy = entropy;
    }

    /** The pins for a command that changes nothing. See {@link Database#openToRead}. */
    public static Pins openToRead(Engine engine) {
        return new Pins(Database.openToRead(engine, schema()), Entropy.system());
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

    public List<Entry> list() {
        return database.read(
                sql -> sql.list(ENTRIES + " WHERE retired = 0 ORDER BY prover, polynomial, version", Entry::read));
    }

    /** A name's versions that are not retired, oldest first. There is none only if it has no pin. */
    public List<Entry> live(Name name) {
        return database.read(sql -> sql.list(
                ENTRIES + WHERE_NAMED + " AND retired = 0 ORDER BY version",
                Entry::read,
                name.prover(),
                name.polynomial()));
    }

    boolean isRetired(Name name, String id) {
        return database.read(sql -> sql.number(
                        "SELECT retired FROM versions" + WHERE_NAMED + " AND id = ?",
                        name.prover(),
                        name.polynomial(),
                        id))
                != 0;
    }

    /** Retires all versions before this one, for good. */
    void retireBefore(Entry entry) {
        String older = "SELECT id FROM versions" + WHERE_NAMED
                + " AND retired = 0 AND version < (SELECT version FROM versions WHERE id = ?)";
        Name name = entry.name();
        database.change(sql -> {
            for (String id : sql.texts(
                    older + " ORDER BY version",
                    name.prover(),
                    name.polynomial(),
                    entry.pin().id())) {
                sql.update(
                        "UPDATE versions SET retired = 1, description = ?, fingerprint = ? WHERE id = ?",
                        new byte[0],
                        new byte[0],
                        id);
                sql.update("DELETE FROM seals WHERE pin_id = ?", id);
            }
        });
    }

    Fingerprint fingerprint(Entry entry) {
        Name name = entry.name();
        byte[] stored = database.read(sql -> sql.first(
                        "SELECT fingerprint, checksum FROM versions WHERE id = ? AND retired = 0",
                        row -> checked(name, row.getBytes(1), row.getLong(2)),
                        entry.pin().id()))
                .orElseThrow(() -> raced(name));
        return Fingerprint.decode(
                entry.description().field(), entry.description().d(), stored);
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
    Fingerprint.Sum start(Description description, List<Entry> alike) {
        return alike.isEmpty()
                ? Fingerprint.draw(description.field(), description.d(), entropy)
                : fingerprint(alike.getLast()).again();
    }

    /** Pins a version, atomically and durably, unless the name has one of that number. Only an author gives a {@code reading}. */
    Optional<Entry> insert(
            Name name, int version, Description description, Fingerprint fingerprint, Optional<String> reading) {
        boolean vouched = reading.isPresent();
        var pin = new Pin(Ids.draw(entropy), vouched);
        byte[] secret = fingerprint.encode();
        int inserted = database.write(sql -> sql.update(
                """
                INSERT INTO versions (prover, polynomial, version, id, vouched, retired, description, fingerprint, checksum, reading)
                VALUES (?, ?, ?, ?, ?, 0, ?, ?, ?, ?) ON CONFLICT (prover, polynomial, version) DO NOTHING""",
                name.prover(),
                name.polynomial(),
                version,
                pin.id(),
                vouched ? 1 : 0,
                Codec.encode(description).toByteArray(),
                secret,
                checksum(secret),
                reading.orElse("")));
        return inserted == 1 ? Optional.of(new Entry(name, version, pin, description)) : Optional.empty();
    }

    /** Pins a polynomial for its author. A live version that is the same keeps its id, and so its keys. */
    public Entry vouch(Name name, Description description, Supplier<ByteSource> coefficients, String reading) {
        if (live(name).isEmpty()) {
            Optional<Entry> inserted = insert(
                    name, 1, description, fingerprint(description, List.of(), coefficients), Optional.of(reading));
            if (inserted.isPresent()) {
                return inserted.get();
            }
        }
        List<Entry> live = live(name);
        List<Entry> alike = describedAs(description, live);
        if (!alike.isEmpty()) {
            Fingerprint found = fingerprint(description, alike, coefficients);
            for (Entry entry : alike.reversed()) {
                if (fingerprint(entry).matches(found)) {
                    return vouched(entry, reading);
                }
            }
        }
        throw new Failure(
                Reason.NAME_TAKEN,
                name + " is pinned to another polynomial.",
                null,
                waysToChange(
                        name, live, description, Remedy.PIN_AS_UPDATE.with(name.polynomial(), name.prover(), reading)));
    }

    /** Pins the next version for its author, unless the newest is the same. The older ones serve on until they are retired. */
    public Entry vouchForUpdate(Name name, Description description, Supplier<ByteSource> coefficients, String reading) {
        Entry newest = newest(name);
        newest.description().checkSuccessor(description);
        List<Entry> alike = describedAs(description, live(name));
        Fingerprint found = fingerprint(description, alike, coefficients);
        if (newest.description().equals(description) && fingerprint(newest).matches(found)) {
            return vouched(newest, reading);
        }
        return insert(name, newest.version() + 1, description, found, Optional.of(reading))
                .orElseThrow(() -> raced(name));
    }

    /** The version that an update succeeds. */
    public Entry newest(Name name) {
        List<Entry> live = live(name);
        if (live.isEmpty()) {
            throw new Failure(
                    Reason.UNKNOWN_POLYNOMIAL,
                    name + " has no pin, so there is nothing to update.",
                    Remedy.OMIT.with(Setting.UPDATE));
        }
        return live.getLast();
    }

    /** How its author's file was read, as {@code vouch} was told. A first use and an older release stored nothing. */
    public Optional<String> reading(Entry entry) {
        return database
                .read(sql -> sql.texts(
                        "SELECT reading FROM versions WHERE id = ? AND reading <> ''",
                        entry.pin().id()))
                .stream()
                .findFirst();
    }

    static List<Entry> describedAs(Description description, List<Entry> entries) {
        return entries.stream()
                .filter(entry -> entry.description().equals(description))
                .toList();
    }

    /** How a name with these versions could come to stand for a polynomial that is none of them. */
    static List<Fix> waysToChange(Name name, List<Entry> live, Description description, Fix update) {
        return !live.isEmpty() && live.getLast().description().admitsSuccessor(description)
                ? List.of(update, name.unpin())
                : List.of(name.unpin());
    }

    private Fingerprint fingerprint(Description description, List<Entry> alike, Supplier<ByteSource> coefficients) {
        Fingerprint.Sum sum = start(description, alike);
        sum.absorb(coefficients.get());
        return sum.finish();
    }

    private Entry vouched(Entry entry, String reading) {
        String id = entry.pin().id();
        if (database.write(sql -> sql.update(
                        "UPDATE versions SET vouched = 1, reading = ? WHERE id = ? AND retired = 0", reading, id))
                == 0) {
            throw raced(entry.name());
        }
        return new Entry(entry.name(), entry.version(), new Pin(id, true), entry.description());
    }

    static Failure raced(Name name) {
        return new Failure(Reason.PIN_RACE_LOST, "The pin of " + name + " changed meanwhile. Try again.");
    }

    /** Forgets all of a name's versions. */
    public void unpin(Name name) {
        if (database.write(sql -> sql.update("DELETE FROM versions" + WHERE_NAMED, name.prover(), name.polynomial()))
                == 0) {
            throw new Failure(Reason.UNKNOWN_POLYNOMIAL, name + " has no pin.", Remedy.LIST_PINS.with());
        }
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
