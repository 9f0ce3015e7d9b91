package io.infocommit.internal.input.meaning;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.FieldOrScaleException;
import io.infocommit.internal.input.source.InputFile;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What both kinds of model share: ranges of scaled inputs, and the choice of a field in which no value wraps. */
final class Scaling {
    static final String NEEDS_A_PIN = "Only its author's `initializer pin` shows a verifier that no value wraps.";

    /** The fields to choose from, smallest first. This never changes, or two releases would read one file differently. */
    private static final String CHOICES =
            "babybear koalabear mersenne31 mersenne61 goldilocks ed25519 bn254 bls12-381 p256 secp256k1";

    private Scaling() {}

    /** Takes {@code asked}, or else the smallest named field, if no value up to {@code bound} in size can wrap in it. */
    static Field field(BigInteger bound, Optional<Field> asked, InputFile file) {
        Predicate<Field> holds = field -> bound.shiftLeft(1).compareTo(field.modulus()) < 0;
        var smallest = Stream.of(CHOICES.split(" ", -1))
                .map(Field::parse)
                .filter(holds)
                .findFirst();
        return asked.or(() -> smallest).filter(holds).orElseThrow(() -> {
            String where = asked.map(named -> "the field " + named).orElse("every named field");
            var larger = smallest.map(Field::toString).or(() -> Field.primeAbove(bound.shiftLeft(1)));
            String fix = larger.map(name -> "Use --field " + name).orElse("Fit a lower degree");
            return new FieldOrScaleException(file.refuse("this model's values can wrap in " + where + ". " + fix
                    + ", lower --decimals or --input-decimals, or narrow --input-range."));
        });
    }

    /** The two ends of {@code LO:HI}, scaled. */
    static List<BigInteger> range(String typed, int inputDecimals) {
        String[] ends = typed.split(":", -1);
        if (ends.length != 2) {
            throw new BadInputException("--input-range " + quoted(typed) + " is not LO:HI, such as -1.5:40.");
        }
        return List.of(scaledEnd(ends[0], inputDecimals), scaledEnd(ends[1], inputDecimals));
    }

    private static BigInteger scaledEnd(String typed, int inputDecimals) {
        var end = Numeral.alone("In --input-range, ", typed);
        if (end.roundTo(inputDecimals).signum() != 0) {
            throw end.refuse("has more decimals than --input-decimals " + inputDecimals + ". Change one of them.");
        }
        return end.value().toBigIntegerExact();
    }
}
