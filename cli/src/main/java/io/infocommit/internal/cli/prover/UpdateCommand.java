package io.infocommit.internal.cli.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.cli.support.Changes;
import io.infocommit.internal.cli.support.InputFlags;
import io.infocommit.internal.cli.support.InterruptibleProgress;
import io.infocommit.internal.cli.support.SplitFile;
import io.infocommit.internal.cli.support.Successor;
import io.infocommit.internal.cli.support.UpdateFlags;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.StoredPolynomial;
import io.infocommit.internal.remedy.Remedy;
import java.util.Optional;
import java.util.function.Function;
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
            current.description().checkIsNoDealing();
            if (SplitFile.isOne(file)) {
                update(state, current.description());
            } else if (current.description().split().isPresent()) {
                throw new BadInputException(
                        "'" + name + "' is split, so its next version must be too.", Remedy.SPLIT_AGAIN.with());
            } else {
                update(state, inheritance.successor(input, current.description(), current.reading()));
            }
        }
    }

    private void update(ProverState state, Description current) {
        try (var split = input.openSplit(file)) {
            current.checkSuccessor(split.description());
            Changes.between(current, split.description()).forEach(report::say);
            update(
                    state,
                    progress ->
                            new Coefficients(split.description(), () -> split.coefficients(progress), Optional.empty()),
                    "`infocommit author pin " + name + " FILE.split --update`");
        }
    }

    private void update(ProverState state, Successor successor) {
        try (var read = successor.read(file, data())) {
            read.summary().forEach(report::say);
            successor.notes(read.description()).forEach(report::say);
            update(
                    state,
                    progress -> new Coefficients(
                            read.description(), InputFlags.watched(read, progress), Optional.of(successor.reading())),
                    "`infocommit initializer pin " + name + " FILE --update" + successor.givenFlags()
                            + "`, or `author pin` in the same way");
        }
    }

    private void update(ProverState state, Function<ProgressListener, Coefficients> next, String pinCommand) {
        boolean updated;
        try (var progress = new InterruptibleProgress("Storing")) {
            updated = state.updates().update(name, next.apply(progress), resetTotals);
        }
        StoredPolynomial stored = state.catalog().named(name);
        report.done(
                (updated
                                ? "Updated '" + name + "' to version " + stored.version() + "."
                                : "Version " + stored.version() + " of '" + name + "' is the same, and stays.")
                        + (resetTotals ? " Every verifier's total is 0." : ""),
                ListCommand.about(stored).with("updated", updated));
        if (updated) {
            report.say("Verifiers take it for an update only if its author has run " + pinCommand + ".");
        }
    }
}
