package io.infocommit.internal.verifier.session;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.sharing.Share;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.Query;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Gets a holder's share of a dealing, with a key that lives only for that. */
public record Holder(KeyMaker maker) {
    /** A verified share, and what its holder compares with the others. */
    public record Held(Description description, DealingEncoding dealing, Share share, Pin pin) {}

    /** {@code holder} is the name in this verifier's certificate. */
    public Held share(String name, String holder, Optional<String> pin) {
        try {
            return fetch(name, holder, pin);
        } catch (Failure e) {
            throw forHolder(e, name, pin);
        }
    }

    /** The servers' advice is for other polynomials. To let the name take another is just what a cheating dealer needs. */
    private static Failure forHolder(Failure refusal, String name, Optional<String> pin) {
        return switch (refusal.reason()) {
            case POLYNOMIAL_CHANGED, NEW_VERSION ->
                new Failure(
                        Reason.POLYNOMIAL_CHANGED,
                        "The prover offers a share of another dealing than the one that is pinned as '" + name + "'"
                                + pin.map(id -> ", or than has the pin " + id + ". Check that id. If it is right,")
                                        .orElse(". So")
                                + " tell the other holders, and have the secret dealt again under a new name.",
                        refusal);
            case UNKNOWN_POLYNOMIAL ->
                new Failure(
                        refusal.reason(),
                        "The prover has no dealing '" + name
                                + "'. Check the name with the dealer, who may have removed it.",
                        refusal);
            case LIMIT_EXCEEDED ->
                new Failure(
                        refusal.reason(),
                        refusal.getMessage() + " A share needs up to " + DealingEncoding.MOST_ELEMENTS
                                + " queries, so the limit must be raised.",
                        refusal);
            default -> refusal;
        };
    }

    private Held fetch(String name, String holder, Optional<String> pin) {
        Peers peers = maker.peers();
        Endpoint prover = peers.defaultProver();
        List<Endpoint> initializers = peers.settings().chooseInitializers(List.of());
        Announcement announced = peers.describe(prover, name);
        Description description = announced.description();
        if (!(description.encoding() instanceof DealingEncoding dealing)) {
            throw new BadInputException(
                    "'" + name + "' is no dealing, so it has no shares. It is " + description + ".");
        }
        int number = dealing.numberOf(holder)
                .orElseThrow(() -> new Failure(
                        Reason.NOT_PERMITTED,
                        "Verifier '" + holder + "' is no holder of '" + name + "', which is " + dealing + "."));
        checkInitializer(name, dealing, initializers);

        Stock stock = TermsRequest.DEFAULT.stock(description, announced.privacy());
        var order = new KeyMaker.Order(name, prover, initializers, pin, false, Optional.empty());
        StoredKey key = maker.commit(order, announced.version(), stock, true, ProgressListener.SILENT);
        try {
            var query = new Query(peers, description, dealing.questionsOf(number));
            var values = new ArrayList<Element>();
            while (!query.waiting().isEmpty()) {
                query.ask(key, dealing.elements(), values::add);
            }
            return new Held(
                    description,
                    dealing,
                    Share.of(dealing, number, Vector.of(description.field(), values)),
                    key.pin().orElseThrow());
        } finally {
            maker.release(key);
        }
    }

    /** The holder chooses whom it trusts. This only says early what the prover would refuse. */
    private static void checkInitializer(String name, DealingEncoding dealing, List<Endpoint> given) {
        Optional<String> named = dealing.initializer();
        if (named.isPresent()
                && given.size() == 1
                && !named.get().equals(given.getFirst().identity().name())) {
            throw new Failure(
                    Reason.WRONG_IDENTITY,
                    "'" + name + "' was dealt through initializer '" + named.get() + "', and yours is '"
                            + given.getFirst().identity().name() + "'. Go on only if you trust that one.",
                    Remedy.NAME_SERVER.with(Setting.INITIALIZER, named.get() + "=HOST:PORT"));
        }
    }
}
