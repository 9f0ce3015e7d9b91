package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.Environment;
import io.infocommit.internal.cli.support.PartyFlags;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.grpc.GrpcServers;
import io.infocommit.internal.verifier.keys.FileKeyStorage;
import io.infocommit.internal.verifier.keys.MaxAge;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that acts as a verifier. A method mixes them in, and a class extends them. */
class ClientFlags {
    @Option(
            names = "--prover",
            paramLabel = "[NAME[@KEY]=]ADDR",
            description =
                    "NAME is the identity to insist on. Default: what the key remembers, else prover=localhost:7702.")
    private @Nullable String prover;

    @Option(
            names = "--initializer",
            paramLabel = "[NAME[@KEY]=]ADDR",
            description =
                    "Default: what the key remembers, else initializer=localhost:7701. For a split, give all three, with their KEYs.")
    private List<String> initializers = new ArrayList<>();

    @Mixin
    PartyFlags party;

    @Mixin
    Report report;

    /** For values of {@code name}. It refuses a max-age that would promise nothing. */
    Client open(Settings.Renewals renewals, MaxAgeFlag maxAge, String name) {
        Client client = open(renewals, maxAge.get());
        try {
            if (maxAge.get().flatMap(MaxAge::duration).isPresent()
                    && client.keys().named(name).current().following().isEmpty()) {
                throw new BadInputException(
                        "The key for '" + name + "' does not follow, so it is for one version, however old.",
                        Remedy.OMIT.with(Setting.MAX_AGE),
                        Remedy.FOLLOW.with(name));
            }
            return client;
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
    }

    Client open(Settings.Renewals renewals) {
        return open(renewals, Optional.empty());
    }

    private Client open(Settings.Renewals renewals, Optional<MaxAge> maxAge) {
        var settings = new Settings(
                endpoint(prover, Role.PROVER),
                endpoint(initializers.isEmpty() ? null : String.join(",", initializers), Role.INITIALIZER),
                renewals,
                WireLimits.STALL);
        return new Client(
                new GrpcServers(this::credentials, WireLimits.STALL),
                keys(),
                settings.withNotices(report::say).withMaxAge(maxAge));
    }

    Client open() {
        return open(Settings.Renewals.AS_NEEDED);
    }

    FileKeyStorage keys() {
        return new FileKeyStorage(
                party.data(Role.VERIFIER),
                lock -> report.say("Waiting for another process, which holds " + lock
                        + ". If that one is stopped, resume it or end it."));
    }

    private Credentials credentials() {
        Credentials credentials = party.credentials(Role.VERIFIER);
        credentials.expiry().warnings(Instant.now(), Report.WORDING).forEach(line -> report.say("Warning: " + line));
        return credentials;
    }

    /** It stays text, because a name that is left out means the one that the key remembers. */
    private static Optional<String> endpoint(@Nullable String typed, Role role) {
        return Environment.or(typed, role.name(), text -> {
            var _ = role == Role.INITIALIZER ? Settings.parseInitializers(text) : Endpoint.parse(text, role);
            return text;
        });
    }
}
