package io.infocommit.internal.cli.certs;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.tls.Credentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code certs}: by itself for one operator, and with its commands for separate organisations. */
@Command(
        name = "certs",
        description = {
            "Makes a private CA, and a folder of certificates for each party.",
            "Run again, it adds the missing parties and overwrites nothing. Separate organisations use "
                    + "the commands below instead, so that no private key travels."
        })
public final class CertsCommand implements Callable<Integer> {
    private static final Path DEFAULT_FOLDER = Path.of("certs");
    private static final int DEFAULT_DAYS = 365;
    private static final String HOST =
            "A host name or IP address to cover, besides localhost and 127.0.0.1. Repeatable.";

    @Spec
    private CommandSpec spec;

    @Mixin
    private Report report;

    @Option(names = "--out", paramLabel = "DIR", description = "Where the folders go. Default: certs.")
    private Path out = DEFAULT_FOLDER;

    @Option(
            names = "--host",
            paramLabel = "[PARTY=]H",
            description = HOST + " PARTY is the one server to cover it. Without it, each can pose as being there.")
    private List<String> hosts = new ArrayList<>();

    @Option(
            names = "--initializer",
            paramLabel = "NAME",
            description = "An initializer. Repeatable. Default: initializer.")
    private List<String> initializers = new ArrayList<>();

    @Option(names = "--prover", paramLabel = "NAME", description = "A prover. Repeatable. Default: prover.")
    private List<String> provers = new ArrayList<>();

    @Option(names = "--verifier", paramLabel = "NAME", description = "A verifier. Repeatable. Default: verifier.")
    private List<String> verifiers = new ArrayList<>();

    @Option(
            names = "--author",
            paramLabel = "NAME",
            description = "An author, who vouches for data from afar. Repeatable. Default: none.")
    private List<String> authors = new ArrayList<>();

    @Option(names = "--days", paramLabel = "N", description = "How long the certificates last. Default: 365.")
    private int days = DEFAULT_DAYS;

    @Override
    public Integer call() throws IOException {
        var validity = Validity.days(days);
        var parties = new ArrayList<>(named(Role.INITIALIZER, initializers));
        parties.addAll(named(Role.PROVER, provers));
        refuseHostsOfOthers(parties.stream().map(Party::name).toList());
        parties.addAll(named(Role.VERIFIER, verifiers));
        if (!authors.isEmpty()) {
            parties.addAll(named(Role.AUTHOR, authors));
        }
        new OperatorFolders(out, report).complete(parties, validity);
        if (initializers.size() > 1) {
            report.say(
                    "This machine has every initializer's private key, which is fine for a trial. In earnest, each makes its"
                            + " own with `infocommit certs request`.");
        }
        return 0;
    }

    private List<Party> named(Role role, List<String> names) {
        return (names.isEmpty() ? Stream.of(role.toString()) : names.stream().distinct())
                .map(name -> new Party(role, name, hostsOf(name)))
                .toList();
    }

    private List<String> hostsOf(String party) {
        return hosts.stream()
                .filter(host -> !host.contains("=") || host.startsWith(party + "="))
                .map(host -> host.substring(host.indexOf('=') + 1))
                .toList();
    }

    private void refuseHostsOfOthers(List<String> servers) {
        for (String host : hosts) {
            if (host.contains("=") && !servers.contains(host.substring(0, host.indexOf('=')))) {
                throw new BadInputException(
                        "--host " + Printable.quoted(host) + " names no server. Before the =, write "
                                + String.join(" or ", servers) + ", or add that name with --prover or --initializer.");
            }
        }
    }

    @Command(description = "Makes only the CA, unless there is one.")
    void ca(
            @Mixin Report report,
            @Option(names = "--out", paramLabel = "DIR", description = "The CA goes in DIR/ca. Default: certs.")
                    Optional<Path> out)
            throws IOException {
        refuseFlagsBeforeCommand();
        new OperatorFolders(out.orElse(DEFAULT_FOLDER), report).authority();
    }

