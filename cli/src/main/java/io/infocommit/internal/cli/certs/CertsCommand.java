package io.infocommit.internal.cli.certs;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** {@code certs}: the CA and every party's folder, for one operator. */
@Command(
        name = "certs",
        description = {
            "Makes a private CA, and a folder of certificates for each party.",
            "Run again, it adds the missing parties and overwrites nothing. Separate organisations use "
                    + "the commands below instead, so that no private key travels."
        },
        subcommands = {CaCommand.class, RequestCommand.class, SignCommand.class})
@SuppressWarnings("NullAway.Init")
public final class CertsCommand implements Callable<Integer> {
    static final Path DEFAULT_FOLDER = Path.of("certs");
    static final int DEFAULT_DAYS = 365;

    @Mixin
    private Report report;

    @Option(names = "--out", paramLabel = "DIR", description = "Where the folders go. Default: certs.")
    private Path out = DEFAULT_FOLDER;

    @Option(
            names = "--host",
            paramLabel = "H",
            description = "A host name or IP address to cover, besides localhost and 127.0.0.1. Repeatable.")
    private List<String> hosts = new ArrayList<>();

    @Option(names = "--prover", paramLabel = "NAME", description = "A prover. Repeatable. Default: prover.")
    private List<String> provers = new ArrayList<>();

    @Option(names = "--verifier", paramLabel = "NAME", description = "A verifier. Repeatable. Default: verifier.")
    private List<String> verifiers = new ArrayList<>();

    @Option(names = "--days", paramLabel = "N", description = "How long the certificates last. Default: 365.")
    private int days = DEFAULT_DAYS;

    @Override
    public Integer call() throws IOException {
        var validity = Validity.days(days);
        var missing = new ArrayList<Party>();
        var kept = new ArrayList<Issued>();
        for (var party : parties()) {
            Issued.find(party, folderOf(party)).ifPresentOrElse(kept::add, () -> missing.add(party));
        }
        if (!missing.isEmpty()) {
            var authority = authorityOf(kept);
            for (var party : missing) {
                show("made", Issued.of(authority.issue(party, folderOf(party), validity)));
            }
        }
        for (var issued : kept) {
            show("kept", issued);
            warnIfUnfit(issued);
        }
        return 0;
    }

    /** picocli would accept {@code certs --out DIR ca}, and ignore the flag. */
    static void refuseFlagsBefore(CommandSpec subcommand) {
        for (var option : subcommand.parent().commandLine().getParseResult().matchedOptions()) {
            if (!option.inherited()) {
                throw new BadInputException(option.longestName() + " before `" + subcommand.name()
                        + "` has no effect. See `" + subcommand.qualifiedName() + " --help`.");
            }
        }
    }

    static Path folderOf(Path parent, Party party) {
        if (party.name().equalsIgnoreCase(Authority.FOLDER)) {
            throw new BadInputException("'" + party.name() + "' is the CA's folder. Give the party another name.");
        }
        return parent.resolve(party.name());
    }

    private Path folderOf(Party party) {
        return folderOf(out, party);
    }

    private List<Party> parties() {
        var parties = Stream.of(
                        named(Role.INITIALIZER, List.of()),
                        named(Role.PROVER, provers),
                        named(Role.VERIFIER, verifiers))
                .flatMap(List::stream)
                .toList();
        // Some file systems ignore case.
        var byFolder = new TreeMap<String, Party>(String.CASE_INSENSITIVE_ORDER);
        for (var party : parties) {
            var other = byFolder.put(party.name(), party);
            if (other != null) {
                throw new BadInputException(
                        "The " + other + " and the " + party + " would share a folder. Rename one.");
            }
        }
        return parties;
    }

    private List<Party> named(Role role, List<String> names) {
        return (names.isEmpty() ? Stream.of(role.toString()) : names.stream().distinct())
                .map(name -> new Party(role, name, hosts))
                .toList();
    }

    /** A new party is of use only if the CA that signed the others signs it too. */
    private Authority authorityOf(List<Issued> kept) throws IOException {
        Path folder = out.resolve(Authority.FOLDER);
        boolean exists = Authority.existsIn(folder);
        for (var issued : kept) {
            if (!exists || !Authority.open(folder).certificate().getSubject().equals(issued.issuer())) {
                throw new BadInputException("The CA that signed " + folderOf(issued.party()) + " is not in " + folder
                        + ". Put it back, or start afresh with another --out.");
            }
        }
        return exists ? Authority.open(folder) : CaCommand.makeOrKeep(folder, report);
    }

    private void show(String verb, Issued issued) {
        report.result(
                Printable.of(verb + " " + folderOf(issued.party()) + ": " + issued),
                issued.object(verb, folderOf(issued.party())));
    }

    private void warnIfUnfit(Issued issued) {
        var party = issued.party();
        Path folder = folderOf(party);
        var wanted = new Party(party.role(), party.name(), hosts);
        String fault;
        if (!Files.exists(folder.resolve(Pem.KEY))) {
            fault = "has no key.pem beside it";
        } else if (issued.until().isBefore(Instant.now())) {
            fault = "has expired";
        } else if (party.role() != Role.VERIFIER && !party.hosts().containsAll(wanted.hosts())) {
            fault = "does not cover every --host";
        } else {
            return;
        }
        report.say(folder.resolve(Pem.CERTIFICATE) + " " + fault + ". To replace it, delete it and run this again.");
    }
}
