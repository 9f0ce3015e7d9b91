package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What may be shown of a key, which is all but the seeds, Γ and Ω. */
public record KeyReport(StoredKey key) {
    public String soundness() {
        return soundness(key.terms().soundnessBits());
    }

    static String soundness(double bits) {
        return Double.isInfinite(bits)
                ? "no wrong answer can pass"
                : String.format(
                        Locale.ROOT,
                        "a wrong answer passes with probability at most 2^-%.1f",
                        Math.floor(10 * bits + 1e-9) / 10);
    }

    /** When the initializer is needed again, if ever. */
    public List<String> initializerNeeds() {
        Terms terms = key.terms();
        var lines = new ArrayList<String>();
        if (terms.privacy().hasBudget()) {
            lines.add("It answers " + Report.count(key.stock().queries(), isKeyed() ? "look-up" : "distinct point")
                    + " with no initializer. After that, renewing needs it.");
        }
        long prohibited = terms.prohibitedEntries();
        if (prohibited > 0) {
            lines.add("Warning: " + Report.count(prohibited, "row") + " of this table "
                    + (prohibited == 1 ? "lies" : "lie")
                    + " in the prohibited set, where a query needs the initializer. To avoid that, commit without --c, --r"
                    + " and --max-input, or have the table added over a larger field.");
        }
        return lines;
    }

    boolean isKeyed() {
        return key.description().encoding() instanceof Encoding.Keyed;
    }

    String version() {
        return (key.version() == 0 ? "not known" : String.valueOf(key.version()))
                + (key.following().isPresent() ? ", and the key follows updates" : "");
    }

    String pin() {
        return key.pin()
                .map(pin -> pin.id()
                        + (pin.vouched()
                                ? ", vouched for by the author"
                                : ", made at first use: nobody has vouched for it"))
                .orElse("none: the key was made from your own copy");
    }

    Json object() {
        Terms terms = key.terms();
        Shape shape = terms.shape();
        boolean prohibits = terms.hasProhibitedSet();
        return Report.about(key.name(), terms.description())
                .with("privacy", terms.privacy())
                .with("s", shape.s())
                .with("c", terms.c())
                .with("rows", shape.rows())
                .with("cols", shape.cols())
                .with("prohibited_first", Optional.of(terms.seedRange().first()).filter(_ -> prohibits))
                .with("prohibited_size", Optional.of(terms.seedRange().size()).filter(_ -> prohibits))
                .with("budget", Optional.of(key.stock().queries()).filter(budget -> budget > 0))
                .with("soundness_bits", terms.soundnessBits())
                .with("pin", key.pin().map(Pin::id))
                .with("vouched", key.pin().map(Pin::vouched).orElse(false))
                .with("prover", key.prover().asFlag())
                .with(
                        "initializer",
                        key.origin().map(origin -> origin.initializer().asFlag()))
                .with(
                        "pads",
                        Optional.of(key.stock().pads())
                                .filter(_ -> terms.privacy().isMasked()))
                .with("key_bytes", key.stock().keyBytes())
                .with("mask_bytes", key.stock().maskBytes())
                .with("version", Optional.of(key.version()).filter(version -> version > 0))
                .with("follows", key.following().isPresent());
    }
}
