package io.infocommit.it.replicas;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.infocommit.internal.server.store.Engine;
import io.infocommit.internal.server.store.Postgres;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;

/** A PostgreSQL server of the test's own, on loopback, which it may stop and start. */
final class Cluster implements AutoCloseable {
    static final String PASSWORD = "pw" + UUID.randomUUID().toString().replace("-", "");
    private static final boolean AS_ROOT = "root".equals(System.getProperty("user.name"));

    private final Site site;
    private final Path bin;
    private final Path folder;
    private final int port = Site.freePort();
    private final AtomicInteger databases = new AtomicInteger();

    /** It ends with {@code site}. Without PostgreSQL's programs, the test is skipped. */
    Cluster(Site site) throws IOException {
        String programs = System.getenv("INFOCOMMIT_TEST_POSTGRES_BIN");
        assumeTrue(programs != null, "Run under .ci/with-postgres, or set INFOCOMMIT_TEST_POSTGRES_BIN");
        this.site = site;
        bin = Path.of(programs);
        // PostgreSQL refuses to run as root, and no other user can enter the site's folder.
        folder = Files.createTempDirectory("infocommit-postgres");
        site.own(this);
        Path password = Files.writeString(folder.resolve("password"), PASSWORD);
        if (AS_ROOT) {
            site.start(site.program("chown", "nobody", folder, password))
                    .finish()
                    .ok();
        }
        run("initdb", "-Ddata", "-Uinfocommit", "--pwfile=password", "-Ascram-sha-256", "-EUTF8", "--no-locale", "-N");
        start();
    }

    void start() {
        run("pg_ctl", "-Ddata", "-llog", "-o", "-p " + port + " -h 127.0.0.1 -c unix_socket_directories=", "start");
    }

    /** As in a crash, with no checkpoint. */
    void stop() {
        run("pg_ctl", "-Ddata", "-mimmediate", "stop");
    }

    String address() {
        return "127.0.0.1:" + port;
    }

    /** Makes an empty database, and returns its URL without the password. */
    String newDatabaseWithoutPassword() {
        String name = "test" + databases.incrementAndGet();
        return Unchecked.get(() -> {
            try (var connection = DriverManager.getConnection(url("postgres"), null, PASSWORD);
                    var statement = connection.createStatement()) {
                statement.execute("CREATE DATABASE " + name);
                return url(name);
            }
        });
    }

    String newDatabase() {
        return newDatabaseWithoutPassword() + "&password=" + PASSWORD;
    }

    static Engine engine(String url) {
        return new Postgres(url, Optional.empty());
    }

    private String url(String database) {
        return "jdbc:postgresql://" + address() + "/" + database + "?user=infocommit";
    }

    /** Runs a shell script beside the folder {@code data}, where PostgreSQL's programs reach this server as its superuser. */
    void shell(String script) {
        run(
                "/bin/sh",
                "-ec",
                "export PATH=%s:$PATH PGHOST=127.0.0.1 PGPORT=%d PGUSER=infocommit PGPASSWORD=$(cat password); %s"
                        .formatted(bin, port, script));
    }

    private void run(String program, String... args) {
        var words = new ArrayList<>(AS_ROOT ? List.of("runuser", "-u", "nobody", "--") : List.of());
        words.add(bin.resolve(program).toString());
        words.addAll(List.of(args));
        site.start(site.program(words.toArray()).directory(folder.toFile()))
                .finish()
                .ok();
    }

    @Override
    public void close() {
        if (Files.exists(folder.resolve("data/postmaster.pid"))) {
            stop();
        }
        site.start(site.program("rm", "-r", folder)).finish().ok();
    }
}
