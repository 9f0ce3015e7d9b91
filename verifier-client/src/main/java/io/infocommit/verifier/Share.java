package io.infocommit.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.sharing.Combination;
import io.infocommit.internal.protocol.sharing.ShareText;
import io.infocommit.internal.verifier.session.Holder;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** One holder's verified share of a secret. Holders compare {@link #pin}, {@link #threshold} and {@link #holders}. */
public final class Share {
    private final Holder.Held held;

    Share(Holder.Held held) {
        this.held = held;
    }

    /** {@return the share itself, to keep secret} It is all that {@link #combine} needs from this holder. */
    public String text() {
        return ShareText.write(held.share());
    }

    /** {@return how many shares give the secret} */
    public int threshold() {
        return held.dealing().threshold();
    }

    /** {@return the names of all holders} */
    public List<String> holders() {
        return held.dealing().holders();
    }

    /** {@return the id of the pin against which it was verified} */
    public String pin() {
        return held.pin().id();
    }

    /**
     * Puts shares together, with no server and no certificate. Too few, a repeated one, those of different dealings and a typing
     * error give an {@link InvalidInputException}. Shares that were changed on purpose give a {@link ProverFailedException} with the
     * reason {@code FALSE_SHARE}, unless only one was, and the rest are enough.
     *
     * @param texts the shares, in any order
     * @return the secret
     */
    public static Secret combine(List<String> texts) {
        List<String> names = IntStream.range(0, texts.size())
                .mapToObj(i -> "the share at index " + i)
                .toList();
        try {
            return new Secret(Combination.of(texts, names));
        } catch (BadInputException e) {
            throw InfoCommitException.of(Failure.of(e).at("Cannot combine"));
        } catch (Combination.FalseSharesException e) {
            throw InfoCommitException.of(new Failure(Reason.FALSE_SHARE, Objects.requireNonNull(e.getMessage()), e));
        }
    }

    /** What {@link #combine} has recovered. */
    public static final class Secret {
        private final Combination.Recovered recovered;

        private Secret(Combination.Recovered recovered) {
            this.recovered = recovered;
        }

        /** {@return a copy of the secret's bytes} */
        public byte[] bytes() {
            return recovered.secret().clone();
        }

        /** {@return the index of the one share that was false and has been left out, if any} */
        public OptionalInt falseShare() {
            return recovered.falseShare();
        }
    }
}
