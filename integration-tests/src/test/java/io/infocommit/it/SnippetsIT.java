package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.infocommit.internal.party.Role;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Manual;
import io.infocommit.it.support.Release;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the blocks of the manual that stand alone, after setting up what their pages take for granted. */
@Slow
class SnippetsIT {
    private Site site;

    @BeforeEach
    void open(@TempDir Path folder) {
        site = new Site(folder);
    }

    @AfterEach
    void close() {
        site.close();
    }

    private void serveModel() {
        InProcessServers.serve(site);
        site.add("model", Known.MODEL);
        site.run("verifier", "commit", "model").ok();
    }

    /** The same text, with this site's free ports of the loopback. */
    private String local(String block) {
        return block.replace("0.0.0.0", "127.0.0.1")
                .replace(":7701", site.initializerAddress().replace("127.0.0.1", ""))
                .replace(":7702", site.proverAddress().replace("127.0.0.1", ""));
    }

    private String sh(String script) {
        return site.start(site.shell("set -euo pipefail\n" + local(script)))
                .finish()
                .ok()
                .out();
    }

    private void require(String program) {
        assumeTrue(site.start(site.shell("command -v " + program)).finish().exitCode() == 0, "Install " + program);
    }

    private static String commands(String page, String words) {
        return Manual.block(page, "console", words)
                .lines()
                .filter(line -> line.startsWith("$ "))
                .map(line -> line.substring(2) + "\n")
                .collect(Collectors.joining());
    }

    @Test
    void theDistributionInstallsWithItsCompletions() {
        String block = Manual.block("docs/deployment.md", "sh", "tar -xzf")
                .replace("cli/target", "'" + Checkout.ROOT + "'/cli/target")
                .replace(" /opt", " $PWD/opt")
                .replace("/usr/local/bin", "bin");

        assertThat(sh("mkdir opt bin\n" + block + "bin/infocommit --version; complete -p infocommit"))
                .contains(System.getProperty("infocommit.version"), "complete -");
    }

    @Test
    void theLinesForCronAreSilentUntilSomethingIsWrong() {
        serveModel();
        site.issue(Role.VERIFIER, "laptop");
        site.run("prover", "quota", "laptop", "1GiB").ok();
        sh("echo cat >a.txt; infocommit verifier put a a.txt --tls certs/laptop --data keys");
        String lines = Stream.of("docs/operation.md", "docs/storage.md")
                .map(page -> Manual.block(page, "text", "* * *").split("\\* \\* \\* ", 2)[1])
                .collect(Collectors.joining("", "set +e; HOME=$PWD; exec 2>&1\n", ""))
                .replace("/var/lib/infocommit", "data");

        assertThat(sh(lines)).isEmpty();

        sh("find data/prover -mindepth 2 -type f -delete");
        assertThat(sh(lines)).contains("'model'", "'a'");
    }

    @Test
    void oneOperatorGetsAFolderForEachParty() {
        assertThat(sh("mkdir new; cd new\n{ " + commands("docs/deployment.md", "--verifier bob") + "} >log; ls certs")
                        .lines())
                .containsExactly("alice", "bob", "ca", "initializer", "prover");
    }

    @Test
    void separateOrganisationsReachVerifiedValues() {
        String page = "docs/deployment.md";
        String hosts = site.write("hosts", "127.0.0.1 prover.example initializer.example localhost\n");
        String prelude = "cd new; unset INFOCOMMIT_PROVER INFOCOMMIT_INITIALIZER\n"
                + "INFOCOMMIT_JAVA_OPTS+=' -Djdk.net.hosts.file=" + hosts + "'\n";
        sh("mkdir new; echo '" + Known.MODEL + "' >new/model.csv");
        sh(prelude + commands(page, "certs ca\n"));
        sh(prelude + commands(page, "request verifier alice"));
        sh(prelude + "for party in acme alice; do cp certs/$party/request.csr $party.csr; done\n"
                + commands(page, "sign acme.csr") + "cp -r signed/* certs");
        for (String server : List.of("initializer serve", "prover serve")) {
            String script = commands(page, server).replace("infocommit " + server, "exec infocommit " + server);
            Running running = site.start(site.shell(prelude + local(script)));
            Wait.until(
                    server + " listens",
                    () -> running.out().contains("listening")
                            || !running.process().isAlive());
        }

        assertThat(sh(prelude + commands(page, "--tls certs/alice"))).endsWith("3\t102\n4\t659\n");
    }

