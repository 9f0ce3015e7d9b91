package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.WrongAnswerException;
import io.infocommit.internal.protocol.keys.OwnerKey;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Retries;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** An archive at a prover, and the key that checks what the prover says of it. */
record RemoteArchive(StorageApi api, Retries retries, Endpoint prover, String name, int number, OwnerKey key) {
    StorageApi.Archive reference() {
        return new StorageApi.Archive(name, number, key.terms().description());
    }

    /** Asks at so many random points, and verifies each answer. */
    void audit(int rounds) {
        for (int left = rounds; left > 0; left -= WireLimits.AUDIT_POINTS) {
            List<Element> points = Stream.generate(() -> key.terms().auditPoint(Entropy.system()))
                    .limit(Math.min(left, WireLimits.AUDIT_POINTS))
                    .toList();
            List<Answer> answers = call(() -> api.audit(reference(), points));
            try {
                for (int i = 0; i < points.size(); i++) {
                    var _ = key.key().verify(points.get(i), answers.get(i));
                }
            } catch (WrongAnswerException _) {
                throw wrong("answer");
            }
        }
    }

    <T> T call(Supplier<T> attempt) {
        try {
            return retries.of(attempt);
        } catch (Failure e) {
            // To the holder of a key, an archive that the prover no longer knows is a broken commitment.
            throw e.reason() == Reason.UNKNOWN_POLYNOMIAL
                    ? new Failure(
                            Reason.POLYNOMIAL_LOST,
                            "The prover no longer has " + this
                                    + ", which you hold a key for. Ask its operator to restore it.",
                            e)
                    : e;
        }
    }

    Failure wrong(String what) {
        return new Failure(
                Reason.WRONG_ANSWER,
                "The " + what + " of " + prover.identity()
                        + " failed verification: it is not from the committed data of " + this + ".",
                Remedy.KEEP_KEY.with());
    }

    @Override
    public String toString() {
        return (number > 1 ? "segment " + number + " of '" : "'") + name + "'";
    }
}
