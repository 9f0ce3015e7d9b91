package io.infocommit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infocommit.internal.cli.author.AuthorCommand;
import io.infocommit.internal.cli.certs.CertsCommand;
import io.infocommit.internal.cli.combine.CombineCommand;
import io.infocommit.internal.cli.demo.DemoCommand;
import io.infocommit.internal.cli.explain.ExplainCommand;
import io.infocommit.internal.cli.initializer.InitializerCommand;
import io.infocommit.internal.cli.plan.PlanCommand;
import io.infocommit.internal.cli.prover.ProverCommand;
import io.infocommit.internal.cli.split.SplitCommand;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.verifier.VerifierCommand;
import io.infocommit.internal.party.tls.Credentials;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.security.Security;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code infocommit} command. */
@Command(
        name = "infocommit",
        description = "Commits to a polynomial, and gives verified values of it. Start with `infocommit demo`.",
        scope = ScopeType.INHERIT,
        usageHelpWidth = 100,
        sortOptions = false,
        abbreviateSynopsis = true)
public final class Main {
    /** {@code command} is given the word that follows the name. */
    private record TopLevel(String name, Function<String, Object> command) {}

    private static final int LAST = 1000;

    /** In the order of the help. A lambda, unlike a constructor reference, loads its class only when it runs. */
    private static final List<TopLevel> COMMANDS = List.of(
            new TopLevel("demo", _ -> new DemoCommand()),
            new TopLevel("explain", _ -> new ExplainCommand()),
            new TopLevel("plan", _ -> new PlanCommand()),
            new TopLevel("certs", _ -> new CertsCommand()),
            new TopLevel("split", _ -> new SplitCommand()),
            new TopLevel("combine", _ -> new CombineCommand()),
            new TopLevel("prover", next -> group(new ProverCommand(), ProverCommand.COMMANDS, next)),
            new TopLevel("initializer", next -> group(new InitializerCommand(), InitializerCommand.COMMANDS, next)),
            new TopLevel("author", next -> group(new AuthorCommand(), AuthorCommand.COMMANDS, next)),
            new TopLevel("verifier", next -> group(new VerifierCommand(), VerifierCommand.COMMANDS, next)));

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = LAST,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            scope = ScopeType.INHERIT,
            order = LAST,
            description = "Show the version.")
    boolean version;

    @Option(
            names = "--verbose",
            order = LAST,
            scope = ScopeType.INHERIT,
            description = "Log more, and show the stack trace of a failure.")
    private boolean verbose;

    static {
        // Or Netty's first buffer would start the flight recorder, to register events that nobody records.
        System.setProperty("io.grpc.netty.shaded.io.netty.jfr.enabled", "false");
    }

    private Main() {}

    public static void main(String[] args) {
        // A name is looked up only to connect, which is when a stale address hurts. gRPC and the JDK each have a cache.
        System.setProperty("networkaddress.cache.ttl", "0");
        Security.setProperty("networkaddress.cache.ttl", "0");
        Security.setProperty("networkaddress.cache.negative.ttl", "0");
        Runnable endWarmUp = args.length > 0 && List.of("verifier", "author").contains(args[0]) ? warmUp() : () -> {};
        System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8));
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
        int exitCode = run(new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8), args);
        endWarmUp.run();
        System.exit(exitCode);
    }

    /**
     * Starts TLS on another thread, since that is a third of a short command's time and needs none of its flags. The result must run
     * before the exit, or Netty could leave its library half unpacked in the temporary folder.
     */
    private static Runnable warmUp() {
        var unpacking = new Semaphore(1);
        Thread.ofPlatform().daemon().name("warm-up").start(() -> {
            Credentials.prepareP256();
            // Netty asks for a logger.
            Logging.load();
            unpacking.acquireUninterruptibly();
            try {
                Credentials.loadBoringSsl();
            } finally {
                unpacking.release();
            }
        });
        return unpacking::acquireUninterruptibly;
    }

    /** Runs one command in this process, and returns its exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        var main = new Main();
        try {
            var parsed = main.commandLine(args).setOut(out).setErr(err).parseArgs(args);
            Logging.begin(main.verbose);
            int exitCode = new CommandLine.RunLast().execute(parsed);
            if (exitCode == 0) {
                Report.checkWritten(out);
            }
            return exitCode;
        } catch (RuntimeException | Error thrown) {
            out.flush();
            return ErrorPrinter.report(thrown, err, main.verbose);
        } finally {
            err.flush();
        }
    }

    /** The model of every command, for shell completion. */
    static CommandLine everyCommand() {
        return new Main().commandLine();
    }

    private CommandLine commandLine(String... args) {
        List<String> words = Stream.concat(Stream.of(args).filter(arg -> !arg.equals("--verbose")), Stream.of("", ""))
                .toList();
        var line = new CommandLine(this);
        String release = Main.class.getPackage().getImplementationVersion();
        line.getCommandSpec().version("infocommit " + Objects.requireNonNullElse(release, "(not packaged)"));
        for (var topLevel : needed(COMMANDS, TopLevel::name, words.get(0))) {
            line.addSubcommand(topLevel.name(), topLevel.command().apply(words.get(1)));
        }
        // What a user types stays text: @name is not a file of arguments, and ${name} is not a variable.
        // So descriptions and defaults cannot use ${...} either.
        return line.setExpandAtFiles(false).setInterpolateVariables(false).setCaseInsensitiveEnumValuesAllowed(true);
    }

    private static CommandLine group(Object group, List<Object> commands, String word) {
        var line = new CommandLine(group);
        Function<Object, String> name = it ->
                it instanceof Class<?> type ? type.getAnnotation(Command.class).name() : it.toString();
        for (Object it : needed(commands, name, word)) {
            line.addSubcommand(
                    it instanceof String method
                            ? CommandLine.getCommandMethods(group.getClass(), method)
                                    .getFirst()
                            : it);
        }
        return line;
    }

    /** Building a command's model is much of a cold start, so only the one that {@code word} names is built, if it names one. */
    private static <T> List<T> needed(List<T> commands, Function<T, String> name, String word) {
        List<T> named =
                commands.stream().filter(it -> name.apply(it).equals(word)).toList();
        return named.isEmpty() ? commands : named;
    }
}
