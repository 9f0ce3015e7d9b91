package io.infocommit.it.guards;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.codec.Statuses;
import io.infocommit.it.faults.Fixtures;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Wait;
import io.infocommit.v1.EvaluateRequest;
import io.infocommit.v1.ProverServiceGrpc;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A prover that goes on serving version 1 to a stream whose key has moved to version 2. */
class MovedKeyIT extends ProxiedSuite {
    @Test
    void aStreamGoesOnWithTheNewVersionAfterARefusalOfTheLineOnWhichItsKeyMoved() throws IOException {
        site.add("f", "1, 1", "--max-leak", "unlimited");
        site.run("verifier", "commit", "f", "--follow").ok();
        Running stream = Fixtures.startBriefly(site, "verifier", "query", "f", "--points", "-", "--json");
        assertThat(replyTo("10", stream)).contains("\"value\":\"11\"");

        var evaluate = ProverServiceGrpc.getEvaluateMethod();
        var oldAnswer = proxied.prover()
                .real(evaluate, proxied.prover().requests(EvaluateRequest.class).getLast());
        site.run("initializer", "pin", "f", site.write("next", "2, 1"), "--update")
                .ok();
        site.run("prover", "update", "f", site.write("next", "2, 1")).ok();
        // The first call is told of the update, and the second, with the moved key, is refused.
        var calls = new AtomicInteger();
        proxied.prover().on(evaluate, (request, caller) -> {
            if (calls.incrementAndGet() == 2) {
                caller.onError(Statuses.encode(new Failure(Reason.LEAK_CAP_REACHED, "No."), Report.WORDING));
            } else {
                boolean replay = calls.get() > 2 && request.getVersion() == 1;
                GrpcProxy.relay(replay ? oldAnswer : proxied.prover().real(evaluate, request), caller);
            }
        });

        assertThat(replyTo("10", stream)).contains("\"code\":4");
        assertThat(replyTo("10", stream)).startsWith("{\"x\":\"10\",\"value\":\"12\",\"version\":2");
        stream.finish().ok();
    }

    private static String replyTo(String line, Running stream) throws IOException {
        int before = stream.out().length();
        stream.process().getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
        stream.process().getOutputStream().flush();
        Wait.until("the stream replies", () -> stream.out().substring(before).endsWith("\n"));
        return stream.out().substring(before).strip();
    }
}
