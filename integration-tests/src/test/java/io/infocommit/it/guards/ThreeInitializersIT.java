package io.infocommit.it.guards;

import static io.infocommit.it.guards.ThreeSite.BY_NAME;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.StoredPolynomial;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Three initializers, as their users see them. */
class ThreeInitializersIT {
    private static final String PRICES = "ticker,price\nACME,17.20\nBOLT,3.00\n";

    private Site site;
    private ThreeSite three;
    private ProverState prover;

    @BeforeEach
    void serve(@TempDir Path folder) {
        site = new Site(folder);
        prover = new InProcessServers(site).prover();
        three = new ThreeSite(site);
    }

    @AfterEach
    void stop() {
        site.close();
    }

    private Result add(String name, String text, Object... flags) {
        return three.run("prover", "add", name, site.write(name + ".txt", text), BY_NAME, List.of(flags));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        3, 0, 5, -7, 0, 1        |                                                                | query  | 3    | 102
        1.25;2.50;-3.75          | --values --decimals 2                                          | query  | 2    | -3.75
        1.25;2.50;-3.75          | --values --decimals 2 --layout 1                               | query  | 2    | -3.75
        k,v;a,1;b,2              | --key k                                                        | lookup | b    | b\\t2
        k,v;a,1;b,2              | --key k --layout 1                                             | lookup | b    | b\\t2
        1 + 2*a*b                | --features --decimals 0 --input-decimals 0 --input-range 0:9   | query  | a=2,b=3 | 13
        """)
    void everyEncodingAnswersThroughRefreshesAndChargesOnce(
            String text, String flags, String command, String asked, String value) {
        add("f", text.replace(';', '\n'), flags == null ? new Object[0] : flags.split(" "))
                .ok();
        assertThat(three.commit("f", "--queries", 1).ok().err()).contains("any 1 of its 3 initializers may be corrupt");

        assertThat(site.run("verifier", command, "f", asked).values()).containsExactly(value.translateEscapes());
        assertThat(prover.ledger().totals("f")).containsExactly(Map.entry("verifier", 1L));
        List<VerificationKey> before = RawRequests.key(site, "f").pads();
        site.run("verifier", "renew", "f").ok();

        assertThat(site.run("verifier", command, "f", asked).values()).containsExactly(value.translateEscapes());
        List<List<Element>> seeds = RawRequests.key(site, "f").pads().stream()
                .map(pad -> pad.seeds().lambdas())
                .toList();
        assertThat(seeds)
                .doesNotHaveDuplicates()
                .isEqualTo(before.stream().map(pad -> pad.seeds().lambdas()).toList());
        assertThat(prover.commitments().count()).isEqualTo(3);
    }

    @Test
    void withOneOffTheStockAnswersAndAFailedRenewalNamesItAndLeavesNothing() {
        add("f", "1, 1").ok();
        three.commit("f", "--queries", 2).ok();
        three.stop("west");

        assertThat(site.run("verifier", "query", "f", 1, 2).values()).containsExactly("2", "3");
        site.run("verifier", "query", "f", 3).fails(5, "all three initializers", "initializer 'west'");
        three.commit("f").fails(5, "initializer 'west'");
        three.commit("f", "--accept-change").fails(5, "initializer 'west'");

        assertThat(prover.commitments().count()).isEqualTo(3);
        assertThat(prover.ledger().totals("f")).containsEntry("verifier", 2L);
        three.start("west");
        try (Verifier verifier = site.verifier("verifier")
                .initializers(three.endpoint("west"), three.endpoint("north"), three.endpoint("south"))
                .build()) {
            assertThat(verifier.query("f", BigInteger.TEN)).isEqualTo(11);
            assertThat(verifier.status("f").initializers())
                    .isEqualTo(ThreeSite.NAMES.stream().map(three::endpoint).toList());
        }
    }

    @Test
    void aVerifierNeverFallsBackToFewerOrToOthers() {
        new InProcessServers(site).initializer();
        add("f", "1, 1").ok();
        site.add("plain", "1, 1");
        String twin = three.id("north").replace("north", "west") + "=" + three.address("west");

        three.run("verifier", "commit", "f", three.flags("north"))
                .fails(2, "split among north, south, west", "NAME@KEY=ADDR");
        three.run("verifier", "commit", "f", three.flags("north", "south")).fails(2, "or three");
        three.run(
                        "verifier",
                        "commit",
                        "f",
                        three.flags("north", "south"),
                        "--initializer",
                        "west=" + three.address("west"))
                .fails(2, "NAME@KEY=ADDR");
        three.run("verifier", "commit", "f", three.flags("north", "south", "north"))
                .fails(2, "three different");
        three.run("verifier", "commit", "f", three.flags("north", "south"), "--initializer", twin)
                .fails(2, "same KEY");
        three.commit("f", "--author", "ann").fails(2, "NAME@KEY");
        three.commit("plain").fails(4, "not split", "no fewer");
        site.run("verifier", "commit", "plain").ok();
        three.commit("plain", "--if-missing").fails(4, "not with the three");
        three.run("verifier", "query", "plain", 1, three.flags()).fails(4, "not with the three");

        three.commit("f").ok();
        String rekeyed = three.id("ann").replace("ann", "west") + "=" + three.address("west");
        three.run("verifier", "commit", "f", "--if-missing", three.flags("north", "south"), "--initializer", rekeyed)
                .fails(4, "another KEY for initializer 'west'");
        site.run("prover", "remove", "f").ok();
        site.run("prover", "add", "f", site.write("f.txt", "1, 2"))
                .fails(2, "one initializer would see all", "--forget");
        site.run("prover", "remove", "f", "--forget").ok();
        site.add("f", "1, 2");
        site.run("verifier", "query", "f", 1).fails(3, "'f'");
        site.run("verifier", "commit", "f", "--accept-change").fails(4, "not split", "no fewer");
    }

    @Test
    void aRepeatedAddKeepsPAndABackupHasIt() throws IOException {
        assertThat(add("f", "1, 1").ok().err()).contains("repair any damage from a backup");
        StoredPolynomial stored = prover.catalog().named("f");
        three.commit("f").ok();

        assertThat(add("f", "1, 1").ok().err()).contains("already there");
        add("f", "1, 2").fails(4, "other coefficients");
        site.run("prover", "add", "f", site.write("g", "1, 1")).fails(4, "already exists");
        site.run("prover", "update", "f", site.write("g", "1, 1")).fails(2, "infocommit split");
        site.add("plain", "1, 1");
        add("plain", "1, 1").fails(4, "already exists");
        add("g", "1, 1", "--privacy", "none").fails(2, "only at the level exact");
        add("g", "1, 1", "--field", 3).fails(2, "part 3 would be f");

        assertThat(prover.catalog().named("f")).isEqualTo(stored);
        Path file = FileKind.POLYNOMIAL.path(site.data("prover"), stored.id());
        site.run("prover", "backup", site.data("copy")).ok();
        assertThat(FileKind.POLYNOMIAL.path(site.data("copy"), stored.id())).hasSameBinaryContentAs(file);
        site.run("prover", "check").ok();
        byte[] bytes = Files.readAllBytes(file);
        // The last bytes of P, before the checksum.
        bytes[bytes.length - 5] ^= 1;
        Files.write(file, bytes);
        assertThat(site.run("prover", "check").exitCode()).isEqualTo(3);
    }

    @Test
    void anAuthorVouchesUpdatesAndWithdrawsAtAllThree() {
        Path first = three.split("1.split", PRICES, "--key", "ticker");
        three.allow("p", "ann");
        three.ann("pin", "p", first).fails(4, "by its KEY");
        three.allow("p", three.id("ann"));
        three.ann("pin", "p", site.write("plain", PRICES), "--key", "ticker").fails(2, "infocommit split");
        three.run("author", "pin", "p", first, "--tls", site.tls("ann"), three.flags("north"))
                .fails(2, "is a split");
        String pin = three.ann("pin", "p", first).ok().out().strip();
        site.run("prover", "add", "p", first).ok();
        assertThat(three.commit("p", "--follow", "--pin", pin, "--author", three.id("ann"), "--queries", 4)
                        .ok()
                        .err())
                .contains(pin + ", vouched for by author 'ann'");

        Path second = three.split("2.split", PRICES.replace("17.20", "17.02"), "--after", first);
        three.stop("south");
        three.ann("pin", "p", second, "--update").fails(5, "Only 2 of the three", "'south'");
        three.start("south");
        String next = three.ann("pin", "p", second, "--update").ok().out().strip();
        assertThat(three.ann("pin", "p", first, "--update").ok().out())
                .as("a replay changes nothing")
                .isEqualTo(pin + "\n");
        site.run("prover", "update", "p", second).ok();
        assertThat(site.run("verifier", "lookup", "p", "ACME", "--json").ok().out())
                .contains("17.02", next);
        site.run("prover", "update", "p", first).fails(2, "no later than");
        three.ann("pin", "p", first, "--update").fails(4, "retired", "infocommit split");
        assertThat(three.ann("list").ok().out()).containsOnlyOnce(next).hasLineCount(1);

        // One honest initializer that the author has reached is enough.
        three.stop("north");
        three.stop("south");
        three.ann("withdraw", "p", next).fails(5, "Only 1 of the three");
        three.start("north");
        three.start("south");
        site.run("verifier", "renew", "p").fails(4, "withdrawn");
        site.run("verifier", "lookup", "p", "ACME").fails(4, "withdrawn");
        assertThat(three.ann("withdraw", "p", next).ok().err()).contains("No version is current");
    }

    @Test
    void aSplitThatReachedOnlyTwoIsWithdrawnByItsIdAndThenReachesNoThird() {
        Path file = three.split("1.split", PRICES, "--key", "ticker");
        three.allow("p", three.id("ann"));
        three.stop("south");
        String id = three.ann("pin", "p", file).err().replaceAll("(?s).*the split's id, (\\w+).*", "$1");
        three.start("south");

        three.ann("withdraw", "p", id).ok();
        three.ann("withdraw", "p", "0".repeat(id.length())).fails(4, "has no pin");
        three.ann("pin", "p", file).fails(4, "withdrawn at initializer 'north'");

        assertThat(site.run("initializer", "list", "--data", site.data("south")).out())
                .doesNotContain("part 2");
    }

    @Test
    void aFollowerGoesOnFollowingUntilItNamesOneVersion() {
        Path file = three.split("1.split", "1, 2");
        three.allow("p", three.id("ann"));
        String pin = three.ann("pin", "p", file).ok().out().strip();
        site.run("prover", "add", "p", file).ok();
        three.commit("p", "--follow", "--max-age", "10m").ok();

        three.commit("p", "--queries", 5).ok();
        assertThat(RawRequests.key(site, "p").following().orElseThrow().maxAge())
                .hasToString("10m");

        three.commit("p", "--pin", pin).ok();
        assertThat(RawRequests.key(site, "p").following()).isEmpty();
    }

    @Test
    void aSplitFileIsPrivateNeverOverwrittenAndRefusedWhenDamaged() throws IOException {
        Path file = three.split("f.split", "1, 2");
        byte[] bytes = Files.readAllBytes(file);

        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        three.run("split", site.write("g", "3"), BY_NAME, "--out", file).fails(2, "exists");
        three.run("split", site.write("g", "3"), "--initializer", "north", "--out", file + "2")
                .fails(2, "three different");
        site.run("initializer", "pin", "f", file).fails(2, "is a split");
        site.run("prover", "add", "f", file, "--values").fails(2, "Leave out --values");
        assertThat(file).hasBinaryContent(bytes);
        Files.write(file, Arrays.copyOf(bytes, bytes.length - 1));
        site.run("prover", "add", "f", file).fails(2, "damaged or cut short");
    }
}
