package io.infocommit.internal.cli.author;

import io.infocommit.internal.cli.support.Environment;
import io.infocommit.internal.cli.support.PartyFlags;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.verifier.Settings;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Who the author is, and which initializer it calls. */
final class AuthorFlags {
    @Option(
            names = "--initializer",
            paramLabel = "[NAME[@KEY]=]ADDR",
            description =
                    "NAME is the identity to insist on. Default: initializer=localhost:7701. For a split, give all three, with their KEYs.")
    private List<String> initializers = new ArrayList<>();

    @Mixin
    private PartyFlags party;

    /** Runs one of these, by the number of initializers that are named. */
    void connect(Report report, Consumer<GrpcAuthor> withOne, Consumer<ThreeAuthorCalls> withThree) {
        List<Endpoint> named = Environment.or(
                        initializers.isEmpty() ? null : String.join(",", initializers),
                        "INITIALIZER",
                        Settings::parseInitializers)
                .orElseGet(() -> List.of(Endpoint.usual(Role.INITIALIZER)));
        Credentials credentials = party.credentials(Role.AUTHOR);
        credentials.expiry().warnings(Instant.now(), Report.WORDING).forEach(line -> report.say("Warning: " + line));
        Function<Endpoint, GrpcAuthor> connect = endpoint -> new GrpcAuthor(new Peer(endpoint, credentials));
        if (named.size() > 1) {
            withThree.accept(new ThreeAuthorCalls(named, connect, report));
        } else {
            try (var initializer = connect.apply(named.getFirst())) {
                withOne.accept(initializer);
            }
        }
    }

    /** An author has no state, but a pipe or a large table is spooled here. */
    Path scratch() {
        return party.data(Role.AUTHOR);
    }
}
