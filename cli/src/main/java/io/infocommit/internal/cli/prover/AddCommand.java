package io.infocommit.internal.cli.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.cli.support.InputFlags;
import io.infocommit.internal.cli.support.InterruptibleProgress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.SplitFile;
import io.infocommit.internal.input.context.InputOptions.Format;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.Addition;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.StoredPolynomial;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "add", description = "Stores a polynomial. A name that exists is fine if all is the same.")
final class AddCommand extends StateFlags implements Runnable {
    @Parameters(index = "0", paramLabel = "NAME", description = "What verifiers will call it.")
    private String name;

    @Parameters(
            index = "1",
            paramLabel = "FILE",
            description = "Its coefficients, - for standard input, or what `split` wrote.")
    private String file;

    @Option(
            names = "--initializer",
            paramLabel = "NAME",
            description = "Give it three times, to split the polynomial among them, so that none of them sees it.")
    private List<String> initializers = new ArrayList<>();

    @Mixin
    private PolicyFlags policy;

    @Mixin
    private InputFlags input;

    @Override
    public void run() {
        Names.check("polynomial", name);
        policy.check();
        if (SplitFile.isOne(file)) {
            try (var split = input.openSplit(file)) {
                if (!initializers.isEmpty()
                        && !Set.copyOf(initializers)
                                .equals(Set.copyOf(split.split().initializers()))) {
                    throw new BadInputException("This file is " + split.split() + ". Leave out --initializer.");
                }
                add(
                        List.of(),
                        progress -> new Coefficients(
                                split.description(), () -> split.coefficients(progress), Optional.empty()));
            }
            return;
        }
        if (!initializers.isEmpty()) {
            Split.checkInitializers(initializers);
        } else if (input.options().format().equals(Optional.of(Format.BYTES))) {
            policy.requireLevelForArchive();
        }
        try (var read = input.read(file, data(), this::lastLayout)) {
            read.summary().forEach(report::say);
            add(
                    initializers,
                    progress -> new Coefficients(
                            read.description(), InputFlags.watched(read, progress), Optional.of(input.reading())));
        }
        if (!initializers.isEmpty()) {
            report.say(
                    "Its pins last only as long as the random P that the prover drew to split it. Adding it afresh draws another,"
                            + " so repair any damage from a backup.");
        }
    }

    private void add(List<String> splitAmong, Function<ProgressListener, Coefficients> content) {
        try (var state = open(store.engine(Role.PROVER))) {
            boolean inherits = state.catalog().removed().stream()
                    .anyMatch(old -> old.name().equals(name));
            Addition addition;
            boolean added;
            try (var progress = new InterruptibleProgress("Storing")) {
                addition = policy.addition(name, content.apply(progress), splitAmong);
                added = state.catalog().add(addition);
            }
            StoredPolynomial stored = state.catalog().named(name);
            String summary = (added ? "Added '" + name + "'" : "'" + name + "' is already there,") + " at "
                    + stored.privacy() + ". " + new AccessReport(state, name).summary();
            if (added) {
                state.changes().record(summary);
            }
            report.done(summary, ListCommand.about(stored).with("added", added).with("inherited", inherits));
            if (inherits) {
                report.say(inherited(state, stored, addition));
            }
            // For a model, the summary above has said that answers keep no secret.
            if (!(stored.description().encoding() instanceof Encoding.FixedPoint)) {
                report.say(whatValuesReveal(stored));
            }
            if (stored.description().encoding() instanceof Encoding.Keyed table) {
                report.say(costOfLookUp(table, stored));
            }
            warnIfUnusable(stored);
            addition.grants()
                    .forEach(grant -> DisclosureWarnings.of(stored, grant).ifPresent(report::say));
        }
    }

    /** It makes no state where there is none, since the file may yet be refused. */
    private Optional<Layout> lastLayout() {
        if (store.isEmpty(Role.PROVER)) {
            return Optional.empty();
        }
        try (var state = open(store.engine(Role.PROVER))) {
            return state.catalog().layoutOf(name);
        }
    }

    private String inherited(ProverState state, StoredPolynomial stored, Addition addition) {
        var kept = new ArrayList<>(List.of(addition.grants().isEmpty() ? "its grants and denials" : "its denials"));
        if (addition.maxLeak().isEmpty() && stored.privacy().isMasked()) {
            kept.add("its leak cap, " + PolicyFlags.show(stored.maxLeak()));
        }
        state.caps()
                .own(stored)
                .forEach((verifier, cap) -> kept.add("the cap of '" + verifier + "', " + PolicyFlags.show(cap)));
        return "It has inherited from the '" + name + "' that was removed: " + String.join("; ", kept) + ".";
    }

    private static String whatValuesReveal(StoredPolynomial polynomial) {
        String cap = " The leak cap is " + PolicyFlags.show(polynomial.maxLeak()) + ".";
        Encoding encoding = polynomial.description().encoding();
        return switch (polynomial.privacy()) {
            case EXACT ->
                (encoding instanceof Encoding.Keyed
                                ? "A look-up reveals at most the row of its own key, and two entries of the index, which show that other keys exist."
                                : encoding instanceof Encoding.Tabular
                                        ? "A verifier learns the entries that it asks for, and nothing else."
                                        : "A verifier learns the values that it asks for, and nothing else. Any "
                                                + polynomial.description().d()
                                                + " of them determine f, and far fewer if its coefficients are small.")
                        + cap;
            case PAPER -> "A key and m values reveal m^2 + c^2 field elements of f, if f is uniformly random." + cap;
            case NONE -> "It is no secret: a verifier can learn all of it.";
        };
    }

    /** Pads are used up at the same rate whatever the size of a key's stock, if that is a whole number of pads. */
    private static String costOfLookUp(Encoding.Keyed table, StoredPolynomial polynomial) {
        String points = "A look-up takes " + Report.count(table.pointsPerQuery(), "point");
        if (!polynomial.privacy().hasBudget()) {
            return points + ".";
        }
        Terms usual = TermsRequest.DEFAULT.choose(polynomial.description(), polynomial.privacy());
        return points + ", and uses up "
                + Report.count(usual.shape().maskBytes() * table.pointsPerQuery() / usual.budget(), "byte")
                + " of pad.";
    }

    private void warnIfUnusable(StoredPolynomial polynomial) {
        try {
            Terms usual = TermsRequest.DEFAULT.choose(polynomial.description(), polynomial.privacy());
            long first = usual.commitCost() + usual.pointCost(1);
            if (first > polynomial.maxLeak().orElse(first)) {
                report.say("Warning: that cap admits no query, since a key and one point reveal " + first
                        + ". Raise it with `infocommit prover limit " + name + " N`.");
            }
        } catch (BadInputException e) {
            report.say("Warning, for `verifier commit`: " + Report.explain(e));
        }
    }
}
