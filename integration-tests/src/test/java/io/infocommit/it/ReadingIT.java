package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.initializer.Initializer;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Role;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file means the same at each version, and to each command that our advice names. */
class ReadingIT {
    private static final Pattern COMMAND = Pattern.compile("`infocommit ([^`]+)`");

    private Site site;
    private InProcessServers servers;

    @BeforeEach
    void serveProver(@TempDir Path folder) {
        site = new Site(folder);
        servers = new InProcessServers(site);
        servers.prover();
    }

    @AfterEach
    void stop() {
        site.close();
    }

    private void pinAndAdd(String text, String order) {
        servers.initializer();
        site.add("f", text, "--order", order, "--max-leak", "unlimited");
        site.run("initializer", "pin", "f", site.write("first", text), "--order", order)
                .ok();
        site.run("verifier", "commit", "f", "--follow").ok();
    }

    /** Runs the first command that a refusal names. */
    private Result follow(Result refusal, String file, String... flags) {
        String command = COMMAND.matcher(refusal.err())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        return site.run((Object[]) command.replace("FILE", file)
                .replace("FLAGS", String.join(" ", flags))
                .split(" ", -1));
    }

    private List<String> atTen() {
        return site.run("verifier", "query", "f", 10).values();
    }

    @Test
    void aPlainUpdateIsReadAsTheFirstVersionWas() {
        pinAndAdd("1,0,0,7", "high-first");
        String next = site.write("next", "2,0,0,0,7");

        site.run("initializer", "pin", "f", next, "--update").ok();
        assertThat(site.run("prover", "update", "f", next).ok().err())
                .contains("Inherited --order=high-first", "from 4 to 5");
        assertThat(atTen()).containsExactly("20007");
    }

    @Test
    void theAdviceToUpdateReadsTheFileAsTheRefusedCommandDid() {
        pinAndAdd("1,0,0,7", "low-first");
        String next = site.write("next", "2,0,0,7");

        follow(site.run("initializer", "pin", "f", next, "--order", "high-first"), next)
                .ok();
        follow(site.run("prover", "add", "f", next, "--order", "high-first"), next)
                .ok();
        assertThat(atTen()).containsExactly("2007");
    }

    @Test
    void theAdviceToPinAnUpdateThatAVerifierMetInheritsTheFlags() {
        pinAndAdd("1,0,0,7", "high-first");
        String next = site.write("next", "2,0,0,7");
        site.run("prover", "update", "f", next).ok();

        follow(site.run("verifier", "query", "f", 10), next).ok();
        assertThat(atTen()).containsExactly("2007");
    }

    @Test
    void theAdviceToVouchHasAPlaceForTheFlags() {
        servers.initializer(new Initializer(List.of(Endpoint.parse(site.proverAddress(), Role.PROVER)), true));
        site.add("f", "1,0,0,7", "--order", "high-first");
        Result refusal = site.run("verifier", "commit", "f");

        follow(refusal, site.write("own", "1,0,0,7"), "--order=high-first").ok();
        site.run("verifier", "commit", "f").ok();
        assertThat(atTen()).containsExactly("1007");
    }

    @Test
    void afterAPinFromFirstUseAFlagThatTheAuthorForgetsGivesNoValue() {
        servers.initializer();
        site.add("f", "1,0,0,7", "--order", "high-first");
        site.run("verifier", "commit", "f", "--follow").ok();
        String next = site.write("next", "2,0,0,7");
        site.run("prover", "update", "f", next).ok();

        site.run("initializer", "pin", "f", next, "--update").ok();
        site.run("verifier", "query", "f", 10).fails(3, "other coefficients than its pin");
        site.run("initializer", "pin", "f", next, "--update", "--order", "high-first")
                .ok();
        assertThat(atTen()).containsExactly("2007");
    }

    @Test
    void afterAPinFromFirstUseAModelKeepsItsRanges() {
        servers.initializer();
        site.add(
                "f",
                "const,0\nage,1\nsize,2\n",
                "--features",
                "--decimals=0",
                "--input-decimals=0",
                "--input-range=0:9",
                "--input-range=age=0:99");
        site.run("verifier", "commit", "f", "--follow").ok();
        String next = site.write("next", "const,0\nage,2\nsize,2\n");

        site.run("initializer", "pin", "f", next, "--update").ok();
        site.run("prover", "update", "f", next).ok();
        assertThat(site.run("verifier", "query", "f", "age=50,size=1").values()).containsExactly("102");
    }
}
