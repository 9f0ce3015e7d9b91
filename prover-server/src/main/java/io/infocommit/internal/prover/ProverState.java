package io.infocommit.internal.prover;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.access.Bans;
import io.infocommit.internal.prover.access.ChangeLog;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.prover.uploads.Export;
import io.infocommit.internal.prover.uploads.Quotas;
import io.infocommit.internal.prover.uploads.StorageService;
import io.infocommit.internal.prover.uploads.Uploads;
import io.infocommit.internal.server.PartyServer;
import io.infocommit.internal.server.ServerOptions;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Engine;
import io.infocommit.internal.server.store.Schema;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;

/** All that a prover keeps: a database, and a folder of polynomials and masks. */
public final class ProverState implements AutoCloseable {
    private final Database database;
    private final FileStore files;
    private final Access access;
    private final Commitments commitments;
    private final Catalog catalog;
    private final Ledger ledger;
    private final DamageRecords damage;
    private final Uploads uploads;
    private final ChangeLog changes;
    private final Origin origin;
    private final ProverLimits limits;
    private final Entropy entropy;

    public ProverState(Path data, Engine engine, ProverLimits limits, InstantSource clock) {
        this(data, engine, limits, clock, Entropy.system());
    }

    /** {@code entropy} gives the masks and the ids. */
    public ProverState(Path data, Engine engine, ProverLimits limits, InstantSource clock, Entropy entropy) {
        this(data, Database.open(engine, schema()), limits, clock, entropy);
    }

    private ProverState(Path data, Database database, ProverLimits limits, InstantSource clock, Entropy entropy) {
        this.entropy = entropy;
        this.limits = limits;
        this.database = database;
        files = new FileStore(data, database, clock, entropy, limits.diskReserve());
        access = new Access(database);
        commitments = new Commitments(database, files, limits, clock);
        catalog = new Catalog(database, files, access, commitments, entropy, clock);
        origin = new Origin(data, database, commitments);
        ledger = new Ledger(database, commitments, limits);
        damage = new DamageRecords(database, files.mappings());
        changes = new ChangeLog(database, clock);
        uploads = new Uploads(database, files, clock);
    }

    /** The state for a command that changes nothing. See {@link Database#openToRead}. */
    public static ProverState openToRead(Path data, Engine engine) {
        Database database = Database.openToRead(engine, schema());
        return new ProverState(data, database, ProverLimits.DEFAULT, InstantSource.system(), Entropy.system());
    }

    private static Schema schema() {
        return Schema.load(Role.PROVER, ProverState.class);
    }

    public Updates updates() {
        return new Updates(database, files, catalog, commitments);
    }

    public Caps caps() {
        return new Caps(database);
    }

    public Bans bans() {
        return new Bans(database);
    }

    public ChangeLog changes() {
        return changes;
    }

    public Quotas quotas() {
        return new Quotas(database);
    }

    public Uploads uploads() {
        return uploads;
    }

    public Export export() {
        return new Export(uploads);
    }

    public DamageRecords damage() {
        return damage;
    }

    public Catalog catalog() {
        return catalog;
    }

    public Access access() {
        return access;
    }

    public Commitments commitments() {
        return commitments;
    }

    public Ledger ledger() {
        return ledger;
    }

    ProverLimits limits() {
        return limits;
    }

    Entropy entropy() {
        return entropy;
    }

    Database database() {
        return database;
    }

    Origin origin() {
        return origin;
    }

    FileStore files() {
        return files;
    }

    /** Serves queries to verifiers, and commitments of what is not split to the initializer that is {@code NAME[@KEY]} alone. */
    public PartyServer serve(ServerOptions options, String initializer) {
        var trusted = new Initializers(Identity.parse(Role.INITIALIZER, initializer));
        return PartyServer.start(options, database, (calls, metrics) -> {
            origin.watch();
            metrics.gauge("infocommit_live_commitments", "Commitments that have not ended", commitments::count);
            metrics.gauge(
                    "infocommit_damaged_files",
                    "Stored files that failed their last check",
                    () -> damage.list().size());
            calls.screenVerifiers(bans()::check);
            var prover = new ProverService(this, calls, trusted);
            var storage = new StorageService(uploads, calls, prover::fetchable);
            return new PartyServer.Service(
                    List.of(prover.definition(), storage.definition()), this::tidyWhileServing, origin::stop);
        });
    }

    /** Neither waits for the other to succeed: on a full disk, only {@link #tidy} can make room. */
    private void tidyWhileServing() {
        try {
            origin.tidy();
        } finally {
            tidy();
        }
    }

    /** Clears away what has expired, and what crashed processes left, and logs changes and damage. */
    public void tidy() {
        changes.tidy();
        files.tidy();
        commitments.tidy();
        uploads.tidy();
        files.sweep();
        damage.tidy();
    }

    /** Writes a folder to serve from. {@link ProverBackup} says what it holds. */
    public void backUp(Path folder, ProgressListener listener) throws IOException {
        ProverBackup.write(database, files, folder, listener);
    }

    @Override
    public void close() {
        files.close();
        database.close();
    }
}