    @Command(description = "Writes request.csr for the CA to sign, and key.pem unless there is one.")
    void request(
            @Mixin Report report,
            @Parameters(paramLabel = "ROLE", description = "initializer, prover, verifier or author.") String role,
            @Parameters(paramLabel = "NAME", description = "The name that the other parties know this one by.")
                    String name,
            @Option(names = "--host", paramLabel = "H", description = HOST) @Nullable List<String> hosts,
            @Option(names = "--out", paramLabel = "DIR", description = "This party's folder. Default: certs/NAME.")
                    Optional<Path> out)
            throws IOException {
        refuseFlagsBeforeCommand();
        var party = new Party(Role.parse(role), name, hosts == null ? List.of() : hosts);
        Path folder = out.orElseGet(() -> new OperatorFolders(DEFAULT_FOLDER, report).of(party));
        var current = IssuedCertificate.find(party, folder);
        var request = SigningRequest.write(party, folder);
        Path file = folder.resolve(Pem.REQUEST);
        showWithKey(
                report,
                "made " + file + ": " + party + " at " + String.join(", ", party.hosts()),
                party.object("made", file),
                request);
        current.filter(issued -> !party.hosts().containsAll(issued.party().hosts()))
                .ifPresent(
                        issued -> report.say("This covers fewer hosts than the present certificate: " + issued + "."));
        report.say("Send it to the CA, who runs `infocommit certs sign request.csr --role " + party.role()
                + " --out DIR`.");
        report.say("Put the cert.pem and ca.pem that come back beside key.pem, and use --tls " + folder);
    }

    @Command(
            description = {
                "Signs a request, and writes cert.pem and ca.pem.",
                "It takes only the name, role, hosts and public key from the request, and shows them."
            })
    void sign(
            @Mixin Report report,
            @Option(
                            names = "--role",
                            required = true,
                            paramLabel = "ROLE",
                            description = "The role that you mean to grant. A request for another is refused.")
                    String role,
            @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where cert.pem and ca.pem go.")
                    Path out,
            @Option(names = "--ca", paramLabel = "DIR", description = "The CA's folder. Default: certs/ca.")
                    Optional<Path> ca,
            @Option(names = "--days", paramLabel = "N", description = "How long the certificate lasts. Default: 365.")
                    Optional<Integer> days,
            @Parameters(paramLabel = "CSR", description = "The request.") Path file)
            throws IOException {
        refuseFlagsBeforeCommand();
        var granted = Role.parse(role);
        var validity = Validity.days(days.orElse(DEFAULT_DAYS));
        var request = SigningRequest.read(file);
        if (request.party().role() != granted) {
            throw new BadInputException(file + " asks to be the " + request.party() + ", but --role is " + granted
                    + ". Nothing was signed; ask for a new request.");
        }
        if (Files.exists(out.resolve(Pem.KEY))
                && !SigningKey.read(out).publicKey().equals(request.publicKey())) {
            throw new BadInputException(out + " holds a key that did not make this request. Use another --out.");
        }
        String verb = IssuedCertificate.find(request.party(), out).isPresent() ? "renewed" : "signed";
        var authority = Authority.open(caFolder(ca.orElse(DEFAULT_FOLDER.resolve(Authority.FOLDER))));
        var issued = IssuedCertificate.of(authority.sign(request, out, validity));
        Path certificate = out.resolve(Pem.CERTIFICATE);
        showWithKey(report, verb + " " + certificate + ": " + issued, issued.object(verb, certificate), request);
        report.say("If that is who asked, send them cert.pem and ca.pem.");
    }

    @Command(
            description =
                    "Prints NAME@KEY, which stands for only this key of a party, wherever its name is allowed or insisted on.")
    void id(
            @Mixin Report report,
            @Parameters(paramLabel = "DIR", description = "The party's folder, with cert.pem.") Path folder)
            throws IOException {
        refuseFlagsBeforeCommand();
        Identity holder = Credentials.holderOf(folder);
        report.result(
                holder.asFlag(),
                Json.of("id", holder.asFlag())
                        .with("role", holder.role())
                        .with("name", holder.name())
                        .with("key_sha256", holder.key()));
    }

    /** {@code certs ca --out DIR} writes DIR/ca, so DIR will do too. */
    private static Path caFolder(Path given) {
        Path below = given.resolve(Authority.FOLDER);
        return !Authority.existsIn(given) && Authority.existsIn(below) ? below : given;
    }

    private static void showWithKey(Report report, String text, Json object, SigningRequest request)
            throws IOException {
        String key = request.fingerprint();
        report.result(Printable.of(text) + "\nkey SHA-256: " + key, object.with("key_sha256", key));
    }

    /** picocli would accept {@code certs --out DIR ca}, and ignore the flag. */
    private void refuseFlagsBeforeCommand() {
        var parsed = spec.commandLine().getParseResult();
        CommandSpec command = parsed.subcommand().commandSpec();
        for (var option : parsed.matchedOptions()) {
            if (!option.inherited()) {
                throw new BadInputException(option.longestName() + " before `" + command.name()
                        + "` has no effect. See `" + command.qualifiedName() + " --help`.");
            }
        }
    }
}
