package io.infocommit.internal.cli.demo;

import io.infocommit.internal.cli.certs.Authority;
import io.infocommit.internal.cli.certs.Party;
import io.infocommit.internal.cli.certs.Validity;
import io.infocommit.internal.cli.support.Environment;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.tls.Credentials;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A temporary folder and the servers that run in it. All are gone when it closes, also on Ctrl-C. */
final class Sandbox implements AutoCloseable {
    private static final String LISTENING = "listening on ";

    private final Path folder = Files.createTempDirectory("infocommit-demo");
    private final List<Process> children = new ArrayList<>();
    private final CountDownLatch closed = new CountDownLatch(1);

    /** A server that is ready. */
    record Child(Endpoint endpoint, long pid, String kernel) {}

    Sandbox() throws IOException {
        Thread owner = Thread.currentThread();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(owner)));
    }

    /** The owner gets a moment to close this itself, since only it can be sure that it has stopped writing here. */
    private void stop(Thread owner) {
        try {
            if (closed.getCount() > 0) {
                owner.interrupt();
            }
            if (!closed.await(2, TimeUnit.SECONDS)) {
                close();
            }
        } catch (InterruptedException | IOException e) {
            throw Failure.of(e);
        }
    }

    Credentials credentials(Role role) {
        return Credentials.load(certificates(role.toString()), role);
    }

    private Path certificates(String party) {
        return folder.resolve("certs").resolve(party);
    }

    Path data(Role role) {
        return folder.resolve("data").resolve(role.toString());
    }

    void issueCertificates(List<String> initializers) throws IOException {
        var authority = Authority.openOrCreate(folder.resolve("certs").resolve("ca"));
        for (Role role : List.of(Role.PROVER, Role.VERIFIER)) {
            authority.issue(new Party(role, role.toString()), certificates(role.toString()), Validity.days(365));
        }
        for (String name : initializers) {
            authority.issue(new Party(Role.INITIALIZER, name), certificates(name), Validity.days(365));
        }
    }

    /** Runs {@code infocommit ROLE serve} on a free port, with this process's Java and options. */
    Child serve(Role role, String name, String... flags) throws IOException {
        var command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of(
                "-Xlog:disable",
                "-XX:-UsePerfData",
                "--add-modules=jdk.incubator.vector",
                "-Djava.io.tmpdir=" + folder));
        Path classes = Path.of(ownJar()).resolveSibling("infocommit.jsa");
        if (Files.exists(classes)) {
            command.add("-XX:SharedArchiveFile=" + classes);
        }
        new Scanner(Environment.or(null, "JAVA_OPTS").orElse("")).forEachRemaining(command::add);
        command.addAll(List.of("-jar", ownJar(), role.toString(), "serve", "--listen", "127.0.0.1:0"));
        command.addAll(List.of("--tls", "certs/" + name, "--data", "data/" + name));
        command.addAll(List.of(flags));
        Path log = folder.resolve(name + ".log");
        var builder = new ProcessBuilder(command).directory(folder.toFile()).redirectError(log.toFile());
        // The user's own settings, such as a database, are not for the demo's servers.
        builder.environment().keySet().removeIf(variable -> variable.startsWith(Environment.PREFIX));
        Process child = start(builder);
        String line = child.inputReader(StandardCharsets.UTF_8).readLine();
        String logged = Files.readString(log).strip();
        if (line == null || !line.startsWith(LISTENING)) {
            throw new Failure(
                    Reason.INTERNAL,
                    "The " + role + " did not start: " + logged.substring(logged.lastIndexOf('\n') + 1));
        }
        Matcher kernel = Pattern.compile("Kernel: (.*)").matcher(logged);
        return new Child(
                Endpoint.parse(line.substring(LISTENING.length()), Credentials.holderOf(certificates(name))),
                child.pid(),
                kernel.find() ? kernel.group(1) : "unknown");
    }

    private static String ownJar() {
        var location = Sandbox.class.getProtectionDomain().getCodeSource().getLocation();
        return Path.of(URI.create(location.toString())).toString();
    }

    private synchronized Process start(ProcessBuilder builder) throws IOException {
        if (closed.getCount() == 0) {
            throw new Failure(Reason.INTERNAL, "Interrupted.");
        }
        children.add(builder.start());
        return children.getLast();
    }

    @Override
    public synchronized void close() throws IOException {
        if (closed.getCount() == 0) {
            return;
        }
        children.forEach(child -> child.destroyForcibly().onExit().join());
        try (var paths = Files.walk(folder)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(path);
            }
        } finally {
            closed.countDown();
        }
    }
}
