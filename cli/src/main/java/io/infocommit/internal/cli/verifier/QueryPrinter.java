package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.input.Asked;
import io.infocommit.internal.input.PointFile;
import io.infocommit.internal.input.context.TextOptions;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.verifier.client.Client;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints the verified value at each point. */
public final class QueryPrinter extends BatchPrinter<Asked> {
    private final QueryFlags flags;
    private @Nullable Asked lastAnswered;

    public QueryPrinter(Client client, String name, QueryFlags flags, Report report) {
        super(client, name, report, "x", "point");
        this.flags = flags;
        if (description().encoding() instanceof Encoding.Keyed) {
            // Before a key is parsed as a point, and refused for not being a number.
            throw Description.hasNoPoints();
        }
        flags.check(description());
    }

    /** Asks at the typed points, then at those of {@code --points}. A bad one in a list is found before any is asked. */
    public void askAll(List<String> typed, TextOptions fileOptions) {
        List<Asked> points = typed.stream().map(this::asked).toList();
        checking(description -> points.forEach(point -> point.question(description)));
        Optional<PointFile> listed = flags.openPoints(fileOptions);
        try (var file = listed.orElse(null)) {
            if (file != null) {
                check(file);
            }
            points.forEach(this::add);
            if (file != null) {
                file.forEach(description(), this::add);
            }
        }
        flush(false);
        if (flags.readsStandardInput()) {
            askAsLinesArrive(Lines.ofStandardInput(Optional.empty()));
        }
    }

    /** Each bad row gets an error line of its own. */
    private void check(PointFile file) {
        try {
            checking(description -> file.forEach(description, point -> point.question(description))
                    .forEach(note -> report.say("In the file of points: " + note)));
        } catch (Failure e) {
            List<String> rows = e.getMessage().lines().toList();
            rows.subList(0, rows.size() - 1).forEach(row -> report.say("infocommit: " + row));
            throw new Failure(e.reason(), rows.getLast(), e, e.fixes());
        }
    }

    private Asked asked(String typed) {
        if (description().encoding() instanceof Encoding.Multivariate && !typed.contains("=")) {
            throw new BadInputException(
                    "A question to this model is NAME=VALUE,NAME=VALUE. For a CSV file, give --points its name, and not -.");
        }
        return Asked.parse(typed);
    }

    public Optional<Asked> lastAnswered() {
        return Optional.ofNullable(lastAnswered);
    }

    @Override
    Optional<Asked> parse(String line) {
        String typed = line.strip();
        return report.isJson() || !(typed.isEmpty() || typed.startsWith("#"))
                ? Optional.of(asked(typed))
                : Optional.empty();
    }

    @Override
    String typed(Asked point) {
        return point.typed();
    }

    @Override
    void ask(Collection<Asked> points) {
        session.query(description -> questions(description, points), value -> {
            String text = flags.format(description(), value);
            Optional<String> prediction = prediction(value);
            lastAnswered = print(
                    point -> Stream.of(point.id(), Optional.of(point.typed()), Optional.of(text), prediction)
                            .flatMap(Optional::stream)
                            .map(Printable::of)
                            .collect(Collectors.joining("\t")),
                    point -> {
                        Json json = point.id()
                                .map(id -> Json.of("id", id))
                                .orElseGet(Json::new)
                                .with("x", point.typed())
                                .with("value", text);
                        return prediction
                                .map(mean -> json.with("prediction", mean))
                                .orElse(json);
                    });
        });
    }

    /** To the 15 digits that a double is sure to hold. */
    private Optional<String> prediction(Element value) {
        if (!(description().encoding() instanceof Encoding.FixedPoint model)) {
            return Optional.empty();
        }
        return model.link().prediction(description().answer(value)).stream()
                .mapToObj(mean ->
                        Double.isFinite(mean) ? new BigDecimal(mean, new MathContext(15)).toString() : "Infinity")
                .findFirst();
    }

    /** The questions up to the first point that this version does not take, which fails in its own turn. */
    private static List<Question> questions(Description description, Collection<Asked> points) {
        var questions = new ArrayList<Question>();
        try {
            points.forEach(point -> questions.add(point.question(description)));
        } catch (BadInputException e) {
            if (questions.isEmpty()) {
                throw e;
            }
        }
        return questions;
    }
}
