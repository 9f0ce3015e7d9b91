package io.infocommit.internal.prover.access;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Database;
import java.util.Map;
import java.util.Optional;

/** The verifiers that are refused whatever they call. It is read on every call, so a change holds at once. */
public record Bans(Database database) {
    /** Refuses every certificate of this name, or all but those with {@code admittedKey}. */
    public void ban(String verifier, Optional<String> admittedKey) {
        database.change(sql -> sql.update(
                "INSERT INTO bans (verifier, key_hash) VALUES (?, ?) ON CONFLICT (verifier) DO UPDATE SET key_hash = excluded.key_hash",
                Names.check("verifier", verifier),
                admittedKey.orElse(null)));
    }

    /** Admits every certificate of this name again, and returns whether any was refused. */
    public boolean lift(String verifier) {
        return database.write(sql -> sql.update("DELETE FROM bans WHERE verifier = ?", verifier)) > 0;
    }

    /** Whether the prover has any other record of this name. */
    public boolean knows(String verifier) {
        String anywhere = """
                SELECT 1 FROM (SELECT verifier FROM rules UNION SELECT verifier FROM accounts UNION SELECT owner FROM quotas) AS names
                WHERE verifier = ?""";
        return verifier.equals(Audience.DEFAULT_VERIFIER) || database.read(sql -> sql.number(anywhere, verifier)) != 0;
    }

    /** Each banned name, with the one key that is admitted under it, if any. */
    public Map<String, Optional<String>> list() {
        return database.read(
                sql -> sql.map("SELECT verifier, key_hash FROM bans", row -> Optional.ofNullable(row.getString(2))));
    }

    /** A verifier whose key is not known, as an earlier release's initializer relays it, has no admitted key. */
    public void check(Identity verifier) {
        String refused = "SELECT 1 FROM bans WHERE verifier = ? AND (key_hash IS NULL OR key_hash <> ?)";
        if (database.read(sql ->
                        sql.number(refused, verifier.name(), verifier.key().orElse("")))
                != 0) {
            throw new Failure(
                    Reason.NOT_PERMITTED,
                    "This certificate of " + verifier + " is banned at the prover.",
                    Remedy.UNBAN.with(verifier.name()));
        }
    }
}
