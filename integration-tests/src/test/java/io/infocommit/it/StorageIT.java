package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Site;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Audited storage, with no initializer running. */
class StorageIT {
    private Site site;
    private Path out;

    @BeforeEach
    void serve(@TempDir Path folder) throws IOException {
        site = new Site(folder);
        new InProcessServers(site).prover();
        out = Files.createDirectory(folder.resolve("out")).resolve("fetched");
    }

    @AfterEach
    void stop() {
        site.close();
    }

    private Path store(String name, byte[] content, String field) throws IOException {
        Path file = Files.write(site.folder().resolve(name + ".bin"), content);
        site.run("prover", "add", name, file, "--format", "bytes", "--privacy", "none", "--field", field)
                .ok();
        site.run("verifier", "commit", name, "--from", file, "--format", "bytes", "--field", field)
                .ok();
        return file;
    }

    private static byte[] random(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    @ParameterizedTest
    @CsvSource({"goldilocks, 0", "goldilocks, 700001", "babybear, 31", "bls12-381, 1000"})
    void auditsAndFetchesAFileOfWhichNoCopyIsKept(String field, int length) throws IOException {
        Files.delete(store("file", random(length), field));

        assertThat(site.run("verifier", "audit", "file").ok().out()).contains("passed");
        site.run("verifier", "fetch", "file", "--out", out).ok();

        assertThat(out).hasBinaryContent(random(length));
    }

    @Test
    void zerosAtTheEndOfAFileComeBack() throws IOException {
        byte[] content = Arrays.copyOf(new byte[] {1, (byte) 0x80}, 14);
        store("file", content, "goldilocks");

        site.run("verifier", "fetch", "file", "--out", out).ok();

        assertThat(out).hasBinaryContent(content);
    }

    @Test
    void verifyCatchesOneChangedByteWhoseChecksumWasRepaired() throws IOException {
        store("file", random(10_000), "goldilocks");
        site.run("verifier", "audit", "file").ok();
        Path stored = storedFile();
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(stored)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(64 + 8, (byte) (bytes.get(64 + 8) ^ 1));
        bytes.putInt(bytes.limit() - 4, FileFormat.checksum(bytes.slice(64, bytes.limit() - 68)));
        PrivateFiles.replace(stored, bytes.array());

        site.run("verifier", "audit", "file").fails(3, "failed verification");
        site.run("verifier", "fetch", "file", "--out", out).fails(3, "failed verification");

        assertThat(out.getParent()).isEmptyDirectory();
    }

    @Test
    void aMissingByteFailsAndLeavesTheOldFileInPlace() throws IOException {
        byte[] content = random(10_000);
        content[content.length - 1] = 0;
        store("file", content, "goldilocks");
        Files.writeString(out, "older");
        site.run("prover", "remove", "file").ok();
        site.run("verifier", "audit", "file").fails(3, "no longer has");

        Path shorter = Files.write(site.folder().resolve("shorter"), Arrays.copyOf(content, content.length - 1));
        site.run("prover", "add", "file", shorter, "--format", "bytes", "--privacy", "none")
                .ok();

        site.run("verifier", "audit", "file").fails(3, "9999 bytes");
        site.run("verifier", "fetch", "file", "--out", out).fails(3, "9999 bytes");
        assertThat(out).hasContent("older");
    }

    @Test
    void aKeyIsNotMadeFromAnotherFileByAccident() throws IOException {
        byte[] content = random(100);
        Path file = store("file", content, "goldilocks");
        Files.write(file, random(101));
        site.run("verifier", "commit", "file", "--from", file, "--format", "bytes")
                .fails(3, "100 bytes", "101 bytes");

        content[0]++;
        Files.write(file, content);
        site.run("verifier", "commit", "file", "--from", file, "--format", "bytes")
                .fails(3, "other data", "--accept-change");
        site.run("verifier", "commit", "file", "--from", file, "--format", "bytes", "--if-missing")
                .fails(3, "other data");
        site.run("verifier", "commit", "file").fails(2, "--from");
        site.run("verifier", "audit", "file").ok();

        site.run("verifier", "commit", "file", "--from", file, "--format", "bytes", "--accept-change")
                .ok();
        site.run("verifier", "audit", "file").fails(3, "failed verification");
    }

    @Test
    void theProverDoesNotChooseTheFieldOfOnesOwnCoefficients() {
        site.add("model", Known.MODEL, "--privacy", "none", "--field", "babybear");
        String file = site.write("own.txt", Known.MODEL);

        site.run("verifier", "commit", "model", "--from", file).fails(3, "over babybear", "over goldilocks");
        site.run("verifier", "commit", "model", "--from", file, "--field", "babybear")
                .ok();
    }

    @Test
    void aKeyCanBeMadeBeforeTheProverHasTheFile() {
        String file = site.write("early.txt", "some text");

        assertThat(site.run("verifier", "commit", "early", "--from", file, "--format", "bytes")
                        .ok()
                        .err())
                .contains("Warning");
        site.run("prover", "add", "early", file, "--format", "bytes", "--privacy", "none")
                .ok();

        assertThat(site.run("verifier", "audit", "early", "--rounds", 5, "--json")
                        .ok()
                        .out())
                .contains("\"rounds\":5");
    }

    @Test
    void refusesToFetchWhatIsNoArchiveOrIntoWhatIsNoFile() throws IOException {
        store("file", random(10), "goldilocks");
        site.add("plain", Known.MODEL, "--privacy", "none");
        site.run("verifier", "commit", "plain", "--from", site.write("plain.txt", Known.MODEL))
                .ok();

        site.run("verifier", "fetch", "plain", "--out", out).fails(4, "--format bytes");
        site.run("verifier", "fetch", "file", "--out", out.getParent()).fails(2, "cannot be a file");
        site.run("verifier", "fetch", "file", "--out", out.resolve("deeper")).fails(2, "cannot be a file");
    }

    private Path storedFile() throws IOException {
        try (var files = Files.list(site.data("prover").resolve("polynomials"))) {
            return files.findFirst().orElseThrow();
        }
    }
}
