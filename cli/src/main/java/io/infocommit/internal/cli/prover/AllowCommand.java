package io.infocommit.internal.cli.prover;

import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.prover.Grant;
import io.infocommit.internal.prover.StoredPolynomial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "allow", description = "Lets a verifier use a polynomial. From then on, only allowed verifiers can.")
@SuppressWarnings("NullAway.Init")
final class AllowCommand extends StateCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The polynomial.")
    private String name;

    @Parameters(
            index = "1",
            paramLabel = "VERIFIER[=X,X...]",
            description = "Listed points are the only ones that it gets.")
    private String verifier;

    @Override
    public Integer call() {
        try (var state = openExisting()) {
            StoredPolynomial polynomial = state.catalog().named(name);
            Grant grant = PolicyFlags.grant(verifier, polynomial.description());
            state.access().allow(polynomial, grant);
            boolean listed = !grant.questions().isEmpty();
            report.done(
                    "Verifier '" + grant.verifier() + "' may use '" + name + "' at "
                            + (listed
                                    ? Report.count(grant.questions().size(), "listed point") + " ("
                                            + Printable.of(
                                                    verifier.substring(verifier.indexOf('=') + 1)
                                                            .replace(",", ", "),
                                                    200)
                                            + ")"
                                    : "any point")
                            + ". Verifiers that are not allowed may not.",
                    Json.object("name", name, "verifier", grant.verifier(), "access", listed ? "listed" : "allowed"));
        }
        return 0;
    }
}
