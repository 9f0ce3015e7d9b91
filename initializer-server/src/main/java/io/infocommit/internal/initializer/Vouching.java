package io.infocommit.internal.initializer;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.Fix;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Fingerprint;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Sql;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The rules by which versions are pinned and withdrawn. An author's right to the name is checked before anything is read, and
 * again in the transaction that changes it.
 *
 * @param author the holder of a certificate, or none for the initializer's operator, who may touch every name
 */
public record Vouching(Pins pins, Optional<Identity> author) implements AuthorApi {
    /** A stamp from further ahead would keep every later split out until then. */
    private static final Duration CLOCKS_DIFFER = Duration.ofDays(1);

    public static Vouching asOperator(Pins pins) {
        return new Vouching(pins, Optional.empty());
    }

    private void checkAllowed(Sql sql, Pins.Name name, boolean forSplit) throws SQLException {
        if (author.isPresent()) {
            Authors.check(sql, name, author.get(), forSplit);
            if (forSplit || Pins.isSplit(sql, name)) {
                Authors.checkKnownByKey(sql, name, author.get());
            }
        }
    }

    void checkAllowed(Pins.Name name, boolean forSplit) {
        var _ = pins.database().read(sql -> {
            checkAllowed(sql, name, forSplit);
            return true;
        });
    }

    @Override
    public History history(Pins.Name name) {
        checkAllowed(name, false);
        List<Version> versions = pins.versions(name);
        return new History(versions, versions.isEmpty() ? pins.unpinned(name) : Optional.empty());
    }

    @Override
    public Version vouch(Submission submission, Supplier<ByteSource> coefficients) {
        Pins.Name name = submission.name();
        Description description = submission.description();
        Optional<Split> split = description.split();
        checkAllowed(name, split.isPresent());
        List<Version> seen = pins.versions(name);
        List<Version> remembered = pins.remembered(name);
        List<Version> alike = remembered.stream()
                .filter(version -> version.description().equals(description))
                .toList();
        // A split is pinned once, so a retry is no update. Nor is one that reaches an initializer which missed all
        // before it.
        boolean update = submission.update() && (split.isEmpty() || (alike.isEmpty() && !seen.isEmpty()));
        boolean mayBeNew = update || seen.isEmpty();
        if (split.isPresent() && mayBeNew) {
            checkIsLatest(split.get(), remembered);
        }
        if (update) {
            Version.newest(name, seen).description().checkSuccessor(description);
        } else if (!mayBeNew && alike.isEmpty()) {
            throw taken(submission, seen, Optional.empty());
        }
        Fingerprint.Sum sum = pins.start(description, alike);
        sum.absorb(coefficients.get());
        Fingerprint found = sum.finish();

        // Reading may have taken long, and what counts as the same is the newest version now.
        List<Version> now = pins.versions(name);
        if (!lastId(now).equals(lastId(seen))) {
            throw Pins.raced(name);
        }
        Optional<Version> same = lastMatch(update ? List.of(Version.newest(name, now)) : now, description, found)
                .filter(version -> !version.isWithdrawn());
        if (same.isEmpty() && !mayBeNew) {
            throw taken(submission, now, lastMatch(alike, description, found));
        }
        return pins.change(name, sql -> {
            checkAllowed(sql, name, split.isPresent());
            String id = same.isPresent() ? same.get().id() : pins.insert(sql, name, seen, description, found);
            pins.addVouch(sql, id, author, submission.reading());
            return id;
        });
    }

    /** The stamp of a pin from first use is the prover's word, and does not count. */
    private void checkIsLatest(Split split, List<Version> remembered) {
        if (split.stamp().isAfter(pins.now().plus(CLOCKS_DIFFER))) {
            throw new BadInputException("This split is of " + split.stamp()
                    + ", which is over a day ahead of the initializer's clock. Set the"
                    + " clock that is wrong, and if it is the author's, split again.");
        }
        remembered.stream()
                .filter(version -> version.pin().vouched())
                .flatMap(version -> version.description().split().stream())
                .forEach(earlier -> earlier.checkIsBefore(split));
    }

    private static Optional<String> lastId(List<Version> versions) {
        return versions.reversed().stream().findFirst().map(Version::id);
    }

    private Optional<Version> lastMatch(List<Version> versions, Description description, Fingerprint found) {
        return versions.reversed().stream()
                .filter(version -> version.description().equals(description))
                .filter(version -> pins.fingerprint(version).matches(found))
                .findFirst();
    }

    /** {@code earlier} has this data, and is withdrawn or retired. */
    private Failure taken(Submission submission, List<Version> versions, Optional<Version> earlier) {
        Pins.Name name = submission.name();
        boolean pinnedOnce =
                submission.description().split().isPresent() && (submission.update() || earlier.isPresent());
        Fix update = pinnedOnce
                ? Remedy.SPLIT_AGAIN.with()
                : author.isPresent()
                        ? Remedy.REPEAT_AS_UPDATE.with()
                        : Remedy.PIN_AS_UPDATE.with(name.polynomial(), name.prover(), submission.reading());
        if (earlier.isEmpty()) {
            return new Failure(
                    Reason.NAME_TAKEN,
                    name + " is pinned to another polynomial.",
                    null,
                    Pins.waysToChange(name, versions, submission.description(), update));
        }
        String was = "This was version " + earlier.get().number() + " of " + name;
        return earlier.get().isWithdrawn()
                ? new Failure(Reason.WITHDRAWN, was + ", which is withdrawn.", update)
                : new Failure(
                        Reason.NAME_TAKEN,
                        was + ", which is retired: the name is pinned to another polynomial.",
                        update,
                        Remedy.WITHDRAW.with(
                                name.polynomial(), name.prover(), author.isPresent() ? Role.AUTHOR : Role.INITIALIZER));
    }

    @Override
    public List<String> withdraw(Pins.Name name, String pinId) {
        List<String> ids = Ids.parts("pin", pinId);
        String own = pins.remembered(name).stream()
                .filter(version -> version.isCalled(ids))
                .map(Version::id)
                .findFirst()
                .orElse(pinId);
        return pins.database().write(sql -> {
            checkAllowed(sql, name, false);
            List<String> withdrawn = pins.withdraw(sql, name, own);
            if (withdrawn.isEmpty()) {
                throw new Failure(
                        Reason.UNKNOWN_POLYNOMIAL,
                        name + " has no pin " + pinId + ".",
                        (author.isPresent() ? Remedy.LIST_OWN_PINS : Remedy.LIST_PINS).with());
            }
            return withdrawn;
        });
    }
}
