package example;

import io.infocommit.verifier.CommitOptions;
import io.infocommit.verifier.KeyStatus;
import io.infocommit.verifier.ProverFailedException;
import io.infocommit.verifier.Verifier;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;

/** Gets verified values of {@code model}. Its arguments are the addresses of the prover and the initializer. */
public final class VerifiedValues {
    private VerifiedValues() {}

    public static void main(String[] args) {
        try (Verifier verifier = Verifier.builder(Path.of("certs/verifier"))
                .prover(args.length > 0 ? args[0] : "localhost:7702")
                .initializer(args.length > 1 ? args[1] : "localhost:7701")
                .build()) {
            KeyStatus key = verifier.commit("model", CommitOptions.defaults().ifMissing());
            System.out.println("d = " + key.polynomial().coefficientCount());

            System.out.println("f(3) = " + verifier.query("model", BigInteger.valueOf(3)));

            // Many points go in one batch. Each value arrives once it is verified.
            verifier.query("model", List.of(BigInteger.valueOf(4), BigInteger.valueOf(5)), System.out::println);
        } catch (ProverFailedException e) {
            System.err.println("The prover broke its commitment: " + e.getMessage());
            System.exit(3);
        }
    }
}
