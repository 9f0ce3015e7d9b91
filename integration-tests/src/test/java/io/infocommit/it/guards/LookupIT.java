package io.infocommit.it.guards;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.prover.Addition;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.it.faults.Fixtures;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Wait;
import io.infocommit.v1.ProverServiceGrpc;
import io.infocommit.verifier.InvalidInputException;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Look-ups, against a prover that is honest, and against one that is not. */
class LookupIT extends ProxiedSuite {
    private static final String PRICES =
            "ticker,name,price\nACME,\"Acme, Inc.\",17.20\nBOLT,\"B\tolt\",3.00\nCOG,Zahnräder,9.99\n";

    private void commit(String name, String rows, Object... flags) {
        site.add(
                name,
                rows,
                Stream.concat(Stream.of("--key", "ticker"), Stream.of(flags)).toArray());
        site.run("verifier", "commit", name).ok();
    }

    private static String numbered(int rows) {
        return IntStream.range(0, rows)
                .mapToObj(i -> "K" + i + ",value " + i + "\n")
                .collect(Collectors.joining("", "ticker,v\n", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "none"})
    void printsRowsAndAbsence(String level) throws IOException {
        commit("t", PRICES, "--privacy", level);
        assertThat(site.run("verifier", "lookup", "t", "COG").ok().out()).isEqualTo("COG\tCOG\tZahnräder\t9.99\n");
        assertThat(site.run(
                        "verifier", "lookup", "t", "acme", "--keys", site.write("keys", "\ufeffBOLT\r\n\r\nBOLT \r\n")))
                .isEqualTo(new Result(6, "acme\nBOLT\tBOLT\tB\\u0009olt\t3.00\nBOLT \tBOLT\tB\\u0009olt\t3.00\n", ""));
        site.run("verifier", "lookup", "t", "COG", "").fails(2, "A row key is empty");
        Path latin = Files.write(folder.resolve("latin"), "COG\nMüller\n".getBytes(ISO_8859_1));
        site.run("verifier", "lookup", "t", "--keys", latin).fails(2, "latin:2:", "--charset");
        assertThat(site.run("verifier", "lookup", "t", "--keys", latin, "--charset", "latin1")
                        .out())
                .endsWith("\nMüller\n");
        site.run("verifier", "query", "t", 0).fails(2, "verifier lookup");
        site.run("verifier", "audit", "t").fails(4, "not possible");
        site.add("f", "1, 1");
        site.run("verifier", "commit", "f").ok();
        site.run("verifier", "lookup", "f", "COG").fails(2, "has no keys", "verifier query");
        site.run("prover", "allow", "t", "verifier=1").fails(2, "asked by key");
        try (Verifier verifier = site.verifier("verifier").build()) {
            assertThat(verifier.lookup("t", "ACME").orElseThrow())
                    .containsExactly(
                            Map.entry("ticker", "ACME"), Map.entry("name", "Acme, Inc."), Map.entry("price", "17.20"));
            assertThat(verifier.lookup("t", "NOPE")).isEmpty();
            assertThatThrownBy(() -> verifier.lookup("t", "\ud800")).isInstanceOf(InvalidInputException.class);
        }
    }

    @Test
    void aKeyOfSeveralColumnsIsAskedForAsOneRecordAndKeptByAnUpdate() {
        site.add("gdp", "iso,year,gdp\nUSA,2000,10\n", "--key", "iso,year");
        site.run("verifier", "commit", "gdp", "--follow", "--queries", 4).ok();
        String next = site.write("next", "year,iso,gdp\n2000,USA,11\n");

        site.run("verifier", "lookup", "gdp", "USA,2000", "USA").fails(2, "is not 2 values", "'iso,year'");
        site.run("prover", "update", "gdp", next, "--key", "year,iso").fails(2, "keeps");
        site.run("initializer", "pin", "gdp", next, "--update").ok();
        site.run("prover", "update", "gdp", next).ok();

        assertThat(site.run("verifier", "lookup", "gdp", "USA, 2000").ok().out())
                .isEqualTo("USA, 2000\tUSA\t2000\t11\n");
    }

    @Test
    void theOldLayoutMatchesExactlyAndRenewsOffARowInTheProhibitedSet() {
        site.add("t", PRICES, "--key", "ticker", "--layout", 1);
        site.run("verifier", "commit", "t", "--queries", 4).ok();
        assertThat(site.run("verifier", "lookup", "t", "BOLT ").err()).contains("matches keys exactly");
        var table =
                (KeyedTableEncoding) RawRequests.key(site, "t").description().encoding();
        BigInteger inARow =
                table.resolveEntry(Field.GOLDILOCKS, table.start(1)).single().toBigInteger();

        site.run("verifier", "commit", "t", "--queries", 4, "--max-input", inARow.subtract(BigInteger.ONE))
                .ok();

        site.run("verifier", "lookup", "t", "ACME", "BOLT", "COG", "--no-renew").endsWithError(4, "prohibited set");
        assertThat(site.run("verifier", "lookup", "t", "ACME", "BOLT", "COG")
                        .ok()
                        .out()
                        .lines())
                .hasSize(3);
    }

    @Test
    void theCapAndTheStockCountLookUpsAndARefusalIsNoAbsence() {
        site.add("t", numbered(100), "--key", "ticker", "--max-leak", 5);
        String keys = site.write(
                "keys", IntStream.range(0, 10).mapToObj(i -> "K" + i + "\n").collect(Collectors.joining()));
        site.run("verifier", "commit", "t", "--queries", 2).ok();
        assertThat(site.run("verifier", "status", "t").ok().out()).contains("2 of 2 look-ups");
        assertThat(site.run("verifier", "lookup", "t", "--keys", keys, "--no-renew")
                        .endsWithError(4, "At the row key K2")
                        .out()
                        .lines())
                .hasSize(2);
        for (int again = 0; again < 2; again++) {
            assertThat(site.run("verifier", "lookup", "t", "--keys", keys)
                            .endsWithError(4, "At the row key K5", "leak cap of 5")
                            .out()
                            .lines())
                    .hasSize(5)
                    .allMatch(line -> line.matches("K(\\d+)\tK\\1\tvalue \\1"));
        }
        site.run("verifier", "commit", "t", "--queries", 10).ok();
        site.run("prover", "limit", "t", 7, "--verifier", "verifier").ok();
        assertThat(site.run("verifier", "lookup", "t", "--keys", keys)
                        .endsWithError(4, "limit t 8 --verifier verifier")
                        .out()
                        .lines())
                .hasSize(7);
        assertThat(site.run("prover", "list").ok().out()).contains("learned 7\tleak cap 7");
    }

    @Test
    void aStreamRepliesToEachLineAsItArrives() throws IOException {
        commit("t", PRICES, "--max-leak", 1);
        Running stream = Fixtures.startBriefly(site, "verifier", "lookup", "t", "--keys", "-", "--json");
        var in = stream.process().outputWriter(UTF_8);
        in.append("ACME\n").flush();
        Wait.until("the row comes", () -> stream.out().contains("17.20"));
        in.append("\nCOG\nACME\n").flush();
        assertThat(stream.finish().ok().out().lines())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("{\"key\":\"ACME\",\"row\":{"),
                        line -> assertThat(line).contains("\"code\":2").doesNotContain("\"row\""),
                        line -> assertThat(line).contains("LEAK_CAP_REACHED").doesNotContain("\"row\""),
                        line -> assertThat(line).contains("17.20"));
    }

