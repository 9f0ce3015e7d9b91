package io.infocommit.internal.cli.certs;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "sign",
        description = {
            "Signs a request, and writes cert.pem and ca.pem.",
            "It takes only the name, role, hosts and public key from the request, and shows them."
        })
@SuppressWarnings("NullAway.Init")
final class SignCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private Report report;

    @Parameters(paramLabel = "CSR", description = "The request.")
    private Path file;

    @Option(
            names = "--role",
            required = true,
            paramLabel = "ROLE",
            description = "The role that you mean to grant. A request for another is refused.")
    private String role;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where cert.pem and ca.pem go.")
    private Path out;

    @Option(names = "--ca", paramLabel = "DIR", description = "The CA's folder. Default: certs/ca.")
    private Path ca = CertsCommand.DEFAULT_FOLDER.resolve(Authority.FOLDER);

    @Option(names = "--days", paramLabel = "N", description = "How long the certificate lasts. Default: 365.")
    private int days = CertsCommand.DEFAULT_DAYS;

    @Override
    public Integer call() throws IOException {
        CertsCommand.refuseFlagsBefore(spec);
        var granted = Role.parse(role);
        var validity = Validity.days(days);
        var request = Request.read(file);
        if (request.party().role() != granted) {
            throw new BadInputException(file + " asks to be the " + request.party() + ", but --role is " + granted
                    + ". Nothing was signed; ask for a new request.");
        }
        if (Files.exists(out.resolve(Pem.KEY))
                && !SigningKey.read(out).publicKey().equals(request.publicKey())) {
            throw new BadInputException(out + " holds a key that did not make this request. Use another --out.");
        }
        String verb = Issued.find(request.party(), out).isPresent() ? "renewed" : "signed";
        var issued = Issued.of(Authority.open(caFolder()).sign(request, out, validity));

        var object = issued.object(verb, out.resolve(Pem.CERTIFICATE));
        object.put("key_sha256", request.fingerprint());
        report.result(
                Printable.of(verb + " " + out.resolve(Pem.CERTIFICATE) + ": " + issued) + "\nkey SHA-256: "
                        + request.fingerprint(),
                object);
        report.say("If that is who asked, send them cert.pem and ca.pem.");
        return 0;
    }

    /** {@code certs ca --out DIR} writes DIR/ca, so DIR will do too. */
    private Path caFolder() {
        Path below = ca.resolve(Authority.FOLDER);
        return !Authority.existsIn(ca) && Authority.existsIn(below) ? below : ca;
    }
}
