package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.verifier.CommitOptions;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a prover announces cannot weaken a key unseen, and no advice loses a verifier's data. */
class WeakKeysIT {
    private static final String TEXT = "The only copy. ".repeat(200);
    private static Site site;

    @BeforeAll
    static void serve(@TempDir Path folder) {
        site = new Site(folder);
        InProcessServers.serve(site);
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    private static String store(String name, String text, String field) {
        site.add(name, text, "--format", "bytes", "--privacy", "none", "--field", field);
        return site.folder().resolve(name + ".txt").toString();
    }

    @Test
    void aProversFieldThatWeakensTheKeyIsRefusedUnlessTheUserNamesIt() {
        String file = store("small", TEXT, "257");

        site.run("verifier", "commit", "small", "--from", file, "--format", "bytes", "--c", 3)
                .fails(3, "over 257", "add --field 257");
        site.run("verifier", "commit", "small", "--c", 3).fails(2, "field 257", "Leave out --c", "add --field 257");
        site.run("verifier", "commit", "small", "--c", 3, "--field", "goldilocks")
                .fails(3, "257, not goldilocks");
        assertThat(site.data("verifier").resolve("small.key")).doesNotExist();

        assertThat(site.run("verifier", "commit", "small", "--c", 3, "--field", 257)
                        .ok()
                        .err())
                .contains("Warning: this key's soundness is only 2^-5.");
        assertThat(site.run(
                                "verifier",
                                "commit",
                                "small",
                                "--from",
                                file,
                                "--format",
                                "bytes",
                                "--c",
                                3,
                                "--field",
                                257)
                        .ok()
                        .err())
                .contains("Warning: this key's soundness");
        assertThat(site.run(
                                "verifier",
                                "commit",
                                "small",
                                "--from",
                                file,
                                "--format",
                                "bytes",
                                "--field",
                                257,
                                "--if-missing")
                        .ok()
                        .err())
                .contains("again without --c and --if-missing");
        assertThat(site.run("verifier", "commit", "small", "--from", file, "--format", "bytes", "--field", 257)
                        .ok()
                        .err())
                .contains("2^-145.")
                .doesNotContain("Warning");
    }

    @Test
    void onlyAWeakKeyThatWasNotAskedForGetsAWarning() {
        store("usual", TEXT, "goldilocks");
        store("baby", TEXT, "babybear");
        site.add("masked", Known.MODEL);

        assertThat(site.run("verifier", "commit", "usual", "--c", 1).ok().err())
                .contains("Warning: this key's soundness");
        for (String flags :
                List.of("usual --c 3", "baby --c 6", "baby --c 2 --soundness-bits 40", "masked --r 10 --c 2")) {
            assertThat(site.run((Object[]) ("verifier commit " + flags).split(" ", 0))
                            .ok()
                            .err())
                    .as(flags)
                    .doesNotContain("Warning");
        }
    }

    @Test
    void theJavaClientReadsItsCopyOverItsOwnField() throws IOException {
        Path file = Path.of(store("java", TEXT, "257"));

        try (Verifier verifier = site.verifier("verifier").build();
                var channel = Files.newByteChannel(file)) {
            assertThatThrownBy(() -> verifier.commitFrom("java", channel, CommitOptions.defaults()))
                    .hasMessageContaining("add CommitOptions.field(\"257\")");
            assertThat(verifier.commitFrom(
                                    "java", channel, CommitOptions.defaults().field("257"))
                            .soundnessBits())
                    .isGreaterThanOrEqualTo(128);
        }
    }

    @Test
    void theAdviceForAMaskedArchiveLeadsToAKeyThatCanFetch() {
        String file = site.folder().resolve("masked-file.txt").toString();
        Path back = site.folder().resolve("back");

        site.add("masked-file", TEXT, "--format", "bytes", "--privacy", "exact");
        assertThat(site.run("verifier", "commit", "masked-file", "--from", file, "--format", "bytes")
                        .fails(2, "another name", "--privacy none")
                        .err())
                .doesNotContain("Leave out --from");
        assertThat(site.run("verifier", "commit", "masked-file").ok().err()).contains("keep your copy");

        assertThat(site.add("open-file", TEXT, "--format", "bytes", "--privacy", "none")
                        .err())
                .doesNotContain("Warning");
        site.run("verifier", "commit", "open-file", "--from", file, "--format", "bytes")
                .ok();
        site.run("verifier", "fetch", "open-file", "--out", back).ok();
        assertThat(back).hasContent(TEXT);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theAdviceForAChangedArchiveKeepsTheKeyUntilTheDataIsBack(boolean ownCopy) {
        String name = "changed-" + ownCopy;
        String file = store(name, TEXT, "goldilocks");
        (ownCopy
                        ? site.run("verifier", "commit", name, "--from", file, "--format", "bytes")
                        : site.run("verifier", "commit", name))
                .ok();
        site.run("prover", "remove", name).ok();
        store(name, TEXT + "!", "goldilocks");
        Path back = site.folder().resolve(name + ".back");

        for (Result result : List.of(
                site.run("verifier", "audit", name).fails(3, "Keep your key"),
                site.run("verifier", "fetch", name, "--out", back).fails(3, "Keep your key"),
                site.run("verifier", "commit", name).fails(ownCopy ? 2 : 3, "Keep "))) {
            assertThat(result.err()).doesNotContain("--accept-change");
        }
        site.run("verifier", "commit", name, "--from", file, "--format", "bytes")
                .fails(3, "another name", "would drop this key");
        assertThat(site.run("verifier", "audit", name, "--json")
                        .endsWithError(3, "Keep your key")
                        .out())
                .startsWith("{\"name\":\"" + name
                        + "\",\"passed\":false,\"reason\":\"POLYNOMIAL_CHANGED\",\"error\":\"The prover's")
                .endsWith(",\"code\":3}\n");

        site.run("prover", "remove", name).ok();
        store(name, TEXT, "goldilocks");
        site.run("verifier", "fetch", name, "--out", back).ok();
        assertThat(back).hasContent(TEXT);
    }

    @Test
    void anAuditThatCannotStartAlsoFailsInJson() {
        assertThat(site.run("verifier", "audit", "absent", "--json")
                        .endsWithError(2, "verifier commit absent")
                        .out())
                .contains("\"passed\":false,\"reason\":\"NO_KEY\"");
    }

    @Test
    void aCommandThatGivesASecretAwaySaysSo() {
        assertThat(site.add("shares", Known.MODEL, "--allow", "alice=1", "--allow", "bob=0x0,2", "--allow", "carol=any")
                        .err())
                .contains("'bob' may ask for f(0)", "'carol' at any point", "`infocommit prover allow shares bob=X,X`")
                .doesNotContain("'alice' may");
        assertThat(allow("shares", "bob=2")).doesNotContain("Warning");
        assertThat(allow("shares", "bob=0")).contains("may ask for f(0)");
        assertThat(allow("shares", "bob=1,2,3,4,5")).doesNotContain("Warning");
        assertThat(allow("shares", "bob=1,2,3,4,5,6")).contains("all of f");
        assertThat(allow("shares", "alice")).contains("at 1 listed point");

        assertThat(site.add("rows", "10\n20\n30\n", "--values", "--allow", "alice=0")
                        .err())
                .doesNotContain("Warning");
        assertThat(site.add("open", Known.MODEL, "--allow", "alice").err()).doesNotContain("Warning");
    }

    private static String allow(String name, String grant) {
        return site.run("prover", "allow", name, grant).ok().err();
    }
}
