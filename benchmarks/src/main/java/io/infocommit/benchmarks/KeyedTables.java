package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.RowCodec;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The rows on tables that are looked up by key, beside another release. Every row of a table has 100 bytes. */
final class KeyedTables {
    private static final int MILLION = 1_000_000;

    private KeyedTables() {}

    private static String row(long i) {
        return "K%09d,%044d,%044d".formatted(i, 7 * i, 11 * i);
    }

    private static Path write(Path file, int rows) throws IOException {
        try (var out = Files.newBufferedWriter(file)) {
            out.write("id,a,b\n");
            for (int i = 0; i < rows; i++) {
                out.append(row(i)).append('\n');
            }
        }
        return file;
    }

    static void add(Bench bench, Path release) throws Exception {
        Path file = write(bench.site().file("keyed.csv"), MILLION);
        try (Site other = bench.newSite(release, Map.of())) {
            List<Side> sides = Bench.inTurns(3, () -> timeAdd(bench.site(), file), () -> timeAdd(other, file));
            bench.report(
                    "`prover add --key` of a million rows, beside the other release",
                    sides.getFirst(),
                    sides.getLast());
        }
        Files.delete(file);
    }

    private static Side timeAdd(Site site, Path file) throws Exception {
        double seconds = Clock.seconds(() -> site.run("prover", "add", "added", file, "--key=id"));
        site.run("prover", "remove", "added");
        return new Side(seconds, Bench.ALL_CORES);
    }

    static void lookUp(Bench bench, Path release) throws Exception {
        try (Site site = bench.newSite(Site.HOME, Map.of());
                Site otherSite = bench.newSite(release, Map.of());
                var ours = new LookUps(site, MILLION);
                var other = new LookUps(otherSite, MILLION)) {
            ours.mean(600);
            other.mean(64);
            List<Side> sides = Bench.inTurns(3, () -> ours.mean(240), () -> other.mean(48));
            bench.report(
                    "A look-up among a million rows, with renewals, beside the other release",
                    sides.getFirst(),
                    sides.getLast());
        }
        var table = new KeyedTableEncoding(
                List.of("id"), List.of(0), MILLION, RowCodec.elements(Field.GOLDILOCKS, 100), 0, Layout.DEFAULT);
        Stock stock = TermsRequest.DEFAULT.stock(
                new Description(Field.GOLDILOCKS, table.carrier().coefficients(), table), Privacy.EXACT);
        bench.note(
                "Among a million rows, a look-up's answers take %,d bytes, and it uses up %,d of masks. A default key answers %d.",
                table.pointsPerQuery() * stock.terms().shape().answerBytes(),
                stock.maskBytes() / stock.queries(),
                stock.queries());
    }

    static void growth(Bench bench) throws Exception {
        try (Site site = bench.newSite(Site.HOME, Map.of());
                var small = new LookUps(site, MILLION / 10);
                var large = new LookUps(site, 10 * MILLION)) {
            small.mean(900);
            large.mean(200);
            List<Side> sides = Bench.inTurns(3, () -> large.mean(96), () -> small.mean(360));
            bench.report(
                    "A look-up among 10 million rows, with renewals, beside 100,000",
                    sides.getFirst(),
                    sides.getLast());
        }
    }

    /** A table with a default key, and one running {@code verifier lookup}, which is asked for one new row key at a time. */
    private static final class LookUps implements AutoCloseable {
        private final int rows;
        private final Process process;
        private final BufferedWriter in;
        private final BufferedReader out;
        private long asked;

        LookUps(Site site, int rows) throws IOException, InterruptedException {
            this.rows = rows;
            String name = "rows-" + rows;
            Path file = write(site.file(name + ".csv"), rows);
            site.run("prover", "add", name, file, "--key=id");
            Files.delete(file);
            site.run("verifier", "commit", name);
            process = site.command("verifier", "lookup", name, "--keys", "-")
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            in = process.outputWriter(StandardCharsets.UTF_8);
            out = process.inputReader(StandardCharsets.UTF_8);
        }

        /** A mean, since a median would leave out the renewals. */
        Side mean(int count) throws Exception {
            double seconds = Clock.seconds(() -> {
                for (int i = 0; i < count; i++) {
                    String row = row(7919 * asked++ % rows);
                    String key = row.substring(0, row.indexOf(','));
                    in.append(key).append('\n').flush();
                    Outcome.agree("The look-up", key + "\t" + row.replace(',', '\t'), out.readLine());
                }
            });
            return new Side(seconds / count, Bench.ALL_PARTIES);
        }

        @Override
        public void close() throws IOException {
            in.close();
            process.onExit().join();
        }
    }
}
