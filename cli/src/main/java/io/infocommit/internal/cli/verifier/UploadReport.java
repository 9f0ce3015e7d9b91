package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.UploadKey;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What may be shown of an upload's key. */
record UploadReport(UploadKey key) {
    String text() {
        var lines = new ArrayList<>(List.of(
                "upload       " + key.name() + ": a " + (key.folder() ? "folder" : "file") + ", as "
                        + Report.count(key.length(), "byte") + " in "
                        + Report.count(key.segments().size(), "segment"),
                "soundness    " + KeyReport.soundness(key.soundnessBits()),
                "prover       " + key.prover().asFlag(),
                "size         " + Report.count(key.keyBytes(), "byte") + " of key here"));

        for (UploadKey.Put put : key.puts()) {
            lines.add(String.format(
                    Locale.ROOT, "put %-9d%s, %s", put.number(), time(put), Report.count(length(put), "byte")));
        }
        return String.join("\n", lines);
    }

    Json object() {
        var puts = key.puts().stream()
                .map(put ->
                        Json.of("time", time(put)).with("length", length(put)).with("put", put.number()));
        return Json.of("name", key.name())
                .with("folder", key.folder())
                .with("length", key.length())
                .with("segments", key.segments().size())
                .with("soundness_bits", key.soundnessBits())
                .with("prover", key.prover().asFlag())
                .with("key_bytes", key.keyBytes())
                .with("puts", puts.toList());
    }

    /** {@code puts 3 to 5}. */
    String range() {
        return switch (key.puts().size()) {
            case 0 -> "no put";
            case 1 -> "put " + key.lastPut();
            default -> "puts " + key.puts().getFirst().number() + " to " + key.lastPut();
        };
    }

    static String copyAdvice(NamedKey changed) {
        return "The key has changed. Copy " + changed
                + " elsewhere, and keep it from the prover: only it can verify this data.";
    }

    private static Instant time(UploadKey.Put put) {
        return put.time().truncatedTo(ChronoUnit.SECONDS);
    }

    private static long length(UploadKey.Put put) {
        return put.segments().stream().mapToLong(UploadKey.Segment::length).sum();
    }
}
