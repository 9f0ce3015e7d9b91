package io.infocommit.internal.input;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Question;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * What a person asks a polynomial at: a number, or the values of a model's features.
 *
 * @param typed the text that it came as
 * @param id the cell that {@code --id} names, which is no part of the question
 */
public record Asked(String typed, Optional<String> id, Function<Description, Question> reading) {
    public static Asked parse(String typed) {
        if (typed.contains("=")) {
            return new Asked(typed.strip(), Optional.empty(), model -> model.question(features(typed, model)));
        }
        return of(Point.parse(typed), Optional.empty());
    }

    static Asked of(Point point, Optional<String> id) {
        return new Asked(point.typed(), id, description -> Question.of(description.question(point.value())));
    }

    /** It refuses what this polynomial does not take. */
    public Question question(Description description) {
        return reading.apply(description);
    }

    /** Reads {@code age=40,region=West}. Names and levels may have commas and equals signs in them. */
    private static Map<String, Object> features(String typed, Description description) {
        if (!(description.encoding() instanceof Encoding.Multivariate model)) {
            return Map.of();
        }
        Map<String, List<String>> levels = model.levels();
        var numeric = new HashSet<>(model.names());
        var values = new LinkedHashMap<String, Object>();
        String text = typed + ",";
        for (int at = 0, end; at < text.length(); at = end + 1) {
            int first = text.indexOf('=', at);
            if (first < 0) {
                throw new BadInputException(quoted(typed.substring(at))
                        + " is not NAME=VALUE. Write decimals after a point, and no thousands separators.");
            }
            List<String> known = levels.getOrDefault(text.substring(at, first).strip(), List.of());
            var fitting = known.stream().filter(level -> text.startsWith(level + ",", first + 1));
            end = text.indexOf(',', first + 1 + fitting.map(String::length).reduce(0, Math::max));
            int equals = known.isEmpty() ? text.lastIndexOf('=', end) : first;
            String name = text.substring(at, equals).strip();
            String value = text.substring(equals + 1, end).strip();
            Object read = numeric.contains(name)
                    ? Numeral.alone("For " + quoted(name) + ", ", value).value()
                    : value;
            if (values.put(name, read) != null) {
                throw new BadInputException("The feature " + quoted(name) + " is given twice. Keep one.");
            }
        }
        return values;
    }
}
