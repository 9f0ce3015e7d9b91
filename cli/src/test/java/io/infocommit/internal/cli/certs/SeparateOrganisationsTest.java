package io.infocommit.internal.cli.certs;

import static io.infocommit.internal.cli.CommandResult.infocommit;
import static io.infocommit.internal.cli.certs.Folders.contents;
import static io.infocommit.internal.cli.certs.Folders.der;
import static io.infocommit.internal.cli.certs.Folders.hosts;
import static io.infocommit.internal.cli.certs.Folders.keyFitsCertificate;
import static io.infocommit.internal.cli.certs.Folders.validated;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.cli.CommandResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.HashMap;
import java.util.Map;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.ExtensionsGenerator;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.pkcs.jcajce.JcaPKCS10CertificationRequestBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeparateOrganisationsTest {
    /** One of each size, since they are slow to make. */
    private static final Map<Integer, KeyPair> RSA_KEYS = new HashMap<>();

    private Path ca;
    private Path acme;
    private Path request;
    private Path signed;

    @BeforeEach
    void makeACaAndARequest(@TempDir Path folder) {
        ca = folder.resolve("ca");
        acme = folder.resolve("acme");
        request = acme.resolve("request.csr");
        signed = folder.resolve("signed");
        infocommit("certs", "ca", "--out", folder).succeeded();
        request("--host=acme.example").succeeded();
    }

    @Test
    void aRequestComesBackSignedAndNoKeyTravels() throws Exception {
        String fingerprint =
                request("--host=acme.example").out().lines().toList().getLast();

        assertThat(sign(request, "prover", signed).succeeded().out())
                .contains("prover 'acme' at localhost, 127.0.0.1, acme.example", fingerprint);

        assertThat(contents(signed)).containsOnlyKeys("ca.pem", "cert.pem");
        assertThat(contents(ca)).containsOnlyKeys("ca.pem", "key.pem");
        assertThat(validated(signed).getSubjectX500Principal().getName()).isEqualTo("CN=acme,OU=prover");
        Files.copy(signed.resolve("cert.pem"), acme.resolve("cert.pem"));
        assertThat(keyFitsCertificate(acme)).isTrue();
    }

    @Test
    void theFolderThatWasGivenForTheCaWillDoToSign() throws Exception {
        infocommit("certs", "sign", request, "--role", "prover", "--out", signed, "--ca", ca.resolve(".."))
                .succeeded();

        assertThat(validated(signed).getSubjectX500Principal().getName()).isEqualTo("CN=acme,OU=prover");
    }

    @Test
    void renewingIsTheSameTwoStepsAndKeepsTheKey() throws Exception {
        sign(request, "prover", acme).succeeded();
        var first = validated(acme);

        assertThat(request("--host=new.example").succeeded().err()).contains("fewer hosts", "acme.example");
        assertThat(sign(request, "prover", acme).succeeded().out()).startsWith("renewed ");

        assertThat(validated(acme).getPublicKey()).isEqualTo(first.getPublicKey());
        assertThat(validated(acme).getSerialNumber()).isNotEqualTo(first.getSerialNumber());
        assertThat(hosts(validated(acme))).endsWith("new.example");
    }

    @Test
    void refusesAnyOtherRole() {
        sign(request, "initializer", signed).wasBadInput("prover 'acme'", "--role is initializer");
        assertThat(signed).doesNotExist();
    }

    @Test
    void refusesARequestThatChangedOnTheWay() throws Exception {
        byte[] changed =
                new String(der(request), ISO_8859_1).replace("acme", "acne").getBytes(ISO_8859_1);
        Files.write(request, Pem.encode("CERTIFICATE REQUEST", changed));

        sign(request, "prover", signed).wasBadInput("signature is wrong");
    }

    @Test
    void takesNothingFromARequestButNameRoleHostsAndKey() throws Exception {
        writeForeignRequest("O=Acme,OU=verifier,CN=bob", 2048, "bob.example");

        sign(request, "verifier", signed).succeeded();

        var certificate = validated(signed);
        assertThat(certificate.getSubjectX500Principal().getName()).isEqualTo("CN=bob,OU=verifier");
        assertThat(certificate.getBasicConstraints()).isNegative();
        assertThat(hosts(certificate)).containsExactly("localhost", "127.0.0.1", "bob.example");
    }

    @Test
    void refusesTwoRolesAWildcardAndAWeakKey() throws Exception {
        writeForeignRequest("OU=verifier,OU=initializer,CN=bob", 2048, "bob.example");
        sign(request, "verifier", signed).wasBadInput("exactly one OU");
        writeForeignRequest("OU=verifier,CN=bob", 2048, "*.example");
        sign(request, "verifier", signed).wasBadInput("'*.example' is not a host");
        writeForeignRequest("OU=verifier,CN=bob", 1024, "bob.example");
        sign(request, "verifier", signed).wasBadInput("at least 2048 bits");
    }

    @Test
    void refusesWhatIsNotARequestWithoutQuotingIt() throws Exception {
        String secret = Files.readAllLines(acme.resolve("key.pem")).get(1);
        var result = sign(acme.resolve("key.pem"), "prover", signed).wasBadInput("is not a PEM certificate request");
        assertThat(result.err()).doesNotContain(secret);
        sign(acme, "prover", signed).wasBadInput("is not a PEM certificate request");
        sign(acme.resolve("absent.csr"), "prover", signed).wasBadInput("absent.csr");
        Files.write(request, Pem.encode("CERTIFICATE REQUEST", new byte[] {0x30, 0x03, 1}));
        sign(request, "prover", signed).wasBadInput("is not a PEM certificate request");
    }

    @Test
    void neverTouchesAnotherPartysFolder() throws Exception {
        sign(request, "prover", acme).succeeded();
        var before = contents(acme);
        Path other = acme.resolveSibling("other");
        infocommit("certs", "request", "prover", "acme", "--out", other).succeeded();

        sign(other.resolve("request.csr"), "prover", acme).wasBadInput("did not make this request");
        infocommit("certs", "request", "verifier", "bob", "--out", acme).wasBadInput("belongs to prover 'acme'");

        assertThat(contents(acme)).isEqualTo(before);
    }

    @Test
    void saysWhatIsWrongWithTheCa() throws Exception {
        Files.copy(acme.resolve("key.pem"), ca.resolve("key.pem"), REPLACE_EXISTING);
        sign(request, "prover", signed).wasBadInput("does not belong to its ca.pem");
        Files.delete(ca.resolve("key.pem"));
        sign(request, "prover", signed).wasBadInput("key.pem is missing");
        Files.delete(ca.resolve("ca.pem"));
        sign(request, "prover", signed).wasBadInput("`infocommit certs ca`");
    }

    private CommandResult request(String host) {
        return infocommit("certs", "request", "prover", "acme", host, "--out", acme);
    }

    private CommandResult sign(Path file, String role, Path out) {
        return infocommit("certs", "sign", file, "--role", role, "--out", out, "--ca", ca);
    }

    /** An RSA request from another tool, which also asks to be a CA and for an e-mail address. */
    private void writeForeignRequest(String subject, int bits, String host) throws Exception {
        var generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(bits);
        var keys = RSA_KEYS.computeIfAbsent(bits, _ -> generator.generateKeyPair());
        var extensions = new ExtensionsGenerator();
        extensions.addExtension(Extension.basicConstraints, true, new BasicConstraints(true));
        extensions.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(new GeneralName[] {
            new GeneralName(GeneralName.dNSName, host), new GeneralName(GeneralName.rfc822Name, "bob@example.org")
        }));
        var foreign = new JcaPKCS10CertificationRequestBuilder(new X500Name(subject), keys.getPublic())
                .addAttribute(PKCSObjectIdentifiers.pkcs_9_at_extensionRequest, extensions.generate())
                .build(new JcaContentSignerBuilder("SHA256withRSA").build(keys.getPrivate()));
        Files.write(request, Pem.encode("CERTIFICATE REQUEST", foreign.getEncoded()));
    }
}
