package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.InputFlags;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.TermsFlags;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.Table;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.keys.MaxAge;
import io.infocommit.internal.verifier.session.CommitParameters;
import io.infocommit.internal.verifier.session.Committer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "commit", description = "Gets a key for a polynomial, and says whether its pin was vouched for.")
final class CommitCommand extends ClientFlags implements Runnable {
    @Parameters(paramLabel = "NAME", description = "The polynomial.")
    private String name;

    @Mixin
    private TermsFlags terms;

    @Option(
            names = "--pin",
            paramLabel = "ID",
            description = "Insist on this pin. Default: that of the existing key, if any.")
    private @Nullable String pin;

    @Option(names = "--accept-change", description = "Replace a key for another polynomial, or a damaged key.")
    private boolean acceptChange;

    @Option(names = "--if-missing", description = "Keep a key that exists. It takes any --author and --max-age.")
    private boolean ifMissing;

    @Option(
            names = "--follow",
            description = "Move to each later version that the author vouches for, now and from now on.")
    private boolean follow;

    @Option(
            names = "--max-age",
            paramLabel = "AGE",
            description =
                    "With --follow: give no value of a version that was replaced or withdrawn longer ago than this. A number with s, m, h or d, or never. Default: the existing key's, else 1d.")
    private @Nullable String maxAge;

    @Option(
            names = "--author",
            paramLabel = "NAME[@KEY]",
            description =
                    "Insist that this author has vouched, for every later version too. Default: the existing key's, if any.")
    private @Nullable String author;

    @Option(
            names = "--from",
            paramLabel = "FILE",
            description =
                    "At `none`: make the key from your own copy, with no initializer. The flags below say how to read it.")
    private @Nullable String from;

    @Mixin
    private InputFlags input;

    @Override
    public void run() {
        Names.check("polynomial", name);
        var wanted = new CommitParameters(
                terms.request(),
                Optional.ofNullable(pin),
                acceptChange,
                ifMissing,
                follow,
                input.options().field(),
                Optional.ofNullable(author).map(text -> Identity.parse(Role.AUTHOR, text)),
                Optional.ofNullable(maxAge).map(MaxAge::parse));
        if (from == null && input.anyButFieldGiven()) {
            throw new BadInputException(
                    "Flags such as --format and --order say how to read --from FILE. Leave them out.");
        }
        try (var client = open()) {
            Committer.Committed committed = from == null ? commit(client, wanted) : commitFrom(client, wanted, from);
            var facts = new KeyReport(committed.key());
            report.done(
                    (committed.kept() ? "Kept the key for '" : "Got a key for '") + name + "' ("
                            + committed.key().description() + ", at "
                            + committed.key().terms().privacy() + "): " + facts.soundness() + ".",
                    facts.object());
            report.say(
                    from == null
                            ? "Pin: " + facts.pin() + "."
                            : "Before you delete your copy, run `infocommit verifier audit " + name + "`.");
            facts.trust().ifPresent(text -> report.say("Trust: " + text + "."));
            if (!committed.kept()) {
                facts.initializerNeeds().forEach(report::say);
            }
            warn(wanted.terms(), committed);
        }
    }

    private void warn(TermsRequest asked, Committer.Committed committed) {
        Terms got = committed.key().terms();
        if (follow && committed.key().following().isEmpty()) {
            report.say("Warning: this key does not follow. For one that does, commit again without --if-missing.");
        }
        if (committed.key().isWithdrawn()) {
            report.say("Warning: this key's version has been withdrawn, so it gives no more values of it.");
        }
        if (asked.isUnmetBy(got)) {
            report.say("Warning: this key's soundness is only 2^-" + (int) got.soundnessBits()
                    + ". For a stronger one, commit again without --c"
                    + (committed.kept() ? " and --if-missing." : "."));
        }
        if (got.privacy().isMasked() && got.description().fileLength().isPresent()) {
            report.say("Warning: at " + got.privacy() + " an archive passes audits, but `fetch` cannot get it back,"
                    + " so keep your copy. For storage, have it added with --privacy none.");
        }
    }

    private Committer.Committed commit(Client client, CommitParameters wanted) {
        try (var progress = Progress.of("Committing")) {
            return client.committer().commit(name, wanted, progress);
        }
    }

    private Committer.Committed commitFrom(Client client, CommitParameters wanted, String file) {
        Optional<Announcement> announced = announced(client);

        // A layout changes how row keys match, so only for a table of numbers may the prover choose it.
        Optional<Layout> layout = announced
                .map(Announcement::description)
                .filter(theirs -> theirs.encoding() instanceof Table)
                .flatMap(Description::layout);
        try (var read = input.read(file, party.data(Role.VERIFIER), () -> layout)) {
            read.summary().forEach(report::say);

            try (var progress = Progress.of("Committing")) {
                return client.committer()
                        .commitFrom(name, announced, read.description(), read::coefficients, wanted, progress);
            }
        }
    }

    /** The key needs no prover, but one that is there can catch a wrong flag while the user still has the file. */
    private Optional<Announcement> announced(Client client) {
        try {
            return Optional.of(client.committer().describe(name));
        } catch (Failure e) {
            if (e.reason() != Reason.UNREACHABLE && e.reason() != Reason.UNKNOWN_POLYNOMIAL) {
                throw e;
            }
            report.say("Warning: going on without comparing to the prover. " + Report.explain(e));
            return Optional.empty();
        }
    }
}
