package io.infocommit.benchmarks;

import io.infocommit.internal.party.Role;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A prover and an initializer from the distribution, as processes on loopback. Every JVM has a heap of 512 MiB. */
final class Site implements AutoCloseable {
    static final Path HOME = Path.of(System.getProperty("infocommit.home", "."));

    private final Path home;
    private final Path folder;
    private final Map<String, String> proverEnvironment;
    private final List<Process> servers = new CopyOnWriteArrayList<>();
    private final String prover;
    private final String initializer;
    private final Verifier verifier;

    Site(Path home, Path folder, Map<String, String> proverEnvironment) throws IOException, InterruptedException {
        this.home = home;
        this.folder = Files.createDirectories(folder);
        this.proverEnvironment = proverEnvironment;
        Runtime.getRuntime().addShutdownHook(new Thread(this::stopServers));
        run("certs");
        prover = serve(command("prover", "serve", "--listen", "127.0.0.1:0"));
        initializer = serve(command("initializer", "serve", "--listen", "127.0.0.1:0", "--prover", prover));
        verifier = Verifier.builder(certificates(Role.VERIFIER))
                .keys(folder.resolve("data/verifier"))
                .prover(prover)
                .initializer(initializer)
                .build();
    }

    /** Starts a server that lasts as long as this site, and returns the address that ends its first line. */
    String serve(ProcessBuilder server) throws IOException {
        Path log = file("server-" + servers.size() + ".log");
        Process process = server.redirectError(log.toFile()).start();
        servers.add(process);
        String line = process.inputReader(StandardCharsets.UTF_8).readLine();
        if (line == null) {
            throw new IOException("A server did not start: " + Files.readString(log));
        }
        return line.substring(line.lastIndexOf(' ') + 1);
    }

    /** Runs {@code infocommit}, and returns its standard output. */
    String run(Object... words) throws IOException, InterruptedException {
        return Programs.output(command(words));
    }

    /** The command that {@link #run} would start. */
    ProcessBuilder command(Object... words) {
        var command =
                Programs.command(home.resolve("bin/infocommit"), List.of(words)).directory(folder.toFile());
        Map<String, String> environment = command.environment();
        // The user's own folders and database stay out of it.
        environment.keySet().removeIf(variable -> variable.startsWith("INFOCOMMIT_"));
        environment.put("INFOCOMMIT_JAVA_OPTS", "-Xmx512m");
        if (words[0].equals("prover")) {
            environment.putAll(proverEnvironment);
        } else if (words[0].equals("verifier")) {
            environment.putAll(Map.of("INFOCOMMIT_PROVER", prover, "INFOCOMMIT_INITIALIZER", initializer));
        }
        return command;
    }

    /** Adds f and commits to it, unless that has been done, and returns its name. */
    String committed(Series f) throws IOException, InterruptedException {
        String name = "f" + f.logD();
        if (Files.notExists(file(name + ".npy"))) {
            run("prover", "add", name, f.writeNpy(file(name + ".npy")));
            run("verifier", "commit", name);
        }
        return name;
    }

    /** The median time of one verified answer, at so many new points. */
    double answer(String name, Series f, int count) throws Exception {
        return answer(verifier, name, f, count);
    }

    static double answer(Verifier verifier, String name, Series f, int count) throws Exception {
        List<BigInteger> points = f.points(count);
        List<BigInteger> values = new ArrayList<>();
        double seconds = Clock.median(count, () -> values.add(verifier.query(name, points.get(values.size()))));
        f.check("Info-Commit", points, values);
        return seconds;
    }

    /** Takes all three processes through their calls, until those are compiled. */
    void warmUp() throws Exception {
        if (Files.notExists(file("f16.npy"))) {
            Series small = Series.goldilocks(16);
            answer(committed(small), small, 4_000);
        }
    }

    Verifier verifier() {
        return verifier;
    }

    String prover() {
        return prover;
    }

    Path certificates(Role role) {
        return file("certs/" + role);
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    private void stopServers() {
        servers.forEach(server -> server.destroyForcibly().onExit().join());
    }

    @Override
    public void close() {
        verifier.close();
        stopServers();
    }
}
