package io.infocommit.internal.cli.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.InterruptibleProgress;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.StoredPolynomial;
import io.infocommit.internal.prover.uploads.Uploads;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code prover}, and those of its commands that are small. */
@Command(name = "prover", description = "Holds polynomials, and answers queries.", addMethodSubcommands = false)
public final class ProverCommand {
    /** In the order of the help: classes, and the names of methods here. */
    public static final List<Object> COMMANDS = List.of(
            AddCommand.class,
            UpdateCommand.class,
            DealCommand.class,
            ServeCommand.class,
            ListCommand.class,
            AccessCommands.Allow.class,
            AccessCommands.Deny.class,
            AccessCommands.Ban.class,
            AccessCommands.Unban.class,
            "limit",
            QuotaCommand.class,
            "revoke",
            "remove",
            ExportCommand.class,
            CheckCommand.class,
            "backup");

    @Command(description = "Changes a polynomial's leak cap, or one verifier's.")
    void limit(
            @Mixin StateFlags flags,
            @Parameters(paramLabel = "NAME", description = "The polynomial.") String name,
            @Parameters(
                            paramLabel = "N|unlimited",
                            description =
                                    "The field elements of f, or a keyed table's look-ups, that one verifier may ever have.")
                    String typed,
            @Option(
                            names = "--verifier",
                            paramLabel = "NAME",
                            description =
                                    "Set only this one's cap. With `default` for N, it has the polynomial's again.")
                    @Nullable
                    String verifier) {
        Optional<OptionalLong> own =
                verifier != null && typed.equals("default") ? Optional.empty() : Optional.of(PolicyFlags.cap(typed));
        try (var state = flags.openExisting()) {
            if (verifier == null) {
                state.caps().set(name, own.orElseThrow());
            } else {
                state.caps().setFor(name, verifier, own);
            }
            StoredPolynomial polynomial = state.catalog().named(name);
            OptionalLong cap = own.orElse(polynomial.maxLeak());
            flags.changed(
                    state,
                    "The leak cap of '" + name + "' is " + PolicyFlags.show(cap)
                            + (verifier == null ? "." : " for verifier '" + verifier + "'."),
                    Json.of("name", name).with("max_leak", cap).with("verifier", Optional.ofNullable(verifier)));
            Set<String> others = state.caps().own(polynomial).keySet();
            if (verifier == null && !others.isEmpty()) {
                flags.report.say("These keep caps of their own: " + String.join(", ", new TreeSet<>(others)) + ".");
            }
        }
    }

    @Command(
            description =
                    "Ends commitments, as a prover does itself after a copy or a restore. Run it with --all before serving from a snapshot of a disk or a machine, which leaves no sign.")
    void revoke(
            @Mixin StateFlags flags,
            @Option(names = "--all", description = "Every verifier's.") boolean all,
            @Option(names = "--verifier", paramLabel = "NAME", description = "One verifier's.")
                    Optional<String> verifier) {
        if (all == verifier.isPresent()) {
            throw new BadInputException("Give either --all or --verifier NAME.");
        }
        try (var state = flags.open(flags.store.existing(Role.PROVER, Reason.BAD_INPUT))) {
            int ended = state.commitments().revoke(verifier);
            flags.report.done(
                    "Ended " + Report.count(ended, "commitment") + ". Access remains, so verifiers renew by themselves."
                            + " To stop one, use `infocommit prover deny` or `ban`.",
                    Json.of("ended", ended));
        }
    }

    @Command(
            description =
                    "Deletes a polynomial, or an upload. A polynomial's access and caps stay, for a later `add` of that name.")
    void remove(
            @Mixin StateFlags flags,
            @Parameters(paramLabel = "NAME", description = "The polynomial, or the upload.") String name,
            @Option(names = "--owner", paramLabel = "VERIFIER", description = "Delete this verifier's upload.")
                    @Nullable
                    String owner,
            @Option(
                            names = "--forget",
                            description = "Drop the access and caps too, also of a polynomial that has gone.")
                    boolean forget) {
        if (forget && owner != null) {
            throw new BadInputException("An upload has no access or cap. Leave out --forget.");
        }
        try (var state = flags.openExisting()) {
            if (owner != null) {
                if (state.uploads().remove(owner, name) == 0) {
                    throw Uploads.unknown(owner, name);
                }
                flags.changed(
                        state,
                        "Removed '" + name + "' of verifier '" + owner + "'.",
                        Json.of("name", name).with("owner", owner));
                return;
            }
            boolean dealt = state.catalog()
                    .descriptionOf(name)
                    .flatMap(Description::dealing)
                    .isPresent();
            state.catalog().remove(name, forget);
            if (dealt) {
                flags.changed(
                        state,
                        "Removed the dealing '" + name + "'. No more shares can be fetched.",
                        Json.of("name", name));
                return;
            }
            flags.changed(
                    state,
                    "Removed '" + name
                            + (forget
                                    ? "', with its access and caps."
                                    : "'. Its access and caps stay, for a later `add`.")
                            + " What verifiers have learned under that name still counts.",
                    Json.of("name", name));
        }
    }

    @Command(
            description =
                    "Writes a folder to serve from, with the totals, and without commitments or dealings. It works while serving.")
    void backup(
            @Mixin StateFlags flags,
            @Parameters(paramLabel = "DIR", description = "A new or empty folder.") Path folder)
            throws IOException {
        try (var state = flags.openToRead();
                var progress = new InterruptibleProgress("Copying")) {
            state.backUp(folder, progress);
        }
        flags.report.done(
                "Backed up. To restore, run `infocommit prover serve --data " + folder + "`.", Json.of("path", folder));
    }
}
