package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.Vouch;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.verifier.keys.Confirmation;
import io.infocommit.internal.verifier.keys.MaxAge;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.session.Session;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
        key.deadline()
                .ifPresent(deadline -> lines.add("Its max-age is " + maxAge().orElseThrow() + ", so from "
                        + second(deadline) + " it needs the initializer's word that its version is current."));
        if (terms.privacy().hasBudget()) {
            lines.add("It answers " + Report.count(key.stock().queries(), isKeyed() ? "look-up" : "distinct point")
                    + " with no initializer. After that, renewing needs " + (hasThree() ? "all three." : "it."));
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

    private boolean isKeyed() {
        return key.description().encoding() instanceof Encoding.Keyed;
    }

    private Optional<String> initializer() {
        return key.origin()
                .map(_ -> key.initializers().stream().map(Endpoint::asFlag).collect(Collectors.joining(",")));
    }

    private boolean hasThree() {
        return key.initializers().size() > 1;
    }

    /** How many of its initializers may be corrupt, if it has any. */
    public Optional<String> trust() {
        return key.origin()
                .map(_ -> hasThree()
                        ? "any 1 of its 3 initializers may be corrupt"
                        : "its 1 initializer sees the data, and must not be corrupt");
    }

    private String version() {
        return (key.version() == 0 ? "not known" : String.valueOf(key.version()))
                + (key.following().isPresent() ? ", and the key follows updates" : "");
    }

    private Optional<Vouch> vouch() {
        return key.pin().flatMap(Pin::vouch);
    }

    private Optional<MaxAge> maxAge() {
        return key.following().map(StoredKey.Following::maxAge);
    }

    private static Instant second(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS);
    }

    /** The lines that only some keys have, each after a line break. */
    private String authorAndFreshness() {
        Optional<String> vouched = vouch().flatMap(vouch -> vouch.time()
                .map(time -> "vouched      at " + second(time) + ", by "
                        + vouch.author().map(Identity::asFlag).orElse("the initializer's operator")));
        Optional<String> insisted = key.author().map(author -> "author       must be " + author.asFlag());
        Optional<String> maxAge = maxAge().map(age -> "max-age      " + age
                + key.deadline()
                        .map(time -> ", and it needs the initializer "
                                + (key.confirmation().isPresent() ? "from " + second(time) : "now"))
                        .orElse(""));
        Optional<String> state = key.confirmation()
                .filter(last -> key.following().isPresent() || last.state() != Standing.State.CURRENT)
                .map(last -> "standing     " + last.state() + ", as the initializer said at " + second(last.asked()));
        return Stream.of(trust().map(text -> "trust        " + text), vouched, insisted, maxAge, state)
                .flatMap(Optional::stream)
                .map(line -> "\n" + line)
                .collect(Collectors.joining());
    }

    String pin() {
        return key.pin()
                .map(pin -> pin.id()
                        + (pin.vouched()
                                ? ", vouched for by "
                                        + vouch().flatMap(Vouch::author)
                                                .map(Identity::toString)
                                                .orElse("the author")
                                : ", made at first use: nobody has vouched for it"))
                .orElse("none: the key was made from your own copy");
    }

    /** A key is {@code stranded} if the prover has another version, which it does not follow. */
    String text(Session.Remaining left, OptionalLong capLeft, boolean stranded) {
        Terms terms = key.terms();
        Shape shape = terms.shape();
        ProhibitedSet s = terms.seedRange();
        return String.join(
                "\n",
                "polynomial   " + key.name() + ": " + key.description(),
                "privacy      " + terms.privacy(),
                "terms        s = " + shape.s() + ", c = " + terms.c() + ", rows = " + shape.rows() + ", cols = "
                        + shape.cols(),
                "prohibited   "
                        + (!terms.hasProhibitedSet()
                                ? "nothing"
                                : s.first() + " to " + s.end().subtract(BigInteger.ONE)),
                "soundness    " + soundness(),
                "points left  "
                        + (key.isWithdrawn()
                                ? "none: its version has been withdrawn"
                                : stranded
                                        ? "none: the prover has another version, and the key does not follow"
                                        : pointsLeft(left.queries())),
                "pin          " + pin(),
                "prover       " + key.prover().asFlag(),
                "initializer  " + initializer().orElse("none"),
                "size         " + Report.count(key.bytes(), "byte") + " of key here, and "
                        + Report.count(
                                key.stock().maskBytes() * key.description().partCount(), "byte")
                        + " of masks at the prover"
                        + (terms.privacy().hasBudget()
                                ? ", in " + Report.count(key.stock().pads(), "pad")
                                : ""),
                "ends         "
                        + (terms.privacy().isMasked()
                                ? left.end()
                                        .map(end -> day(end) + " (UTC), unless it is used before")
                                        .orElse("the prover gave no day")
                                : "never"),
                "version      " + version(),
                "leak cap     " + capLeft(left, capLeft) + authorAndFreshness());
    }

    private String capLeft(Session.Remaining left, OptionalLong capLeft) {
        if (capLeft.isPresent()) {
            return Report.count(capLeft.getAsLong(), isKeyed() ? "look-up" : "field element") + " to go";
        }
        return left.isKnown() || !key.terms().privacy().isMasked() ? "none" : "not known: the prover keeps the count";
    }

    private static LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    private String pointsLeft(OptionalInt left) {
        Stock stock = key.stock();
        String unit = isKeyed() ? " look-ups" : "";
        if (!stock.terms().privacy().hasBudget()) {
            return "there is no budget at this level";
        }
        return left.isPresent()
                ? left.getAsInt() + " of " + stock.queries() + unit + ", and then the key renews"
                : "at most " + stock.queries() + unit + " (the prover keeps the count, and cannot be reached)";
    }

    Json object(Session.Remaining left, OptionalLong capLeft) {
        return object().with("points_left", left.queries())
                .with("ends", left.end().map(KeyReport::day))
                .with("cap_left", capLeft);
    }

    Json object() {
        Terms terms = key.terms();
        Shape shape = terms.shape();
        boolean prohibits = terms.hasProhibitedSet();
        boolean masked = terms.privacy().isMasked();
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
                .with("initializer", initializer())
                .with(
                        "initializers",
                        key.initializers().stream().map(Endpoint::asFlag).toList())
                .with("may_be_corrupt", hasThree() ? 1 : 0)
                .with("pads", Optional.of(key.stock().pads()).filter(_ -> masked))
                .with("key_bytes", key.bytes())
                .with("mask_bytes", key.stock().maskBytes() * key.description().partCount())
                .with("version", Optional.of(key.version()).filter(version -> version > 0))
                .with("follows", key.following().isPresent())
                .with("author", vouch().flatMap(Vouch::author).map(Identity::asFlag))
                .with("vouched_at", vouch().flatMap(Vouch::time))
                .with("required_author", key.author().map(Identity::asFlag))
                .with("max_age", maxAge())
                .with("deadline", key.deadline())
                .with("state", key.confirmation().map(Confirmation::state));
    }
}
