package io.infocommit.internal.cli.prover;

import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.access.AccessList;
import io.infocommit.internal.prover.access.Audience;
import io.infocommit.internal.prover.access.Scope;
import java.util.ArrayList;

/** Who may use a polynomial, in words. */
record AccessReport(ProverState state, String name, AccessList access) {
    AccessReport(ProverState state, String name) {
        this(state, name, state.access().of(name));
    }

    /** The stable word for what holds for one verifier. */
    String word(String verifier) {
        return !access.admits(verifier) ? "denied" : access.of(verifier).scope() == Scope.LISTED ? "listed" : "allowed";
    }

    String id(String verifier) {
        return "'" + verifier + access.of(verifier).key().map(key -> "@" + key).orElse("") + "'";
    }

    String points(String verifier) {
        return access.of(verifier).scope() == Scope.LISTED
                ? Report.count(state.access().points(name, verifier).size(), "listed point")
                : "any point";
    }

    String summary() {
        var admitted = new ArrayList<String>();
        if (access.audience() == Audience.ANY) {
            admitted.add("every verifier that the CA signed");
        } else if (access.audience() == Audience.DEFAULT && access.admits(Audience.DEFAULT_VERIFIER)) {
            admitted.add("only the verifier named 'verifier', until you allow others");
        }
        var denied = new ArrayList<String>();
        access.rules()
                .forEach((verifier, rule) -> (rule.denied() ? denied : admitted)
                        .add(rule.denied() ? id(verifier) : id(verifier) + " at " + points(verifier)));
        return "Who may ask '" + name + "': " + (admitted.isEmpty() ? "nobody" : String.join(", ", admitted)) + "."
                + (denied.isEmpty() ? "" : " Denied: " + String.join(", ", denied) + ".");
    }
}
