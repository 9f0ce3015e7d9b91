package io.infocommit.benchmarks;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The one command that runs us and the peers, checks that all agree on the values, and prints the ratios. */
@Command(name = "benchmarks/run", description = "Runs Info-Commit beside its peers, and prints a table in Markdown.")
public final class Comparison implements Callable<Integer> {
    private interface Measurement {
        void run(Comparison flags, Bench bench) throws Exception;
    }

    /** In the order that they run. */
    @SuppressWarnings("ImmutableEnumChecker")
    enum Row {
        KERNEL((_, bench) -> Arithmetic.kernel(bench)),
        VERIFY((_, bench) -> Arithmetic.verify(bench)),
        KZG((flags, bench) -> Kzg.run(bench, flags.kzgSetup)),
        WIDE((_, bench) -> Arithmetic.wide(bench)),
        ANSWER((_, bench) -> Service.answer(bench)),
        WARMING((_, bench) -> Service.warmingUp(bench)),
        COMMIT((_, bench) -> Service.commit(bench)),
        REFRESH((_, bench) -> Renewals.refresh(bench)),
        STREAM((_, bench) -> Renewals.stream(bench)),
        THREE((_, bench) -> Splits.run(bench)),
        POINTS((_, bench) -> Service.points(bench)),
        SMALL((flags, bench) -> Service.small(bench, flags.release)),
        LEVELS((flags, bench) -> Service.levels(bench, flags.release)),
        TEXT((_, bench) -> Storage.text(bench)),
        NPY((_, bench) -> Storage.npy(bench)),
        TABLE((_, bench) -> Storage.table(bench)),
        KEYED((flags, bench) -> KeyedTables.add(bench, flags.release)),
        LOOKUP((flags, bench) -> KeyedTables.lookUp(bench, flags.release)),
        GROWTH((_, bench) -> KeyedTables.growth(bench)),
        FEATURES((_, bench) -> Predictions.run(bench)),
        SCALE((_, bench) -> Storage.scale(bench)),
        AUDIT((_, bench) -> Storage.audit(bench)),
        FOLDER((flags, bench) -> Folders.tree(bench, flags.tree)),
        LARGE((_, bench) -> Folders.large(bench)),
        MANY((_, bench) -> Folders.many(bench)),
        SQLITE((_, bench) -> LedgerRates.sqlite(bench)),
        POSTGRES((_, bench) -> LedgerRates.postgres(bench)),
        SIZES((_, bench) -> Arithmetic.sizes(bench)),
        PLOT((flags, bench) -> Arithmetic.plot(bench, flags.plot));

        private final Measurement measurement;

        Row(Measurement measurement) {
            this.measurement = measurement;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Parameters(paramLabel = "ROW", description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
    private List<Row> rows = List.of(Row.values());

    @Option(
            names = "--peers",
            paramLabel = "DIR",
            defaultValue = "${env:CONDA_PREFIX:-/usr}",
            description = "An environment with FLINT and NumPy. Default: the active conda environment, else /usr.")
    private Path peers = Path.of("/usr");

    @Option(names = "--release", paramLabel = "DIR", description = "Another release, unpacked. Default: this build.")
    private Path release = Site.HOME;

    @Option(names = "--kzg-setup", paramLabel = "FILE", description = "The trusted_setup.txt of c-kzg-4844.")
    private @Nullable Path kzgSetup;

    @Option(
            names = "--tree",
            paramLabel = "DIR",
            description = "A real tree of about 500 MB and 5,000 files. Default: ~/.m2/repository.")
    private Path tree = Path.of(System.getProperty("user.home"), ".m2", "repository");

    @Option(names = "--plot", paramLabel = "FILE.png", description = "Default: benchmarks/target/performance.png.")
    private Path plot = Programs.BENCHMARKS.resolve("target/performance.png");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private Comparison() {}

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8));
        System.exit(new CommandLine(new Comparison())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws Exception {
        var bench = new Bench(peers);
        // A hook, so that Ctrl-C too leaves no gigabytes behind.
        Runtime.getRuntime().addShutdownHook(new Thread(bench::close));
        System.out.println(Machine.describe() + "\n\n" + Outcome.HEADING);
        for (Row row : rows) {
            try {
                double seconds = Clock.seconds(() -> row.measurement.run(this, bench));
                System.err.println("(" + row + " took " + Outcome.time(seconds) + ")");
            } catch (Peers.MissingException missing) {
                bench.note("Skipped the peer of `%s`: %s", row, missing.getMessage());
            }
        }
        System.out.println();
        bench.notes().forEach(note -> System.out.println("- " + note));
        return 0;
    }
}
