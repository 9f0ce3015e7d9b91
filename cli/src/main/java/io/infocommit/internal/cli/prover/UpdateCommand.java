package io.infocommit.internal.cli.prover;

import io.infocommit.internal.cli.support.InputFlags;
import io.infocommit.internal.cli.support.InterruptibleProgress;
import io.infocommit.internal.cli.support.Successor;
import io.infocommit.internal.cli.support.UpdateFlags;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.StoredPolynomial;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "update",
        description = {
            "Replaces a polynomial by its next version, at once. It works while serving.",
            "The input flags, the level, access, caps and totals stay. First have the author run `initializer pin --update`."
        })
final class UpdateCommand extends StateFlags implements Runnable {
    @Parameters(index = "0", paramLabel = "NAME", description = "The polynomial.")
    private String name;

    @Parameters(index = "1", paramLabel = "FILE", description = "The next version, or - for standard input.")
    private String file;

    @Option(names = "--reset-totals", description = "Start what each verifier has learned at 0 again.")
    private boolean resetTotals;

    @Mixin
    private InputFlags input;

    @Mixin
    private UpdateFlags inheritance;

    @Override
    public void run() {
        try (var state = openExisting()) {
            StoredPolynomial current = state.catalog().named(name);
            update(state, inheritance.successor(input, current.description(), current.reading()));
        }
    }

    private void update(ProverState state, Successor successor) {
        try (var read = successor.read(file, data())) {
            read.summary().forEach(report::say);
            successor.notes(read.description()).forEach(report::say);
            boolean updated;
            try (var progress = new InterruptibleProgress("Storing")) {
                var next = new Coefficients(
                        read.description(), InputFlags.watched(read, progress), Optional.of(successor.reading()));
                updated = state.updates().update(name, next, resetTotals);
            }
            StoredPolynomial stored = state.catalog().named(name);
            report.done(
                    (updated
                                    ? "Updated '" + name + "' to version " + stored.version() + "."
                                    : "Version " + stored.version() + " of '" + name + "' is the same, and stays.")
                            + (resetTotals ? " Every verifier's total is 0." : ""),
                    ListCommand.about(stored).with("updated", updated));
            if (updated) {
                report.say("Verifiers take it for an update only if its author has run `infocommit initializer pin "
                        + name + " FILE --update" + successor.givenFlags() + "`, or `author pin` in the same way.");
            }
        }
    }
}
