package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive, and the first thing that anyone runs from it. */
class DemoIT {
    private Site site;
    private Path temporary;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        site = new Site(folder);
        temporary = Files.createDirectory(folder.resolve("tmp"));
    }

    @AfterEach
    void close() {
        site.close();
    }

    private Running start(Object... words) {
        ProcessBuilder demo = site.program(words);
        demo.environment().put("INFOCOMMIT_JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);
        demo.environment().put("INFOCOMMIT_DATABASE", "not for the demo");
        return site.start(demo);
    }

    @Test
    @Slow
    void runsFromTheArchiveThroughALinkAndUnderAPathWithSpaces() throws IOException {
        Path home = Files.createDirectory(site.folder().resolve("my programs"));
        site.start(site.program("tar", "-xzf", Checkout.HOME + ".tar.gz", "-C", home))
                .finish()
                .ok();
        Path link = Files.createSymbolicLink(
                site.folder().resolve("link"), home.resolve(Checkout.RELEASE + "/bin/infocommit"));

        Result demo = start(link, "demo").finish().ok();

        assertThat(demo.out()).isEqualTo("3\t102\n4\t659\n");
        assertThat(demo.err())
                .contains("kernel: vector", "seeds (", "B (", "Γ (", "Ω (", "v (", "u (", "Caught")
                .doesNotContainIgnoringCase("warning");
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    @Slow
    void takesAFileWithTheFlagsOfAddCommitAndQuery() {
        String file = site.write("model.csv", "1, 0, -7, 5, 0, 3");

        Result demo = start(
                        Checkout.LAUNCHER,
                        "demo",
                        file,
                        2,
                        "0x10",
                        "--order",
                        "high-first",
                        "--privacy",
                        "paper",
                        "--r",
                        10,
                        "--c",
                        10,
                        "--signed")
                .finish()
                .ok();

        assertThat(demo.out()).isEqualTo("2\t-1\n0x10\t1021187\n");
        assertThat(demo.err()).contains("lifts the default leak cap", "2^-32.2", "Caught");
    }

    @Test
    @Slow
    void leavesNothingBehindWhenItIsStopped() {
        Running demo = start(Checkout.LAUNCHER, "demo", site.write("model.csv", Known.MODEL), "--points", "-");
        Wait.until(
                "it waits for points",
                () -> demo.err().contains("The verifier checks")
                        || !demo.process().isAlive());
        List<ProcessHandle> servers = demo.process().descendants().toList();

        demo.process().toHandle().destroy();
        demo.process().onExit().join();

        assertThat(servers).hasSize(2).noneMatch(ProcessHandle::isAlive);
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    @Slow
    void withThreeItShowsAPartAndCatchesAProverAndAnInitializerWhoForgeTogether() {
        Result demo = start(Checkout.HOME.resolve("bin/infocommit"), "demo", "--three")
                .finish()
                .ok();

        assertThat(demo.out()).isEqualTo("3\t102\n4\t659\n");
        assertThat(demo.err())
                .contains("That of north begins", "forge together", "Caught: The three parts of 'demo' each passed");
        assertThat(temporary).isEmptyDirectory();
    }
}
