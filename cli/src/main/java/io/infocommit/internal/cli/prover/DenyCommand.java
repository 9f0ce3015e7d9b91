package io.infocommit.internal.cli.prover;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.prover.StoredPolynomial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "deny",
        description = "Bans a verifier from a polynomial, at once, even from points that it has asked before.")
@SuppressWarnings("NullAway.Init")
final class DenyCommand extends StateCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The polynomial.")
    private String name;

    @Parameters(index = "1", paramLabel = "VERIFIER", description = "The name in its certificate.")
    private String verifier;

    @Override
    public Integer call() {
        try (var state = openExisting()) {
            StoredPolynomial polynomial = state.catalog().named(name);
            boolean known = state.access().rules(polynomial).containsKey(verifier)
                    || state.ledger().totals(name).containsKey(verifier);
            state.access().deny(polynomial, verifier);
            report.done(
                    "Verifier '" + verifier + "' may not use '" + name + "'."
                            + (known ? "" : " The prover has no other record of that name: check its spelling."),
                    Json.object("name", name, "verifier", verifier, "access", "denied"));
        }
        return 0;
    }
}
