package io.infocommit.it.support;

import io.infocommit.internal.cli.Main;
import io.infocommit.internal.cli.certs.Authority;
import io.infocommit.internal.cli.certs.Party;
import io.infocommit.internal.cli.certs.Validity;
import io.infocommit.internal.party.Role;
import io.infocommit.verifier.Verifier;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * A folder with certificates for the three parties, and the processes that a test starts there. Each process has a heap
 * of 256 MiB. Closing the site ends them all.
 */
public final class Site implements AutoCloseable {
    private final Path folder;
    private final Authority authority;
    private final List<AutoCloseable> owned = new CopyOnWriteArrayList<>();
    private final String proverAddress = "127.0.0.1:" + freePort();
    private final String initializerAddress = "127.0.0.1:" + freePort();

    public Site(Path folder) {
        this.folder = folder;
        authority = Unchecked.get(() -> Authority.openOrCreate(folder.resolve("certs/ca")));
        Arrays.stream(Role.values()).forEach(role -> issue(role, role.toString()));
    }

    /** Certificates for one more party, in {@code certs/NAME}. */
    public Path issue(Role role, String name, String... hosts) {
        return Unchecked.get(() -> {
            authority.issue(new Party(role, name, List.of(hosts)), tls(name), Validity.days(365));
            return tls(name);
        });
    }

    public Authority authority() {
        return authority;
    }

    public Path folder() {
        return folder;
    }

    public Path tls(String party) {
        return folder.resolve("certs").resolve(party);
    }

    public Path data(String party) {
        return folder.resolve("data").resolve(party);
    }

    /** It stays the same when the server restarts. */
    public String proverAddress() {
        return proverAddress;
    }

    public String initializerAddress() {
        return initializerAddress;
    }

    /** Writes a file, and returns its path as an argument. */
    public String write(String name, String text) {
        return Unchecked.get(() -> Files.writeString(folder.resolve(name), text))
                .toString();
    }

    /** {@code prover add}, of these coefficients. */
    public Result add(String name, String coefficients, Object... flags) {
        return run(Stream.concat(
                                Stream.of("prover", "add", name, write(name + ".txt", coefficients)),
                                Arrays.stream(flags))
                        .toArray())
                .ok();
    }

    /** Runs a command in this process, which is far quicker than starting one. Flags that are left out point to this site. */
    public Result run(Object... args) {
        var out = new StringWriter();
        var err = new StringWriter();
        int exitCode = Main.run(
                new PrintWriter(out, true),
                new PrintWriter(err, true),
                complete(args).toArray(String[]::new));
        return new Result(exitCode, out.toString(), err.toString());
    }

    /** Starts a command as a real process. Flags that are left out point to this site. */
    public Running start(Object... args) {
        return start(command(args));
    }

    /** The same, with the command of the given release. */
    public Running start(Release release, Object... args) {
        return start(command(release, args));
    }

    /** The process that {@link #start(Object...)} would start, to change first. */
    public ProcessBuilder command(Object... args) {
        return command(Release.CURRENT, args);
    }

    public ProcessBuilder command(Release release, Object... args) {
        return program(Stream.concat(Stream.of(release.launcher()), complete(args).stream())
                .toArray());
    }

    /** Any program, to run in this site's folder. */
    public ProcessBuilder program(Object... words) {
        var builder =
                new ProcessBuilder(Arrays.stream(words).map(String::valueOf).toList()).directory(folder.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("INFOCOMMIT_"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("INFOCOMMIT_JAVA_OPTS", "-Xmx256m");
        return builder;
    }

    /** A script as a user would type it here: {@code infocommit} is on the path, and the environment has the addresses. */
    public ProcessBuilder shell(String script) {
        var builder = program("bash", "-c", script);
        builder.environment().merge("PATH", Checkout.HOME.resolve("bin").toString(), (path, ours) -> ours + ":" + path);
        builder.environment().put("INFOCOMMIT_PROVER", proverAddress);
        builder.environment().put("INFOCOMMIT_INITIALIZER", initializerAddress);
        return builder;
    }

    public Running start(ProcessBuilder builder) {
        return own(Unchecked.get(() -> new Running(builder, Files.createDirectories(folder.resolve("logs")))));
    }

    /** Starts both servers, side by side, and returns the prover and the initializer once they listen. */
    public List<Running> serve() {
        return serve(Release.CURRENT, Release.CURRENT);
    }

    /** The same, with each server from the given release. */
    public List<Running> serve(Release prover, Release initializer) {
        return List.of(start(prover, "prover", "serve"), start(initializer, "initializer", "serve")).stream()
                .map(Running::listening)
                .toList();
    }

    /** A client of this site, as the verifier of this name. */
    public Verifier.Builder verifier(String name) {
        return Verifier.builder(tls(name))
                .keys(data(name))
                .prover(proverAddress)
                .initializer(initializerAddress);
    }

    /** Closes {@code resource} with the site. */
    public <T extends AutoCloseable> T own(T resource) {
        owned.add(resource);
        return resource;
    }

    private List<String> complete(Object... args) {
        var words = new ArrayList<>(Arrays.stream(args).map(String::valueOf).toList());
        String role = words.getFirst();
        if (!List.of("prover", "initializer", "verifier", "author").contains(role)) {
            return words;
        }
        boolean serves = words.get(1).equals("serve");
        var defaults = new LinkedHashMap<String, Object>(Map.of("--tls", tls(role), "--data", data(role)));
        if (serves) {
            defaults.put("--listen", role.equals("prover") ? proverAddress : initializerAddress);
        }
        if (role.equals("verifier") || (serves && role.equals("initializer"))) {
            defaults.put("--prover", proverAddress);
        }
        if (role.equals("verifier") || role.equals("author")) {
            defaults.put("--initializer", initializerAddress);
        }
        defaults.forEach((flag, value) -> {
            if (!words.contains(flag)) {
                words.addAll(2, List.of(flag, value.toString()));
            }
        });
        return words;
    }

    /** A port that nothing else takes, even while its server restarts. */
    public static int freePort() {
        return Ports.claim();
    }

    @Override
    public void close() {
        for (AutoCloseable resource : List.copyOf(owned).reversed()) {
            Unchecked.get(() -> {
                resource.close();
                return resource;
            });
        }
    }
}
