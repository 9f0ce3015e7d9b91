package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.filesIn;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A flipped bit and a truncation in the prover's files, a key and the certificates. */
class DamagedFilesIT {
    private static final int PLACES = Checkout.effort(1, 20);

    private Site site;
    private RestartableServer<ProverState> prover;

    @BeforeEach
    void serve(@TempDir Path folder) {
        site = new Site(folder);
        prover = RestartableServer.prover(site);
        RestartableServer.initializer(site);
        for (String name : List.of("model", "other")) {
            site.add(name, Known.MODEL);
            site.run("verifier", "commit", name, "--queries", 8).ok();
        }
    }

    @AfterEach
    void stop() {
        site.close();
    }

    @ParameterizedTest
    @EnumSource
    void aDamagedPolynomialIsNamedAndStopsNothingElse(Corruption corruption) throws IOException {
        Path file = polynomialFile();
        byte[] whole = Files.readAllBytes(file);
        for (long place : Corruption.places(file, PLACES)) {
            prover.close();
            Files.write(file, whole);
            corruption.at(file, place);
            prover = RestartableServer.prover(site);

            query("model").fails(3, "'model' is damaged", file.toString());
            site.run("verifier", "commit", "model").fails(3, "'model' is damaged");
            checkAnswers("other");
        }
        assertThat(prover.state().ledger().totals("model")).containsEntry("verifier", 0L);

        Files.write(file, whole);
        checkAnswers("model");
        corruption.at(file, 0);
        site.run("prover", "remove", "model").ok();
        assertThat(file).doesNotExist();
        site.add("model", Known.MODEL);
        checkAnswers("model");
    }

    @Test
    void aBitThatFlipsInAMappedPolynomialGivesNoValueAndNoKey() {
        checkAnswers("model");

        Corruption.FLIPPED_BIT.at(polynomialFile(), 64);

        query("model").fails(3, "failed verification");
        site.run("verifier", "commit", "model").fails(3, "fails its checksum");
        query("model").fails(3, "'model' is damaged");
        checkAnswers("other");
    }

    @ParameterizedTest
    @EnumSource
    void damagedMasksEndTheirCommitmentAndARenewalReplacesThem(Corruption corruption) {
        site.run("prover", "remove", "other").ok();
        Path masks = site.data("prover").resolve("masks");
        for (long place : Corruption.places(filesIn(masks).getFirst(), PLACES)) {
            prover.close();
            Path file = filesIn(masks).getFirst();
            corruption.at(file, place);
            prover = RestartableServer.prover(site);

            site.run("verifier", "query", "model", 3, "--no-renew").fails(4, "has ended, because", file.toString());
            checkAnswers("model");
            assertThat(filesIn(masks)).hasSize(1).doesNotContain(file);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDamagedKeyIsNeverBlamedOnTheProver(Corruption corruption) throws IOException {
        Path key = site.data("verifier").resolve("model.key");
        byte[] whole = Files.readAllBytes(key);
        for (long place : Corruption.places(key, 10 * PLACES)) {
            Files.write(key, whole);
            corruption.at(key, place);

            query("model").fails(2, key.toString(), "--accept-change");
        }
        site.run("verifier", "commit", "model").fails(2, key.toString(), "--accept-change");
        checkAnswers("other");
        site.run("verifier", "commit", "model", "--accept-change").ok();
        checkAnswers("model");
    }

    @Test
    void aKeyIsRefusedUnderAnotherNameAndKept() throws IOException {
        Path key = site.data("verifier").resolve("other.key");
        Files.move(key.resolveSibling("model.key"), key, StandardCopyOption.REPLACE_EXISTING);

        query("other").fails(2, key.toString(), "is the key for 'model'");
        site.run("verifier", "commit", "other", "--accept-change").fails(2, "is the key for 'model'");

        Files.move(key, key.resolveSibling("model.key"));
        checkAnswers("model");
    }

    @Test
    void aKeyFromALaterReleaseIsNamedAndKept() throws IOException {
        Path key = site.data("verifier").resolve("model.key");
        byte[] newer = Files.readAllBytes(markAsLaterFormat(key));

        query("model").fails(2, key.toString(), "key format 99", "newer infocommit");
        site.run("verifier", "commit", "model", "--accept-change").fails(2, "newer infocommit");

        assertThat(key).hasBinaryContent(newer);
    }

    @Test
    void masksFromALaterReleaseOrThatCannotBeReadJustNowEndNoCommitment() throws IOException {
        site.run("prover", "remove", "other").ok();
        Path masks = filesIn(site.data("prover").resolve("masks")).getFirst();
        byte[] whole = Files.readAllBytes(masks);
        prover.close();
        markAsLaterFormat(masks);
        prover = RestartableServer.prover(site);
        query("model").fails(1, masks.toString(), "format 99", "newer infocommit");

        // Reading a folder fails even for root.
        Files.delete(masks);
        Files.createDirectory(masks);
        query("model").fails(1, "Cannot read " + masks);

        Files.delete(masks);
        Files.write(masks, whole);
        site.run("verifier", "query", "model", 3, "--no-renew").ok();
    }

    @Test
    void aPolynomialThatCannotBeReadKeepsNothingElseFromABackup() throws IOException {
        Path file = polynomialFile();
        Files.delete(file);
        Files.createDirectory(file);
        Path backup = site.folder().resolve("backup");

        site.run("prover", "backup", backup).fails(3, "all but what is damaged", "Cannot read " + file);

        assertThat(site.run("prover", "list", "--data", backup).ok().out())
                .contains("other")
                .doesNotContain("model");
    }

    private static Path markAsLaterFormat(Path file) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
        new FileFormat(new String(bytes.array(), 0, 8, StandardCharsets.US_ASCII), 99, "file").write(bytes);
        return Files.write(file, bytes.array());
    }

    /** Some bytes of a PEM file mean nothing, such as its last line break. Harm there must change nothing. */
    @ParameterizedTest
    @EnumSource
    void aDamagedCertificateOrPrivateKeyIsRefusedByItsFolder(Corruption corruption) throws IOException {
        for (String name : List.of("ca.pem", "cert.pem", "key.pem")) {
            Path file = site.tls("verifier").resolve(name);
            byte[] whole = Files.readAllBytes(file);
            int refused = 0;
            for (long place : Corruption.places(file, 2 * PLACES)) {
                corruption.at(file, place);
                Result result = query("model");
                if (result.exitCode() == 0) {
                    assertThat(result.values()).containsExactly("102");
                } else {
                    result.fails(2, site.tls("verifier").toString());
                    refused++;
                }
                Files.write(file, whole);
            }
            assertThat(refused).as(name).isPositive();
        }
        for (String server : List.of("prover", "initializer")) {
            Path file = site.tls(server).resolve("cert.pem");
            corruption.at(file, Files.size(file) / 2);
            site.run(server, "serve").fails(2, file.toString());
        }
        checkAnswers("model");
    }

    private Path polynomialFile() {
        return FileKind.POLYNOMIAL.path(
                site.data("prover"), prover.state().catalog().named("model").id());
    }

    private Result query(String name) {
        return site.run("verifier", "query", name, 3);
    }

    private void checkAnswers(String name) {
        assertThat(query(name).values()).containsExactly("102");
    }
}
