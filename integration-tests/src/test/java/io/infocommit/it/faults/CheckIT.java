package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.filesIn;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.it.replicas.Monitoring;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code prover check} beside a server, and its advice. */
class CheckIT {
    private Site site;
    private Path file;

    @BeforeEach
    void add(@TempDir Path folder) {
        site = new Site(folder);
        site.add("model", Known.MODEL);
        file = filesIn(site.data("prover").resolve("polynomials")).getFirst();
        site.add("other", Known.MODEL);
    }

    @AfterEach
    void stop() {
        site.close();
    }

    @Test
    void damageShowsInTheListUntilItsFileIsRestoredFromABackup() throws IOException {
        Path backup = site.folder().resolve("backup");
        site.run("prover", "backup", backup).ok();
        assertThat(site.run("prover", "check")).isEqualTo(new Result(0, "model\tok\nother\tok\n", ""));
        Corruption.FLIPPED_BIT.at(file, 70);

        assertThat(site.run("prover", "check", "other").ok().out()).isEqualTo("other\tok\n");
        Result found = site.run("prover", "check", "--json").endsWithError(3, "1 damaged file");

        String damage = "\"damage\":[\"" + file + " fails its checksum in block 0\"]";
        assertThat(found.out()).isEqualTo("{\"name\":\"model\"," + damage + "}\n{\"name\":\"other\",\"damage\":[]}\n");
        assertThat(found.err()).contains("restore the file");
        site.run("prover", "check", "other").ok();
        assertThat(site.run("prover", "list").ok().out())
                .matches("model\t.*\trestricted\tdamaged\n.*\nother\t.*\trestricted\n.*\n");
        assertThat(site.run("prover", "list", "--json").ok().out()).containsOnlyOnce(damage);

        Files.move(
                backup.resolve("polynomials").resolve(file.getFileName()), file, StandardCopyOption.REPLACE_EXISTING);
        site.run("prover", "check", "model").ok();
        assertThat(site.run("prover", "list").ok().out()).doesNotContain("damaged");
    }

    @Test
    void damagedMasksAreCuredByTheRevokeThatItAdvises() {
        InProcessServers.serve(site);
        site.run("verifier", "commit", "model").ok();
        Path masks = filesIn(site.data("prover").resolve("masks")).getFirst();
        Corruption.FLIPPED_BIT.at(masks, masks.toFile().length() - 5);

        assertThat(site.run("prover", "check")
                        .endsWithError(3, "1 damaged file")
                        .err())
                .contains(masks.toString(), "`infocommit prover revoke --verifier verifier`");

        site.run("prover", "revoke", "--verifier", "verifier").ok();
        assertThat(site.run("prover", "list").ok().out()).doesNotContain("damaged");
        assertThat(site.run("verifier", "query", "model", 3).values()).containsExactly("102");
        site.run("prover", "check").ok();
    }

    @Test
    void aWrongNameOrFolderIsNoCleanBillOfHealth() {
        site.run("prover", "check", "modle").fails(4, "no polynomial 'modle'");
        site.run("prover", "check", "--data", site.folder().resolve("elsewhere"))
                .fails(2, "holds no state");
    }

    @Test
    @Slow
    void theServerLogsAndCountsWhatACheckHasFound() {
        Running prover =
                site.start("prover", "serve", "--metrics", "127.0.0.1:0").listening();
        Corruption.FLIPPED_BIT.at(file, 70);
        assertThat(Monitoring.get(prover, "/metrics").body()).contains("infocommit_damaged_files 0");

        site.run("prover", "check").endsWithError(3, "1 damaged file");

        assertThat(Monitoring.get(prover, "/metrics").body()).contains("infocommit_damaged_files 1");
        Wait.until("it is logged", () -> prover.err().contains("ERROR The prover's 'model' is damaged: " + file));
        Corruption.FLIPPED_BIT.at(file, 70);
        site.run("prover", "check").ok();
        assertThat(Monitoring.get(prover, "/metrics").body()).contains("infocommit_damaged_files 0");
    }
}
