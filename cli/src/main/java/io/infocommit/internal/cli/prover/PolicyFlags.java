package io.infocommit.internal.cli.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.input.Point;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.Addition;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.access.Grant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What verifiers may learn of a new polynomial. */
public final class PolicyFlags {
    static final String UNLIMITED = "unlimited";

    @Option(
            names = "--privacy",
            paramLabel = "LEVEL",
            description =
                    "exact (the default): only the values asked for. paper: the paper's scheme. none: for data that is no secret.")
    private @Nullable String privacy;

    @Option(
            names = "--max-leak",
            paramLabel = "N|unlimited",
            description =
                    "The field elements of f, or a keyed table's look-ups, that one verifier may ever have. Default: unlimited at exact, d/2 at paper.")
    private @Nullable String maxLeak;

    @Option(
            names = "--allow",
            paramLabel = "VERIFIER[@KEY][=X,X...|=any]",
            description =
                    "Serve only this verifier, and only at the listed points, if any. Repeatable. Default: what the name had, else only `verifier`.")
    private List<String> allow = new ArrayList<>();

    @Option(names = "--allow-any", description = "Serve every verifier that the CA signed.")
    private boolean allowAny;

    private Privacy level() {
        return privacy == null ? Privacy.EXACT : Privacy.parse(privacy);
    }

    /** No level suits every file: the default could never give it back, and the one that can keeps nothing private. */
    void requireLevelForArchive() {
        if (privacy == null) {
            throw new BadInputException(
                    "--format bytes needs --privacy. At none, a verifier can audit the file and fetch it."
                            + " At exact, it can only audit it, and learns one value for each point. At paper, it can only audit it,"
                            + " but its keys alone can give a part of the file away.");
        }
    }

    /** Refuses bad flags before a large file is read. */
    public void check() {
        var _ = level();
        Optional.ofNullable(maxLeak).ifPresent(PolicyFlags::cap);
    }

    /** Returns whether that changed anything. */
    public boolean liftDefaultCap() {
        boolean lifts = maxLeak == null && level().defaultCap(1).isPresent();
        if (lifts) {
            maxLeak = UNLIMITED;
        }
        return lifts;
    }

    public Addition addition(String name, Coefficients content, List<String> initializers) {
        List<Grant> grants =
                allow.stream().map(text -> grant(text, content.description())).toList();
        return new Addition(
                name,
                content,
                level(),
                Optional.ofNullable(maxLeak).map(PolicyFlags::cap),
                grants,
                allowAny,
                initializers);
    }

    static OptionalLong cap(String text) {
        if (text.equals(UNLIMITED)) {
            return OptionalLong.empty();
        }
        if (!text.matches("\\d{1,18}")) {
            throw new BadInputException(
                    Printable.quoted(text) + " is not a leak cap. Give a whole number from 0 up, or `unlimited`.");
        }
        return OptionalLong.of(Long.parseLong(text));
    }

    static String show(OptionalLong cap) {
        return cap.isPresent() ? String.valueOf(cap.getAsLong()) : UNLIMITED;
    }

    /** An empty list after the = is refused: read as "any point", an unset shell variable would give away all of f. */
    static Grant grant(String text, Description description) {
        String[] parts = text.split("=", 2);
        Identity verifier = Identity.parse(Role.VERIFIER, parts[0]);
        if (parts.length == 1 || parts[1].equals("any")) {
            return parts.length == 1 ? Grant.bare(verifier) : Grant.any(verifier);
        }
        try {
            return Grant.listed(
                    verifier,
                    Arrays.stream(parts[1].split(",", -1))
                            .map(point -> listed(point.strip(), description))
                            .collect(Collectors.toSet()));
        } catch (BadInputException e) {
            throw Failure.of(e).at("In " + Printable.quoted(text));
        }
    }

    /** Read as two points, 1,000 would allow f(0), which is the secret of a dealer. */
    private static Element listed(String point, Description description) {
        if (point.matches("0\\d.*")) {
            throw new BadInputException(Printable.quoted(point)
                    + " looks like part of a larger number. Write each point with no separator or leading zero.");
        }
        return description.question(Point.parse(point).value());
    }
}
