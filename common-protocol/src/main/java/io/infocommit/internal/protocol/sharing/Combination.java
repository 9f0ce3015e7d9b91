package io.infocommit.internal.protocol.sharing;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Puts shares together. A secret comes out only if t or more of them lie on polynomials of degree
 * below t, and what those give at 0 is a packed secret. At most one share is left out, and only if no other choice would do.
 */
public final class Combination {
    /** Every holder's, and a false one. */
    public static final int MOST_SHARES = DealingEncoding.MOST_HOLDERS + 1;

    /** The shares themselves, and what to call each in a message. */
    private final List<Share> shares;

    private final List<String> names;

    /** The secret, and the index of the one share that had to be left out, if any. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared, and prints no byte.
    public record Recovered(byte[] secret, OptionalInt falseShare) {}

    /** The shares were typed rightly and are enough, and still give no secret. So a holder or the dealer has cheated. */
    public static final class FalseSharesException extends Exception {
        FalseSharesException(String message) {
            super(message);
        }
    }

    private Combination(List<Share> shares, List<String> names) {
        this.shares = shares;
        this.names = names;
    }

    public static void checkCount(int count) {
        if (count < 1 || count > MOST_SHARES) {
            throw new BadInputException("Give from 2 to " + MOST_SHARES + " shares, not " + count + ".");
        }
    }

    /** It refuses as bad input what an honest user can get wrong. */
    public static Recovered of(List<String> texts, List<String> names) throws FalseSharesException {
        checkCount(texts.size());
        var shares = new ArrayList<Share>();
        for (String text : texts) {
            String name = names.get(shares.size());
            Share share;
            try {
                share = ShareText.read(text);
            } catch (BadInputException e) {
                throw e.reworded(name + " " + e.getMessage() + ".");
            }
            if (shares.contains(share)) {
                throw new BadInputException(
                        name + " is the same share as " + names.get(shares.indexOf(share)) + ". Give each once.");
            }
            shares.add(share);
        }
        return new Combination(shares, names).recover();
    }

    private Recovered recover() throws FalseSharesException {
        int count = shares.size();
        int threshold = shares.getFirst().header().threshold();
        if (haveOneHeader(shares) && count < threshold) {
            throw new BadInputException("This dealing needs " + threshold + " shares, and there "
                    + (count == 1 ? "is" : "are") + " only " + count + ", with no typing error: "
                    + String.join(", ", names) + ". Add " + (threshold - count) + " more.");
        }
        Optional<Vector> packed = packedSecret(shares);
        if (packed.isEmpty()) {
            return leavingOneOut();
        }
        return new Recovered(
                PackedSecret.unpack(packed.get())
                        .orElseThrow(() -> count > threshold ? dealersFault(count) : changed()),
                OptionalInt.empty());
    }

    private Recovered leavingOneOut() throws FalseSharesException {
        var passed = new ArrayList<Recovered>();
        for (int i = 0; i < shares.size(); i++) {
            var rest = new ArrayList<>(shares);
            rest.remove(i);
            OptionalInt leftOut = OptionalInt.of(i);
            packedSecret(rest)
                    .flatMap(PackedSecret::unpack)
                    .ifPresent(secret -> passed.add(new Recovered(secret, leftOut)));
        }
        if (passed.size() == 1) {
            return passed.getFirst();
        }
        Collection<List<String>> byDealing = IntStream.range(0, shares.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> shares.get(i).header().dealing(),
                        LinkedHashMap::new,
                        Collectors.mapping(names::get, Collectors.toList())))
                .values();
        if (byDealing.size() > 1) {
            throw new BadInputException(byDealing.stream()
                    .map(some -> String.join(", ", some))
                    .collect(Collectors.joining(
                            " against ", "These shares are of different dealings: ", ". Give those of one.")));
        }
        throw changed();
    }

    private static boolean haveOneHeader(List<Share> some) {
        return some.stream().map(Share::header).distinct().count() == 1;
    }

    /** The value at 0, if there are t or more shares, of different holders of one dealing, and they agree. */
    private static Optional<Vector> packedSecret(List<Share> some) {
        List<Integer> numbers = some.stream().map(Share::number).toList();
        if (!haveOneHeader(some)
                || !some.stream().allMatch(Share::isPossible)
                || Set.copyOf(numbers).size() < some.size()) {
            return Optional.empty();
        }
        int t = some.getFirst().header().threshold();
        List<Vector> values =
                some.stream().map(share -> share.values().orElseThrow()).toList();
        return some.size() < t ? Optional.empty() : Shamir.atZero(numbers, values, t);
    }

    private static FalseSharesException dealersFault(int agreeing) {
        return new FalseSharesException(
                agreeing + " shares agree, which is more than the threshold, and still hold no secret."
                        + " The dealer is at fault, unless several holders have changed theirs together. To rule that out, combine only shares that you trust.");
    }

    private FalseSharesException changed() {
        return new FalseSharesException("These shares give no secret, and have no typing error. So at least one of "
                + String.join(", ", names)
                + " was changed on purpose, unless the dealer cheated. With one more than the threshold,"
                + " a single false one can be named. With more false ones, try without those that you doubt.");
    }
}
