package io.infocommit.internal.cli.prover;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.prover.FileCheck;
import io.infocommit.internal.prover.StoredPolynomial;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Reads every checksum, and exits with 3 on damage. It works while serving.")
final class CheckCommand extends StateFlags implements Runnable {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The polynomial, with its masks. Default: all.")
    private @Nullable String name;

    @Override
    public void run() {
        List<StoredPolynomial> polynomials;
        FileCheck.Result result;
        try (var state = openToRead();
                var progress = Progress.of("Checking")) {
            polynomials = name == null
                    ? state.catalog().list()
                    : List.of(state.catalog().named(name));
            result = new FileCheck(state).run(polynomials, progress);
        }
        save(result);
        for (StoredPolynomial polynomial : polynomials) {
            List<String> problems = ListCommand.problems(polynomial, result.damage());
            report.result(
                    polynomial.name() + (problems.isEmpty() ? "\tok" : "\tdamaged"),
                    Json.of("name", polynomial.name()).with("damage", problems));
        }
        if (!result.damage().isEmpty()) {
            result.damage().forEach(found -> report.say(Report.explain(found.failure())));
            throw new Failure(
                    Reason.POLYNOMIAL_DAMAGED,
                    "Found " + Report.count(result.damage().size(), "damaged file")
                            + ". After the repair, run `infocommit prover check` again.");
        }
    }

    /** Takes the write lock only for news. A disk that has turned read-only must not hide what was found on it. */
    private void save(FileCheck.Result result) {
        if (!result.newProblems().isEmpty() || !result.mended().isEmpty()) {
            try (var state = openExisting()) {
                state.damage().save(result.newProblems(), result.mended());
            } catch (Failure e) {
                report.say(
                        "Warning: this result is not recorded for the server and `prover list`. " + Report.explain(e));
            }
        }
    }
}
