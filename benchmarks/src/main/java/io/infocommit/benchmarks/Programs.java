package io.infocommit.benchmarks;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Starts the other processes of a run. */
final class Programs {
    static final Path BENCHMARKS = Path.of(System.getProperty("infocommit.benchmarks", "benchmarks"));
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    private Programs() {}

    /** What a timing program printed: a line for each round, with a value and then times in seconds. */
    record Rounds(List<List<String>> lines) {
        List<BigInteger> values() {
            return lines.stream().map(line -> new BigInteger(line.getFirst())).toList();
        }

        /** The median of the times in a column, counted from 1. */
        double seconds(int column) {
            return Clock.median(
                    lines.stream().map(line -> Double.valueOf(line.get(column))).toList());
        }
    }

    /** A command from words, and from lists of words. */
    static ProcessBuilder command(Object... words) {
        return new ProcessBuilder(flatten(List.of(words)).toArray(String[]::new));
    }

    private static Stream<String> flatten(Object word) {
        return word instanceof List<?> list ? list.stream().flatMap(Programs::flatten) : Stream.of(word.toString());
    }

    /** One of our classes, in a JVM of its own. */
    static ProcessBuilder java(List<String> options, Class<?> main, Object... arguments) {
        var access = List.of("--enable-native-access=ALL-UNNAMED", "--sun-misc-unsafe-memory-access=allow");
        String classes = System.getProperty("java.class.path");
        return command(JAVA, options, access, "-cp", classes, main.getName(), List.of(arguments));
    }

    static void run(Object... words) throws IOException, InterruptedException {
        output(command(words));
    }

    /** The standard output of a program, which must succeed. */
    static String output(ProcessBuilder program) throws IOException, InterruptedException {
        Path errors = Files.createTempFile("infocommit-benchmark", ".log");
        try {
            Process process = program.redirectError(errors.toFile()).start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() != 0) {
                throw new IOException(program.command().getFirst() + " failed: "
                        + Files.readString(errors).strip());
            }
            return output;
        } finally {
            Files.delete(errors);
        }
    }

    static Rounds rounds(ProcessBuilder program) throws IOException, InterruptedException {
        return new Rounds(
                output(program).lines().map(line -> List.of(line.split(" ", 0))).toList());
    }
}
