package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.session.Session;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "status", description = "Shows a key's terms, pin, soundness, points left and end. It shows no secret.")
final class StatusCommand extends ClientFlags implements Callable<Integer> {
    @Parameters(paramLabel = "NAME", description = "The polynomial, or the upload.")
    private String name;

    @Override
    public Integer call() {
        try (var client = open()) {
            Client.Status status = client.status(name);
            switch (status.key()) {
                case UploadKey upload ->
                    report.result(new UploadReport(upload).text(), new UploadReport(upload).object());
                case StoredKey key -> {
                    var facts = new KeyReport(key);
                    var object = facts.object()
                            .with("points_left", status.remaining().queries())
                            .with("ends", status.remaining().end().map(StatusCommand::day));
                    report.result(text(facts, status.remaining()), object);
                }
            }
        }
        return 0;
    }

    private static String text(KeyReport facts, Session.Remaining left) {
        StoredKey key = facts.key();
        Terms terms = key.terms();
        Shape shape = terms.shape();
        ProhibitedSet s = terms.seedRange();
        return String.join(
                "\n",
                "polynomial   " + facts.key().name() + ": " + key.description(),
                "privacy      " + terms.privacy(),
                "terms        s = " + shape.s() + ", c = " + terms.c() + ", rows = " + shape.rows() + ", cols = "
                        + shape.cols(),
                "prohibited   "
                        + (!terms.hasProhibitedSet()
                                ? "nothing"
                                : s.first() + " to " + s.end().subtract(BigInteger.ONE)),
                "soundness    " + facts.soundness(),
                "points left  " + pointsLeft(key.stock(), left.queries(), facts.isKeyed() ? " look-ups" : ""),
                "pin          " + facts.pin(),
                "prover       " + key.prover().asFlag(),
                "initializer  "
                        + key.origin()
                                .map(origin -> origin.initializer().asFlag())
                                .orElse("none"),
                "size         " + Report.count(key.stock().keyBytes(), "byte") + " of key here, and "
                        + Report.count(key.stock().maskBytes(), "byte") + " of masks at the prover"
                        + (terms.privacy().hasBudget()
                                ? ", in " + Report.count(key.stock().pads(), "pad")
                                : ""),
                "ends         "
                        + (terms.privacy().isMasked()
                                ? left.end()
                                        .map(end -> day(end) + " (UTC), unless it is used before")
                                        .orElse("the prover gave no day")
                                : "never"),
                "version      " + facts.version());
    }

    private static LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    private static String pointsLeft(Stock stock, OptionalInt left, String unit) {
        if (!stock.terms().privacy().hasBudget()) {
            return "there is no budget at this level";
        }
        return left.isPresent()
                ? left.getAsInt() + " of " + stock.queries() + unit + ", and then the key renews"
                : "at most " + stock.queries() + unit + " (the prover keeps the count, and cannot be reached)";
    }
}
