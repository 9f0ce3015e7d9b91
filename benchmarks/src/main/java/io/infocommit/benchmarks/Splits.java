package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import io.infocommit.internal.party.Role;
import io.infocommit.verifier.Verifier;
import java.util.ArrayList;
import java.util.List;

/** The rows on three initializers, beside one, at the same prover. */
final class Splits {
    private static final List<String> NAMES = List.of("north", "south", "west");

    private Splits() {}

    static void run(Bench bench) throws Exception {
        Site site = bench.warmSite();
        Series f = Bench.USUAL;
        String plain = site.committed(f);
        List<String> byName =
                NAMES.stream().map(name -> "--initializer=" + name).toList();
        site.run("certs", byName);
        site.run("prover", "add", "split", site.file(plain + ".npy"), byName);
        var three = new ArrayList<String>();
        for (String name : NAMES) {
            String address = site.serve(site.command(
                    "initializer",
                    "serve",
                    "--listen=127.0.0.1:0",
                    "--prover=" + site.prover(),
                    "--tls=certs/" + name,
                    "--data=data/" + name));
            three.add(site.run("certs", "id", "certs/" + name).strip() + "=" + address);
        }
        try (Verifier verifier = Verifier.builder(site.certificates(Role.VERIFIER))
                .keys(site.file("data/three"))
                .prover(site.prover())
                .initializers(three.get(0), three.get(1), three.get(2))
                .build()) {
            Clock.warmUp(15, () -> verifier.commit("split"));
            Clock.warmUp(5, () -> site.verifier().commit(plain));
            List<Side> commits = Bench.inTurns(
                    9,
                    () -> new Side(Clock.seconds(() -> verifier.commit("split")), Bench.ALL_PARTIES),
                    () -> new Side(Clock.seconds(() -> site.verifier().commit(plain)), "one initializer"));
            bench.report("A commitment with three initializers", commits.getFirst(), commits.getLast());
            List<Side> answers = Bench.inTurns(
                    7,
                    () -> new Side(Site.answer(verifier, "split", f, 101), Bench.ALL_PARTIES),
                    () -> new Side(site.answer(plain, f, 101), "one initializer"));
            bench.report("An answer with three initializers", answers.getFirst(), answers.getLast());
        }
    }
}
