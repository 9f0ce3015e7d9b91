package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.it.support.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** What can be seen of the Compose files without Docker. {@code deploy/check-compose} runs them. */
class ComposeFilesIT {
    /** The lines from {@code key} to the next blank one. */
    private static String block(String file, String key) throws IOException {
        String text = Files.readString(Checkout.ROOT.resolve(file));
        int start = text.indexOf("\n" + key + ":");
        return text.substring(start, text.indexOf("\n\n", start));
    }

    @Test
    void serversRestartAndCommandsThatFinishDoNot() throws IOException {
        assertThat(block("docker-compose.yml", "x-server")).contains("\n  restart: unless-stopped");
        assertThat(block("docker-compose.yml", "x-container")).doesNotContain("restart:");
        assertThat(block("deploy/compose.replicas.yml", "  postgres")).contains("\n    restart: unless-stopped");
    }

    @Test
    void theReplicasSayThatTheirPrivateDatabaseHasNoTls() throws IOException {
        assertThat(block("deploy/compose.replicas.yml", "  prover")).contains("&sslmode=disable");
    }
}
