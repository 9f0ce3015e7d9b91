package io.infocommit.internal.cli.certs;

import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Role;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "request", description = "Writes request.csr for the CA to sign, and key.pem unless there is one.")
@SuppressWarnings("NullAway.Init")
final class RequestCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private Report report;

    @Parameters(index = "0", paramLabel = "ROLE", description = "initializer, prover or verifier.")
    private String role;

    @Parameters(index = "1", paramLabel = "NAME", description = "The name that the other parties know this one by.")
    private String name;

    @Option(
            names = "--host",
            paramLabel = "H",
            description = "A host name or IP address to cover, besides localhost and 127.0.0.1. Repeatable.")
    private List<String> hosts = new ArrayList<>();

    @Option(names = "--out", paramLabel = "DIR", description = "This party's folder. Default: certs/NAME.")
    private @Nullable Path out;

    @Override
    public Integer call() throws IOException {
        CertsCommand.refuseFlagsBefore(spec);
        var party = new Party(Role.parse(role), name, hosts);
        Path folder = out == null ? CertsCommand.folderOf(CertsCommand.DEFAULT_FOLDER, party) : out;
        var current = Issued.find(party, folder);
        var request = Request.write(party, folder);

        var object = party.object("made", folder.resolve(Pem.REQUEST));
        object.put("key_sha256", request.fingerprint());
        report.result(
                Printable.of("made " + folder.resolve(Pem.REQUEST) + ": " + party + " at "
                                + String.join(", ", party.hosts()))
                        + "\nkey SHA-256: " + request.fingerprint(),
                object);
        if (current.isPresent()
                && !party.hosts().containsAll(current.get().party().hosts())) {
            report.say("This covers fewer hosts than the present certificate: " + current.get() + ".");
        }
        report.say("Send it to the CA, who runs `infocommit certs sign request.csr --role " + party.role()
                + " --out DIR`.");
        report.say("Put the cert.pem and ca.pem that come back beside key.pem, and use --tls " + folder);
        return 0;
    }
}
