package io.infocommit.internal.cli.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "revoke",
        description = "Ends commitments. Run it with --all before serving from any copy that `backup` did not make.")
final class RevokeCommand extends StateCommand {
    @Option(names = "--all", description = "Every verifier's.")
    private boolean all;

    @Option(names = "--verifier", paramLabel = "NAME", description = "One verifier's.")
    private @Nullable String verifier;

    @Override
    public Integer call() {
        if (all == (verifier != null)) {
            throw new BadInputException("Give either --all or --verifier NAME.");
        }
        try (var state = open(store.existing(Role.PROVER, Reason.BAD_INPUT))) {
            int ended = state.commitments().revoke(Optional.ofNullable(verifier));
            report.done(
                    "Ended " + Report.count(ended, "commitment") + ". Access remains, so verifiers renew by themselves."
                            + " To stop one, use `infocommit prover deny`.",
                    Json.object("ended", ended));
        }
        return 0;
    }
}