    @Test
    void aCertificateFromOnesOwnCaServes() {
        require("openssl");
        sh("""
                cp certs/ca/ca.pem root.pem
                openssl req -new -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -keyout issuer.key -subj /CN=issuer |
                  openssl x509 -req -CA root.pem -CAkey certs/ca/key.pem -days 400 -out issuer.pem \\
                    -extfile <(printf '%s\\n' basicConstraints=critical,CA:TRUE keyUsage=keyCertSign)
                """);
        sh(Manual.block("docs/deployment.md", "sh", "openssl x509"));
        site.add("model", Known.MODEL);
        site.start("prover", "serve", "--tls", site.tls("acme")).listening();

        assertThat(site.run("verifier", "list", "--prover", local("acme=localhost:7702"))
                        .ok()
                        .out())
                .contains("model");
    }

    @Test
    void aStockIsRenewedAndBothServersAreBackedUp() {
        serveModel();
        site.add("prices", "10\n20\n", "--values");

        sh(Manual.block("docs/operation.md", "sh", "verifier renew"));
        sh(Manual.block("docs/operation.md", "sh", "prover backup"));

        assertThat(site.run("verifier", "status", "prices").ok().out()).contains("5000 of 5000");
        assertThat(sh("infocommit prover list --data backups/prover")).contains("model", "prices");
        assertThat(sh("infocommit initializer list --data backups/initializer")).contains("model", "prices");
    }

    @Test
    void aVersionIsPinnedAndThenServed() {
        serveModel();
        site.run("verifier", "commit", "model", "--follow").ok();

        sh(Manual.block("docs/tables.md", "sh", "--update")
                .replace("NAME FILE", "model " + site.write("next.csv", "1, 2\n")));

        assertThat(site.run("verifier", "query", "model", 3).values()).containsExactly("7");
    }

    @Test
    void anExportGivesTheFilesWithoutAKey() {
        require("unzip");
        InProcessServers.serve(site);
        site.issue(Role.VERIFIER, "laptop");
        site.run("prover", "quota", "laptop", "1GiB").ok();
        sh("mkdir photos; echo cat >photos/a.txt; infocommit verifier put photos photos --tls certs/laptop");

        sh(Manual.block("docs/storage.md", "sh", "prover export"));

        assertThat(sh("cat zips/*/a.txt")).isEqualTo("cat\n");
    }

    @Test
    void aLostResticRepositoryComesBack() {
        require("restic");
        InProcessServers.serve(site);
        site.run("prover", "quota", "verifier", "1GiB").ok();

        sh("export HOME=$PWD RESTIC_PASSWORD=secret; mkdir photos; echo cat >photos/a.txt\n"
                + Manual.block("docs/storage.md", "sh", "restic")
                        .replace("infocommit verifier fetch", "rm -rf repo; infocommit verifier fetch"));

        assertThat(sh("find restored -name a.txt -exec cat {} +")).isEqualTo("cat\n");
    }

    @Test
    void thePipePrintsWhatThePageShows() {
        serveModel();

        assertThat(Manual.block("docs/api.md", "console", "--json").lines().skip(1))
                .containsExactlyElementsOf(sh(commands("docs/api.md", "--json"))
                        .replaceAll("[0-9a-f]{32}", "...")
                        .lines()
                        .toList());
    }

    /** The class path is the three jars that {@code mvn install} publishes for it, and nothing else. */
    @Test
    void theLibrarysExampleCompilesAndRuns() {
        String jars = Stream.of("scheme", "common-protocol", "common-field")
                .map(module -> "%1$s/%2$s/target/%2$s-%3$s.jar"
                        .formatted(Checkout.ROOT, module, System.getProperty("infocommit.version")))
                .collect(Collectors.joining(":"));
        String source = site.write("Example.java", Manual.block("README.md", "java", "io.infocommit.scheme"));

        Result result = site.start(
                        site.program(Path.of(System.getProperty("java.home"), "bin", "java"), "-cp", jars, source))
                .finish();

        assertThat(result.ok().out()).isEqualTo("102\n");
    }

    @Test
    void theJavaSnippetsCompileAndRun() {
        serveModel();
        site.run("prover", "quota", "verifier", "1GiB").ok();
        site.write("film.mkv", "-".repeat(1_000_000) + "frame");
        String page = "docs/api.md";
        String client = Manual.block(page, "java", "Verifier.builder")
                .replace(".build()", ".initializer(\"localhost:7701\").build()");
        String source = site.write("Snippets.java", local("""
                import io.infocommit.verifier.*;

                void main() throws IOException {
                    var buffer = ByteBuffer.allocate(5);
                    %s %s %s
                        IO.println(value + " " + new String(buffer.array()));
                    }
                }
                """.formatted(
                        Manual.block(page, "java", "networkaddress"),
                        client.substring(0, client.lastIndexOf('}')),
                        Manual.block(page, "java", "film.mkv"))));

        Result result = site.start(site.program(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        Release.CURRENT.clientClassPath(),
                        source))
                .finish();

        assertThat(result.ok().out()).isEqualTo("102 frame\n");
    }
}