    @ParameterizedTest
    @CsvSource({"17.20,17.21", "ACME,ACMF", "price,cost"})
    void aProverThatChangesACellHidesARowOrRenamesAColumnIsCaught(String honest, String lie) {
        commit("t", PRICES, "--privacy", "none");
        site.run("prover", "remove", "t").ok();
        site.add("t", PRICES.replace(honest, lie), "--key", "ticker", "--privacy", "none");
        site.run("verifier", "lookup", "t", "ACME").fails(3, "'t'");
        site.run("verifier", "commit", "t", "--follow").fails(3, "'t'");
    }

    @Test
    void aLookUpThatAnUpdateOvertakesStartsAgainAndOneFromAnotherVersionIsCaught() {
        commit("t", numbered(20), "--privacy", "none");
        site.run("verifier", "commit", "t", "--follow").ok();

        String next = site.write("next", numbered(50).replace("value", "VALUE"));
        site.run("initializer", "pin", "t", next, "--key", "ticker", "--update").ok();
        var calls = new AtomicInteger();
        proxied.prover().changeRequests(ProverServiceGrpc.getLookUpMethod(), request -> {
            if (calls.incrementAndGet() == 1) {
                site.run("prover", "update", "t", next, "--key", "ticker").ok();
            }
            return request;
        });
        Result moved = site.run("verifier", "lookup", "t", "K7", "--json").ok();
        assertThat(moved.out())
                .startsWith("{\"key\":\"K7\",\"row\":{\"ticker\":\"K7\",\"v\":\"VALUE 7\"},\"version\":2,\"pin\":\"");
        assertThat(calls).hasValue(2);

        String third = site.write("third", numbered(50));
        site.run("initializer", "pin", "t", third, "--key", "ticker", "--update")
                .ok();
        calls.set(0);
        proxied.prover().changeRequests(ProverServiceGrpc.getLookUpMethod(), request -> {
            if (calls.incrementAndGet() == 1) {
                site.run("prover", "update", "t", third, "--key", "ticker").ok();
            }
            return request.toBuilder().clearVersion().build();
        });
        site.run("verifier", "lookup", "t", "K7").fails(3, "failed verification");
    }

    @Test
    void theListComesInPagesWhereHeadersAreLong() {
        Path data = site.data("prover");
        var table = new KeyedTableEncoding(List.of("k", "x".repeat(16_000)), List.of(0), 1, 1, 0, Layout.POINTS);
        try (var state =
                new ProverState(data, new Sqlite(data, Role.PROVER), ProverLimits.DEFAULT, InstantSource.system())) {
            IntStream.range(0, 70)
                    .forEach(i -> state.catalog()
                            .add(new Addition(
                                    "t" + i,
                                    new Coefficients(
                                            new Description(Field.GOLDILOCKS, 8, table),
                                            () -> into -> into.fill((byte) 0),
                                            Optional.empty()),
                                    Privacy.NONE,
                                    Optional.empty(),
                                    List.of(),
                                    true)));
        }
        assertThat(site.run("verifier", "list").ok().out().lines()).hasSize(70);
    }
}
