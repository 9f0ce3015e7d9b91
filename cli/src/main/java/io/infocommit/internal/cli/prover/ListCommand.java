package io.infocommit.internal.cli.prover;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.Damage;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.StoredPolynomial;
import io.infocommit.internal.prover.access.Audience;
import io.infocommit.internal.prover.uploads.SegmentId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(name = "list", description = "Shows the polynomials, with what each verifier has learned.")
final class ListCommand extends StateFlags implements Runnable {
    @Override
    public void run() {
        if (store.isEmpty(Role.PROVER) || !showAll()) {
            report.say(
                    "There are no polynomials for " + data() + ". Store one with `infocommit prover add NAME FILE`.");
        }
    }

    private boolean showAll() {
        try (var state = openToRead()) {
            List<StoredPolynomial> polynomials = state.catalog().list().stream()
                    .filter(one -> !SegmentId.isSegment(one.name()))
                    .toList();
            List<Damage> damage = state.damage().list();
            polynomials.forEach(polynomial -> show(state, polynomial, problems(polynomial, damage)));
            damage.forEach(found -> report.say(Report.explain(found.failure())));
            state.catalog()
                    .removed()
                    .forEach(old -> report.say(
                            "'" + old.name() + "' is removed, and its access and caps stay for a later `add`."));
            state.bans()
                    .list()
                    .forEach((verifier, key) -> report.say("Verifier '" + verifier + "' is banned"
                            + key.map(hash -> ", but for the key " + hash + ".").orElse(".")));
            int uploads = state.uploads().list().size();
            if (uploads > 0) {
                report.say(
                        "Verifiers have " + Report.count(uploads, "upload") + " here. See `infocommit prover quota`.");
            }
            return !polynomials.isEmpty();
        }
    }

    /** What is wrong with a polynomial's file and its masks. */
    static List<String> problems(StoredPolynomial polynomial, List<Damage> damage) {
        return damage.stream()
                .filter(found -> found.polynomial().equals(polynomial.name()))
                .map(Damage::problem)
                .toList();
    }

    private void show(ProverState state, StoredPolynomial polynomial, List<String> problems) {
        var text = new StringBuilder(String.join(
                "\t",
                polynomial.name(),
                polynomial.description().toString(),
                polynomial.privacy().toString(),
                "leak cap " + PolicyFlags.show(polynomial.maxLeak()),
                polynomial.audience() == Audience.ANY ? "open" : "restricted"));
        text.append(Report.versionColumn(polynomial.version())).append(problems.isEmpty() ? "" : "\tdamaged");
        Map<String, OptionalLong> caps = state.caps().own(polynomial);
        var who = new AccessReport(state, polynomial.name());
        var learned = new TreeMap<>(state.ledger().totals(polynomial.name()));
        Stream.concat(who.access().rules().keySet().stream(), caps.keySet().stream())
                .forEach(verifier -> learned.putIfAbsent(verifier, 0L));
        if (polynomial.audience() == Audience.DEFAULT) {
            learned.putIfAbsent(Audience.DEFAULT_VERIFIER, 0L);
        }

        var verifiers = new ArrayList<Json>();
        learned.forEach((verifier, total) -> {
            String access = who.word(verifier);
            text.append("\n  ").append(String.join("\t", verifier, access, "learned " + total));
            var one = Json.of("name", verifier).with("access", access).with("learned", total);
            if (caps.containsKey(verifier)) {
                text.append("\tleak cap ").append(PolicyFlags.show(caps.get(verifier)));
                one.with("max_leak", caps.get(verifier));
            }
            who.access()
                    .of(verifier)
                    .key()
                    .ifPresent(key -> text.append("\tkey ").append(key));
            verifiers.add(one.with("key_sha256", who.access().of(verifier).key()));
        });
        report.result(
                text.toString(), about(polynomial).with("verifiers", verifiers).with("damage", problems));
        if (polynomial.audience() == Audience.ANY) {
            report.say("'" + polynomial.name()
                    + "' is open to every verifier that the CA signed. To close it, name those who may ask: `infocommit prover allow "
                    + polynomial.name() + " VERIFIER...`.");
        }
    }

    static Json about(StoredPolynomial polynomial) {
        return Report.about(polynomial.name(), polynomial.description())
                .with("privacy", polynomial.privacy())
                .with("max_leak", polynomial.maxLeak())
                .with("restricted", polynomial.audience() != Audience.ANY)
                .with("version", polynomial.version());
    }
}
