package io.infocommit.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A new local repository of restic, on its default settings, with its cache beside it in {@code folder}. */
record Restic(Path folder) {
    static void require() throws InterruptedException, Peers.MissingException {
        Peers.require("Install restic.", "restic", "version");
    }

    static Restic create(Path folder) throws IOException, InterruptedException {
        var restic = new Restic(folder);
        restic.run("init");
        return restic;
    }

    void run(Object... words) throws IOException, InterruptedException {
        var command = Programs.command("restic", List.of(words));
        Map<String, String> environment = command.environment();
        // The user's own repository stays out of it.
        environment.keySet().removeIf(variable -> variable.startsWith("RESTIC_"));
        environment.put("RESTIC_REPOSITORY", folder.resolve("repository").toString());
        environment.put("RESTIC_CACHE_DIR", folder.resolve("cache").toString());
        environment.put("RESTIC_PASSWORD", "benchmark");
        Programs.output(command);
    }
}
