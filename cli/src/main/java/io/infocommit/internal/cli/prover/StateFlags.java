package io.infocommit.internal.cli.prover;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.StoreFlags;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.server.store.Engine;
import java.nio.file.Path;
import java.time.InstantSource;
import picocli.CommandLine.Mixin;

/** The flags of every command that works on a prover's stored state. A method mixes them in, and a class extends them. */
class StateFlags {
    @Mixin
    StoreFlags store;

    @Mixin
    Report report;

    Path data() {
        return store.party().data(Role.PROVER);
    }

    ProverState open(Engine engine) {
        return new ProverState(data(), engine, ProverLimits.DEFAULT, InstantSource.system());
    }

    ProverState openToRead() {
        return ProverState.openToRead(data(), store.existing(Role.PROVER, Reason.BAD_INPUT));
    }

    /** For a command that names a polynomial, which a prover with no state cannot know. */
    ProverState openExisting() {
        return open(store.existing(Role.PROVER, Reason.UNKNOWN_POLYNOMIAL));
    }

    /** Reports a change, and leaves it for the server's log. */
    void changed(ProverState state, String summary, Json object) {
        state.changes().record(summary);
        report.done(summary, object);
    }
}
