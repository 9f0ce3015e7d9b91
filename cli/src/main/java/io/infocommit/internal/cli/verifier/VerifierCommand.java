package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.session.Committer;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code verifier}, and those of its commands that are small. */
@Command(name = "verifier", description = "Gets a key, and then verified values.", addMethodSubcommands = false)
public final class VerifierCommand {
    /** In the order of the help: classes, and the names of methods here. */
    public static final List<Object> COMMANDS = List.of(
            "list",
            CommitCommand.class,
            QueryCommand.class,
            LookupCommand.class,
            ShareCommand.class,
            "renew",
            "status",
            PutCommand.class,
            LsCommand.class,
            AuditCommand.class,
            FetchCommand.class,
            PruneCommand.class,
            RemoveCommand.class);

    @Command(description = "Shows the polynomials that this verifier may use, and its uploads.")
    void list(@Mixin ClientFlags flags) {
        try (var client = flags.open()) {
            List<Announcement> all = client.list();
            for (Announcement one : all) {
                flags.report.result(
                        one.name() + "\t" + one.description() + "\t" + one.privacy()
                                + Report.versionColumn(one.version()),
                        Report.about(one.name(), one.description())
                                .with("privacy", one.privacy())
                                .with("version", one.version()));
            }
            List<StorageApi.Listed> uploads = client.storage().list();
            for (StorageApi.Listed one : uploads) {
                flags.report.result(
                        one.name() + "\tyour " + (one.folder() ? "folder" : "file") + ", as "
                                + Report.count(one.bytes(), "byte") + " of your quota\t" + Privacy.NONE,
                        Json.of("name", one.name())
                                .with("upload", true)
                                .with("folder", one.folder())
                                .with("segments", one.segments())
                                .with("quota_bytes", one.bytes())
                                .with("privacy", Privacy.NONE));
            }
            if (all.isEmpty() && uploads.isEmpty()) {
                flags.report.say(
                        "The prover has no polynomial for this verifier. If you expect one, `infocommit verifier commit NAME` says what its operator can do.");
            }
        }
    }

    @Command(
            description = {
                "Replaces a key's stock of points now, without moving f, and renews its deadline. Run it while the initializer is on.",
                "It keeps the seeds, so if a key may have leaked, run `commit` instead."
            })
    void renew(
            @Mixin ClientFlags flags,
            @Parameters(paramLabel = "NAME", description = "The polynomial.") String name,
            @Option(
                            names = "--queries",
                            paramLabel = "N",
                            description = "The new stock. Default: as many as before, or the most that is allowed.")
                    @Nullable
                    Integer queries) {
        Committer.Committed renewed;
        try (var client = flags.open();
                var progress = Progress.of("Renewing")) {
            renewed = client.renew(name, queries == null ? OptionalInt.empty() : OptionalInt.of(queries), progress);
        }
        var key = new KeyReport(renewed.key());
        flags.report.done(
                renewed.kept()
                        ? "Kept the key for '" + name + "': at none, it has no stock to replace."
                        : "Renewed the key for '" + name + "'.",
                key.object());
        key.initializerNeeds().forEach(flags.report::say);
    }

    @Command(description = "Shows a key's terms, pin, soundness, points left and end. It shows no secret.")
    void status(
            @Parameters(paramLabel = "NAME", description = "The polynomial, or the upload.") String name,
            @Mixin ClientFlags flags) {
        try (var client = flags.open()) {
            Client.Status status = client.status(name);
            switch (status.key()) {
                case UploadKey upload ->
                    flags.report.result(new UploadReport(upload).text(), new UploadReport(upload).object());
                case StoredKey key -> {
                    var facts = new KeyReport(key);
                    boolean stranded =
                            status.remaining().isKnown() && key.following().isEmpty() && client.isOutdated(key);
                    flags.report.result(
                            facts.text(status.remaining(), status.capLeft(), stranded),
                            facts.object(status.remaining(), status.capLeft()));
                    if (stranded) {
                        flags.report.say(Report.WORDING.explain(
                                "The key cannot be renewed.", List.of(Remedy.FOLLOW.with(name))));
                    }
                }
            }
        }
    }
}
