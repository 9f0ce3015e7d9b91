package io.infocommit.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What the benchmark runs on, as far as Linux tells. */
final class Machine {
    private Machine() {}

    static String describe() throws IOException {
        return "%s, %s AVX-512, %s, %s, Java %s."
                .formatted(
                        processor("model name").orElse(System.getProperty("os.arch")),
                        processor("flags").orElse("").contains("avx512f") ? "with" : "without",
                        Bench.ALL_CORES,
                        System.getProperty("os.name"),
                        Runtime.version());
    }

    private static Optional<String> processor(String key) throws IOException {
        Path info = Path.of("/proc/cpuinfo");
        List<String> lines = Files.exists(info) ? Files.readAllLines(info) : List.of();
        return lines.stream()
                .filter(line -> line.startsWith(key))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst();
    }
}
