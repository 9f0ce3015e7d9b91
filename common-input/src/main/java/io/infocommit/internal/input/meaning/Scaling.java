package io.infocommit.internal.input.meaning;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.FieldOrScaleException;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Real numbers as scaled integers: their ranges, what rounding has cost, and the choice of a field in which no value wraps. */
final class Scaling {
    /** The fields to choose from, smallest first. This never changes, or two releases would read one file differently. */
    private static final String CHOICES =
            "babybear koalabear mersenne31 mersenne61 goldilocks ed25519 bn254 bls12-381 p256 secp256k1";

    private Scaling() {}

    /** Takes {@code asked}, or else the smallest named field, if no value up to {@code bound} in size can wrap in it. */
    static Field field(BigInteger bound, Optional<Field> asked, InputFile file) {
        Predicate<Field> holds = field -> bound.shiftLeft(1).compareTo(field.modulus()) < 0;
        var named = Stream.of(CHOICES.split(" ", -1)).map(Field::parse);
        var smallest = named.filter(holds).findFirst();
        return asked.or(() -> smallest).filter(holds).orElseThrow(() -> {
            String where = asked.map(field -> "the field " + field).orElse("every named field");
            var larger = smallest.map(Field::toString).or(() -> Field.primeAbove(bound.shiftLeft(1)));
            String fix = larger.map(name -> "Use --field " + name).orElse("Fit a lower degree");
            return new FieldOrScaleException(file.refuse("this model's values can wrap in " + where + ". " + fix
                    + ", lower --decimals or --input-decimals, or narrow --input-range."));
        });
    }

    static String rounded(int decimals, BigDecimal worstError, String what) {
        var error = worstError.round(new MathContext(3, RoundingMode.UP)).stripTrailingZeros();
        String shortly = Math.abs(error.scale()) < 10 ? error.toPlainString() : error.toString();
        String worst = "the worst error in " + what + " is at most " + shortly + ".";
        return "Rounded to " + decimals + " decimals: " + (error.signum() == 0 ? "nothing changed." : worst);
    }

    /** Each typed {@code NAME=LO:HI} by its name, and a bare {@code LO:HI} by the empty one. */
    static Map<String, String> byName(List<String> typed, List<String> features, InputFile file) {
        var ranges = new HashMap<String, String>();
        for (String one : typed) {
            int equals = one.lastIndexOf('=');
            String name = one.substring(0, Math.max(0, equals));
            if (equals >= 0 && !features.contains(name)) {
                throw file.refuse("--input-range names " + quoted(name)
                        + ", which is no feature. Those with ranges are " + Findings.listed(features) + ".");
            } else if (ranges.put(name, one.substring(equals + 1)) != null) {
                String whose = name.isEmpty() ? "all features" : quoted(name);
                throw new BadInputException("--input-range is given twice for " + whose + ". Keep one.");
            }
        }
        return ranges;
    }

    /** A variable whose range is {@code LO:HI}. */
    static FeaturesEncoding.Feature range(String name, String typed, int inputDecimals) {
        String[] ends = typed.split(":", -1);
        if (ends.length != 2) {
            throw new BadInputException("--input-range " + quoted(typed) + " is not LO:HI, such as -1.5:40.");
        }
        return new FeaturesEncoding.Feature(name, scaledEnd(ends[0], inputDecimals), scaledEnd(ends[1], inputDecimals));
    }

    private static BigInteger scaledEnd(String typed, int inputDecimals) {
        var end = Numeral.alone("In --input-range, ", typed);
        if (end.roundTo(inputDecimals).signum() != 0) {
            throw end.refuse("has more decimals than --input-decimals " + inputDecimals + ". Change one of them.");
        }
        return end.value().toBigIntegerExact();
    }
}
