package io.infocommit.benchmarks;

import ethereum.ckzg4844.CKZG4844JNI;
import ethereum.ckzg4844.ProofAndY;
import io.infocommit.benchmarks.Outcome.Side;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Privacy;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows beside Ethereum's KZG library, on the same polynomial of 4,096 coefficients. */
final class Kzg {
    static final Series BLOB = new Series(Field.BLS12_381, 12);
    private static final int ROUNDS = 21;

    private Kzg() {}

    static void run(Bench bench, @Nullable Path setup) throws Exception {
        if (setup == null || !Files.isRegularFile(setup)) {
            throw new Peers.MissingException("Name c-kzg-4844's trusted_setup.txt with --kzg-setup.");
        }
        CKZG4844JNI.loadNativeLibrary();
        CKZG4844JNI.loadTrustedSetup(setup.toString(), 0);
        byte[] blob = blob();
        byte[] commitment = CKZG4844JNI.blobToKzgCommitment(blob);
        List<BigInteger> points = BLOB.points(ROUNDS);
        List<byte[]> zs = points.stream().map(Kzg::bigEndian).toList();
        List<ProofAndY> proofs = new ArrayList<>();
        double prove = Clock.median(ROUNDS, () -> proofs.add(CKZG4844JNI.computeKzgProof(blob, zs.get(proofs.size()))));
        List<Boolean> verdicts = new ArrayList<>();
        double verify = Clock.median(ROUNDS, () -> {
            ProofAndY proof = proofs.get(verdicts.size());
            verdicts.add(
                    CKZG4844JNI.verifyKzgProof(commitment, zs.get(verdicts.size()), proof.getY(), proof.getProof()));
        });
        CKZG4844JNI.freeTrustedSetup();
        Outcome.agree("KZG", Collections.nCopies(ROUNDS, true), verdicts);
        BLOB.check(
                "KZG",
                points,
                proofs.stream().map(it -> new BigInteger(1, it.getY())).toList());

        Probe.Times ours = Probe.run(BLOB, Privacy.EXACT, Workload.ONE_CORE);
        bench.report(
                "Eval, `bls12-381`, d = 4,096",
                new Side(ours.eval(), "1 thread"),
                new Side(prove, "`computeKzgProof`, 1 thread"));
        bench.report(
                "Verify and Recovery, `bls12-381`, d = 4,096",
                new Side(ours.verify(), "1 thread"),
                new Side(verify, "`verifyKzgProof`, 1 thread"));
        Site site = bench.warmSite();
        Path file = Files.write(site.file("blob"), blob);
        site.run("prover", "add", "blob", file, "--format", "eip4844");
        site.verifier().commit("blob");
        site.answer("blob", BLOB, 1000);
        bench.report(
                "An answer end to end, `bls12-381`, d = 4,096: the mean of 1,000, with the ledger and renewals",
                new Side(Clock.seconds(() -> site.answer("blob", BLOB, 1000)) / 1000, Bench.ALL_PARTIES),
                new Side(prove + verify, "KZG's proof and check, in one process"));
        bench.note(
                "Bytes of KZG: commitment %d, proof with its value %d.",
                commitment.length, proofs.getFirst().getProof().length + CKZG4844JNI.BYTES_PER_FIELD_ELEMENT);
    }

    /** A blob holds f at the powers of 7^((q − 1)/4096), in bit-reversed order. */
    private static byte[] blob() {
        BigInteger q = BLOB.field().modulus();
        BigInteger root = BigInteger.valueOf(7).modPow(q.shiftRight(BLOB.logD()), q);
        ByteBuffer blob = ByteBuffer.allocate(CKZG4844JNI.BYTES_PER_BLOB);
        for (int i = 0; i < BLOB.d(); i++) {
            int reversed = Integer.reverse(i) >>> (Integer.SIZE - BLOB.logD());
            blob.put(bigEndian(BLOB.valueAt(root.modPow(BigInteger.valueOf(reversed), q))));
        }
        return blob.array();
    }

    private static byte[] bigEndian(BigInteger element) {
        return HexFormat.of().parseHex("%064x".formatted(element));
    }
}
