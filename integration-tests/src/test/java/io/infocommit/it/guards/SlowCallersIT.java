package io.infocommit.it.guards;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import io.infocommit.v1.EvaluateRequest;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A prover's memory, against callers who ask for much and read nothing. */
class SlowCallersIT {
    @Test
    @Slow
    void twoHundredAndThirtyOfThemLeaveASmallProverServingOthers(@TempDir Path folder) {
        try (var site = new Site(folder)) {
            Known f = Known.random(1 << 16, 4);
            site.add("f", f.text(), "--privacy", "none", "--allow-any");
            ProcessBuilder command = site.command("prover", "serve");
            command.environment().put("INFOCOMMIT_JAVA_OPTS", "-Xmx128m");
            Running prover = site.start(command).listening();
            site.run("verifier", "commit", "f", "--from", site.write("f.txt", f.text()))
                    .ok();
            EvaluateRequest request = RawRequests.evaluate("f", RawRequests.key(site, "f"), RawRequests.range(0, 4096));
            List<RawConnection> connections = IntStream.range(0, 10)
                    .mapToObj(i -> {
                        site.issue(Role.VERIFIER, "slow" + i);
                        return RawConnection.open(site, site.proverAddress(), "slow" + i);
                    })
                    .toList();

            var calls = IntStream.range(0, 230)
                    .mapToObj(i ->
                            connections.get(i % 10).begin(RawRequests.EVALUATE).send(request))
                    .toList();
            Wait.until(
                    "most are turned away",
                    () -> calls.stream().filter(call -> call.end().isDone()).count() >= 200
                            || !prover.process().isAlive());

            assertThat(site.run("verifier", "query", "f", 3).values())
                    .containsExactly(f.at(3).toString());
            calls.stream()
                    .filter(call -> call.end().isDone())
                    .forEach(call -> call.end().join().refused(Reason.BUSY));
            connections.forEach(RawConnection::close);
            site.run("verifier", "audit", "f", "--rounds", 4096).ok();
            assertThat(prover.err()).contains("hold all the memory").doesNotContain("OutOfMemory", "ERROR");
        }
    }

    @Test
    @Slow
    void aServerThatDoesRunOutOfMemoryExits(@TempDir Path folder) {
        try (var site = new Site(folder)) {
            site.add("f", "1\n".repeat(1 << 16), "--privacy", "none", "--field", "bn254");
            ProcessBuilder command = site.command("prover", "serve");
            // This collector would exit by itself, unless told otherwise before the launcher has its say.
            command.environment().put("JAVA_TOOL_OPTIONS", "-XX:-ExitOnOutOfMemoryError");
            // It never collects, so each call brings the end nearer.
            command.environment()
                    .put("INFOCOMMIT_JAVA_OPTS", "-XX:+UnlockExperimentalVMOptions -XX:+UseEpsilonGC -Xmx256m");
            Running prover = site.start(command).listening();
            site.run("verifier", "commit", "f", "--from", site.folder().resolve("f.txt"), "--field", "bn254")
                    .ok();

            site.run("verifier", "audit", "f", "--rounds", 100_000).fails(5, "Cannot reach");

            assertThat(prover.finish().exitCode()).isNotZero();
            assertThat(prover.err()).contains("Terminating due to java.lang.OutOfMemoryError");
        }
    }
}
