package io.infocommit.it.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Unchecked;
import java.io.File;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Small things that the tests of faults and of replicas share. */
public final class Fixtures {
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** More than any test needs, so that no task waits for a thread. */
    private static final ExecutorService THREADS =
            Executors.newCachedThreadPool(Thread.ofPlatform().daemon().factory());

    private Fixtures() {}

    public static Running startBriefly(Site site, Object... args) {
        return site.start(brief(site.command(args)));
    }

    /** Puts a JVM that is cheap to start in the launcher's place. It has no optimising compiler, so no vector kernel. */
    public static ProcessBuilder brief(ProcessBuilder command) {
        var words = new ArrayList<>(command.command());
        words.removeFirst();
        words.addAll(
                0,
                List.of(
                        JAVA,
                        "-Xmx256m",
                        "-Xlog:disable",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "--sun-misc-unsafe-memory-access=allow",
                        "-XX:SharedArchiveFile=" + Checkout.HOME.resolve("lib/infocommit.jsa"),
                        "-jar",
                        Checkout.HOME.resolve("lib/infocommit.jar").toString()));
        return command.command(words);
    }

    /** A process that runs the {@code main} of one of the tests' classes. */
    public static ProcessBuilder java(Site site, Class<?> main, Object... args) {
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));

        return site.program(Stream.concat(
                        Stream.of(JAVA, "-XX:TieredStopAtLevel=1", "-cp", classPath, main.getName()),
                        Arrays.stream(args))
                .toArray());
    }

    public static <T> CompletableFuture<T> inBackground(Callable<T> work) {
        return CompletableFuture.supplyAsync(() -> Unchecked.get(work), THREADS);
    }

    /** Runs {@code count} tasks that start together, and returns their results. */
    public static <T> List<T> race(int count, IntFunction<T> task) {
        var start = new CyclicBarrier(count);
        var running = IntStream.range(0, count)
                .mapToObj(i -> inBackground(() -> {
                    start.await();
                    return task.apply(i);
                }))
                .toList();
        return running.stream().map(CompletableFuture::join).toList();
    }

    /** Lets time pass, where that is the point: a slow reader, or the moment of a fault. */
    static void pause(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        while (end - System.nanoTime() > 0) {
            LockSupport.parkNanos(end - System.nanoTime());
        }
    }

    /** The {@code count} points from {@code first} on. */
    public static List<BigDecimal> points(long first, int count) {
        return LongStream.range(first, first + count)
                .mapToObj(BigDecimal::valueOf)
                .toList();
    }

    /** Writes points for {@code --points}, and returns the file. */
    public static String pointsFile(Site site, List<BigDecimal> points) {
        return site.write(
                "points-" + UUID.randomUUID(),
                points.stream().map(x -> x + "\n").collect(Collectors.joining()));
    }

    /** Checks that a query's output is whole lines with the right values, for the first of {@code asked}, and counts them. */
    public static int checkPrinted(String out, Known f, List<BigDecimal> asked) {
        int count = (int) out.lines().count();
        assertThat(out)
                .isEqualTo(asked.stream()
                        .limit(count)
                        .map(x -> x + "\t" + f.at(x.toBigInteger()) + "\n")
                        .collect(Collectors.joining()));
        return count;
    }

    /** What is in a folder, which may not exist yet. */
    public static List<Path> filesIn(Path folder) {
        if (Files.notExists(folder)) {
            return List.of();
        }
        return Unchecked.get(() -> {
            try (var files = Files.list(folder)) {
                return files.sorted().toList();
            }
        });
    }

    /** The first column of a query on a prover's SQLite database. */
    static List<String> select(Site site, String query) {
        return Unchecked.get(() -> {
            try (var connection = DriverManager.getConnection(
                            "jdbc:sqlite:" + site.data("prover").resolve("prover.db") + "?busy_timeout=30000");
                    var statement = connection.createStatement();
                    var rows = statement.executeQuery(query)) {
                var column = new ArrayList<String>();
                while (rows.next()) {
                    column.add(rows.getString(1));
                }
                return column;
            }
        });
    }
}
