package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.InputFlags;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.SplitFile;
import io.infocommit.internal.cli.support.Successor;
import io.infocommit.internal.cli.support.UpdateFlags;
import io.infocommit.internal.initializer.AuthorApi;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.Version;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Retries;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of {@code pin}, and its work, for the initializer's operator and for an author alike. */
public final class PinFlags {
    @Mixin
    private PinName which;

    @Parameters(index = "1", paramLabel = "FILE", description = "Its coefficients, or - for standard input.")
    private String file;

    @Option(
            names = "--update",
            description = "Vouch for the next version. The older one serves on until the prover has this.")
    private boolean update;

    @Mixin
    private InputFlags input;

    @Mixin
    private UpdateFlags inheritance;

    public Pins.Name name() {
        return which.get();
    }

    public boolean isUpdate() {
        return update;
    }

    /** For three initializers, which take nothing else. */
    public SplitFile splitFile() {
        if (!SplitFile.isOne(file)) {
            throw new BadInputException("Three initializers take only a file that `infocommit split` wrote, and "
                    + Printable.of(file) + " is none. Split it, and give the result both to this and to the prover.");
        }
        return input.openSplit(file);
    }

    /**
     * Reads the file and vouches for it.
     *
     * @param role whose command this is
     * @param initializer is called only once it is needed, so that a bad file makes no state, unless it is a table
     */
    public void pin(Role role, Supplier<AuthorApi> initializer, Path scratch, Report report) {
        Pins.Name name = name();
        if (!update) {
            inheritance.refuseWithout("--update");
        }
        Successor next = update
                ? successor(Version.newest(name, initializer.get().history(name).versions()))
                : null;
        Supplier<Optional<Layout>> lastLayout =
                () -> initializer.get().history(name).lastDescription().flatMap(Description::layout);
        try (var read = next != null ? next.read(file, scratch) : input.read(file, scratch, lastLayout)) {
            read.summary().forEach(report::say);
            if (next != null) {
                next.notes(read.description()).forEach(report::say);
            }
            var submission = new AuthorApi.Submission(
                    name, read.description(), next != null ? next.reading() : input.reading(), update);
            Version pinned;
            try (var progress = Progress.of("Pinning")) {
                pinned = new Retries(WireLimits.STALL)
                        .of(() -> initializer.get().vouch(submission, InputFlags.watched(read, progress)));
            }
            show(pinned, role, report);
        }
    }

    public void show(Version pinned, Role role, Report report) {
        Pins.Name name = name();
        report.say(
                pinned.state() == Standing.State.CURRENT
                        ? "Pinned " + name + (update ? " as version " + pinned.number() : "")
                                + ". Verifiers can insist on this id with `commit --pin`."
                        : Report.WORDING.explain(
                                "This is version " + pinned.number() + " of " + name
                                        + ", and a later version has replaced it. That has not changed.",
                                List.of(Remedy.WITHDRAW.with(name.polynomial(), name.prover(), role))));
        report.result(pinned.id(), new VersionReport(pinned).object());
    }

    private Successor successor(Version newest) {
        return newest.pin().vouched()
                ? inheritance.successor(input, newest.description(), newest.reading())
                : inheritance.firstReading(input, newest.description());
    }
}
