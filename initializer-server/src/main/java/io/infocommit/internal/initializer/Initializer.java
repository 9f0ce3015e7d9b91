package io.infocommit.internal.initializer;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.PartyServer;
import io.infocommit.internal.server.ServerOptions;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What an initializer will do.
 *
 * @param provers the only parties that it calls
 * @param pinnedOnly whether it refuses a polynomial that its author has not vouched for
 * @param keyMemory the bytes that the keys under way may hold together
 */
public record Initializer(List<Endpoint> provers, boolean pinnedOnly, long keyMemory) {
    private static final Logger LOG = LoggerFactory.getLogger(Initializer.class);

    public Initializer {
        provers = List.copyOf(provers);
        if (provers.stream().map(prover -> prover.identity().name()).distinct().count() < provers.size()) {
            throw new BadInputException(
                    "A prover is named twice. Replicas of one prover share a host name.",
                    Remedy.NAME_EACH_PROVER.with());
        }
    }

    public Initializer(List<Endpoint> provers, boolean pinnedOnly) {
        this(provers, pinnedOnly, Runtime.getRuntime().maxMemory() / 4);
    }

    public PartyServer serve(ServerOptions options, Pins pins) {
        return PartyServer.start(options, pins.database(), (calls, _) -> {
            if (pins.noteEmptyStart()) {
                LOG.warn(
                        "This initializer's state is new: it has no pin and no author, so {}. If it has served before, it was"
                                + " started on the wrong folder or database.",
                        pinnedOnly ? "it makes no key yet" : "it pins anything on first use");
            }
            var authors = new AuthorService(pins, calls, options.credentials().identity());
            var service = new InitializerService(this, options, pins, calls);
            return new PartyServer.Service(
                    List.of(service.definition(), authors.definition()), () -> {}, service::close);
        });
    }

    /** Of a split, an initializer takes only the part that bears its name, so that no slip gives it two, or the whole. */
    static void checkOwnPart(Identity self, Description description) {
        if (description
                .split()
                .filter(split -> !split.initializer().equals(Optional.of(self.name())))
                .isPresent()) {
            throw new Failure(
                    Reason.NOT_PERMITTED, "The " + self + " takes only its own part of a split, and this is not that.");
        }
    }
}
