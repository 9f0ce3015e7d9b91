package io.infocommit.internal.cli.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.StoredPolynomial;
import io.infocommit.internal.prover.access.AccessList;
import io.infocommit.internal.prover.access.Audience;
import io.infocommit.internal.prover.access.Grant;
import io.infocommit.internal.prover.access.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that say who may ask. */
final class AccessCommands {
    private static final String UNKNOWN_NAME = " The prover has no other record of that name: check its spelling.";

    private AccessCommands() {}

    @Command(
            name = "allow",
            description = {
                "Lets verifiers use a polynomial. From then on only allowed ones can, unless it only undoes a `deny`, or replaces a list or a key.",
                "VERIFIER alone keeps the points that it has, or had before a `deny`. VERIFIER@KEY admits only that key."
            })
    static final class Allow extends StateFlags implements Runnable {
        @Parameters(index = "0", paramLabel = "NAME", description = "The polynomial.")
        private String name;

        @Parameters(
                index = "1..*",
                paramLabel = "VERIFIER[@KEY][=X,X...|=any]",
                description = "Listed points are the only ones that it gets.")
        private List<String> typed = new ArrayList<>();

        @Option(
                names = "--any",
                description = "Open it to every verifier that the CA signed. Lists and denials still hold.")
        private boolean any;

        @Override
        public void run() {
            if (any != typed.isEmpty()) {
                throw new BadInputException("Give either a VERIFIER or --any.");
            }
            try (var state = openExisting()) {
                StoredPolynomial polynomial = state.catalog().named(name);
                List<Grant> grants = typed.stream()
                        .map(text -> PolicyFlags.grant(text, polynomial.description()))
                        .toList();
                AccessList access =
                        any ? state.access().open(polynomial) : state.access().allow(polynomial, grants);
                var who = new AccessReport(state, name, access);
                if (any) {
                    changed(state, who.summary(), Json.of("name", name).with("restricted", false));
                }
                for (int i = 0; i < grants.size(); i++) {
                    String verifier = grants.get(i).verifier().name();
                    // The points as they were typed, since the stored ones are scaled.
                    String list = grants.get(i).scope() == Scope.LISTED
                            ? " (" + Printable.of(typed.get(i).split("=", 2)[1].replace(",", ", "), 200) + ")"
                            : "";
                    changed(
                            state,
                            "Verifier " + who.id(verifier) + " may use '" + name + "' at " + who.points(verifier) + list
                                    + (access.audience() == Audience.ANY
                                            ? ". It stays open to all."
                                            : ". Verifiers that are not allowed may not."),
                            Json.of("name", name).with("verifier", verifier).with("access", who.word(verifier)));
                    DisclosureWarnings.of(polynomial, grants.get(i)).ifPresent(report::say);
                }
            }
        }
    }

    @Command(
            name = "deny",
            description = "Shuts a verifier out of a polynomial, at once, even from points that it has asked before.")
    static final class Deny extends StateFlags implements Runnable {
        @Parameters(index = "0", paramLabel = "NAME", description = "The polynomial.")
        private String name;

        @Parameters(index = "1", paramLabel = "VERIFIER", description = "The name in its certificate.")
        private String verifier;

        @Override
        public void run() {
            try (var state = openExisting()) {
                StoredPolynomial polynomial = state.catalog().named(name);
                boolean known = state.access().of(name).rules().containsKey(verifier)
                        || verifier.equals(Audience.DEFAULT_VERIFIER)
                        || state.ledger().totals(name).containsKey(verifier);
                state.access().deny(polynomial, verifier);
                changed(
                        state,
                        "Verifier '" + verifier + "' may not use '" + name + "'." + (known ? "" : UNKNOWN_NAME),
                        Json.of("name", name).with("verifier", verifier).with("access", "denied"));
            }
        }
    }

    @Command(
            name = "ban",
            description = "Refuses every call of a verifier, uploads included, as when its private key is stolen.")
    static final class Ban extends StateFlags implements Runnable {
        @Parameters(paramLabel = "VERIFIER", description = "The name in its certificate.")
        private String verifier;

        @Override
        public void run() {
            if (Identity.parse(Role.VERIFIER, verifier).key().isPresent()) {
                throw new BadInputException(
                        "A ban is for a name. Leave out @KEY, and then admit the good key with `unban`.");
            }
            try (var state = open(store.existing(Role.PROVER, Reason.BAD_INPUT))) {
                state.bans().ban(verifier, Optional.empty());
                state.commitments().revoke(Optional.of(verifier));
                changed(
                        state,
                        "Verifier '" + verifier + "' is banned." + (state.bans().knows(verifier) ? "" : UNKNOWN_NAME),
                        Json.of("verifier", verifier).with("banned", true));
                report.say("Once its owner has a new private key, admit that with `infocommit prover unban " + verifier
                        + "@KEY`. The owner gets KEY from `infocommit certs id DIR`.");
            }
        }
    }

    @Command(name = "unban", description = "Ends a ban. With @KEY, it admits only that key under the name.")
    static final class Unban extends StateFlags implements Runnable {
        @Parameters(paramLabel = "VERIFIER[@KEY]", description = "As `certs id` prints it.")
        private String typed;

        @Override
        public void run() {
            Identity verifier = Identity.parse(Role.VERIFIER, typed);
            try (var state = open(store.existing(Role.PROVER, Reason.BAD_INPUT))) {
                if (verifier.key().isPresent()) {
                    state.bans().ban(verifier.name(), verifier.key());
                } else if (!state.bans().lift(verifier.name())) {
                    throw new BadInputException(
                            "Verifier '" + typed + "' is not banned. See `infocommit prover list`.");
                }
                changed(
                        state,
                        "Verifier '" + verifier.name() + "' is admitted with "
                                + verifier.key()
                                        .map(key -> "the key " + key + " alone.")
                                        .orElse("any certificate of that name, even a stolen one."),
                        Json.of("verifier", verifier.name())
                                .with("banned", false)
                                .with("key_sha256", verifier.key()));
            }
        }
    }
}
