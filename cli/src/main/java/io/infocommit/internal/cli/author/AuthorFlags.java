package io.infocommit.internal.cli.author;

import io.infocommit.internal.cli.support.Environment;
import io.infocommit.internal.cli.support.PartyFlags;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.tls.Credentials;
import java.nio.file.Path;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Who the author is, and which initializer it calls. */
final class AuthorFlags {
    @Option(
            names = "--initializer",
            paramLabel = "[NAME[@KEY]=]ADDR",
            description = "NAME is the identity to insist on. Default: initializer=localhost:7701.")
    private @Nullable String initializer;

    @Mixin
    private PartyFlags party;

    GrpcAuthor connect(Report report) {
        Endpoint endpoint = Environment.or(initializer, "INITIALIZER", text -> Endpoint.parse(text, Role.INITIALIZER))
                .orElseGet(() -> Endpoint.usual(Role.INITIALIZER));
        Credentials credentials = party.credentials(Role.AUTHOR);
        credentials.expiry().warnings(Instant.now(), Report.WORDING).forEach(line -> report.say("Warning: " + line));
        return new GrpcAuthor(new Peer(endpoint, credentials));
    }

    /** An author has no state, but a pipe or a large table is spooled here. */
    Path scratch() {
        return party.data(Role.AUTHOR);
    }
}
