package io.infocommit.internal.cli.author;

import io.infocommit.internal.cli.initializer.PinFlags;
import io.infocommit.internal.cli.initializer.WithdrawFlags;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.initializer.AuthorApi;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.Version;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.ThreeInitializers;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Retries;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An author's commands at three initializers. Each is tried, whatever the others do, and a command is done only once all have acknowledged. */
record ThreeAuthorCalls(List<Endpoint> three, Function<Endpoint, GrpcAuthor> connect, Report report) {
    /** Sends each initializer its own part, and none the input flags. */
    void pin(PinFlags flags) {
        Pins.Name name = flags.name();
        try (var file = flags.splitFile()) {
            List<Endpoint> inOrder = ThreeInitializers.forParts(name.polynomial(), file.description(), three);
            inOrder.forEach(one -> checkNotWithdrawn(one, name, file.description()));
            List<Version> pinned = atEach(
                    inOrder,
                    "Run this again, which is harmless. To take it back, give `author withdraw` the split's id, "
                            + file.split().id() + ".",
                    (initializer, i) -> {
                        var part = new AuthorApi.Submission(
                                name, file.description().parts().get(i), "", flags.isUpdate());
                        try (var progress = Progress.of("Pinning part " + (i + 1))) {
                            return new Retries(WireLimits.STALL)
                                    .of(() -> initializer.vouch(part, () -> file.part(i + 1, progress)));
                        }
                    });
            flags.show(Version.join(pinned, file.description()), Role.AUTHOR, report);
        }
    }

    /** An initializer that a withdrawn split never reached would take it for the newest, and then disagree with the others. */
    private void checkNotWithdrawn(Endpoint at, Pins.Name name, Description whole) {
        List<Version> versions;
        try (var initializer = connect.apply(at)) {
            versions = initializer.history(name).versions();
        } catch (Failure _) {
            // The pin itself will meet this.
            return;
        }
        if (versions.stream()
                .anyMatch(one -> one.isWithdrawn() && one.description().whole().equals(whole))) {
            throw new Failure(
                    Reason.WITHDRAWN, "This split is withdrawn at " + at.identity() + ".", Remedy.SPLIT_AGAIN.with());
        }
    }

    /** One that never had the pin has nothing to withdraw, so that counts as done if another had it. */
    void withdraw(WithdrawFlags flags) {
        List<Optional<Failure>> unknown = atEach(three, "Run this again, which is harmless.", (initializer, _) -> {
            try {
                var _ = initializer.withdraw(flags.name(), flags.pin());
                return Optional.empty();
            } catch (Failure e) {
                if (e.reason() != Reason.UNKNOWN_POLYNOMIAL) {
                    throw e;
                }
                return Optional.of(e);
            }
        });
        if (unknown.stream().allMatch(Optional::isPresent)) {
            throw unknown.getFirst().orElseThrow();
        }
        flags.show(List.of(flags.pin()), list().getOrDefault(flags.name(), List.of()), report);
    }

    /** Each name's versions. The parts of a split that all three have pinned, and all or none have withdrawn, are one version, and any others are as they are. */
    Map<Pins.Name, List<Version>> list() {
        var parts = new LinkedHashMap<Pins.Name, Map<Description, List<Version>>>();
        List<Map<Pins.Name, AuthorApi.History>> said =
                atEach(three, "Try again.", (initializer, _) -> initializer.list());
        for (int i = 0; i < said.size(); i++) {
            Optional<String> speaker = Optional.of(three.get(i).identity().name());
            said.get(i).forEach((name, history) -> {
                Map<Description, List<Version>> splits = parts.computeIfAbsent(name, _ -> new LinkedHashMap<>());
                history.versions().stream()
                        // None speaks for another's part.
                        .filter(part -> part.description().split().stream()
                                .allMatch(split -> split.initializer().equals(speaker)))
                        .forEach(part -> splits.computeIfAbsent(
                                        part.description().whole(), _ -> new ArrayList<>())
                                .add(part));
            });
        }
        var joined = new LinkedHashMap<Pins.Name, List<Version>>();
        parts.forEach((name, splits) -> joined.put(
                name,
                splits.entrySet().stream()
                        .flatMap(split -> joinIfWhole(split.getValue(), split.getKey()))
                        .toList()));
        return joined;
    }

    private static Stream<Version> joinIfWhole(List<Version> parts, Description whole) {
        List<Version> inOrder = parts.stream()
                .sorted(Comparator.comparingInt(part -> part.description().part()))
                .toList();
        return inOrder.stream().map(Version::description).toList().equals(whole.parts())
                        && parts.stream().map(Version::isWithdrawn).distinct().count() == 1
                ? Stream.of(Version.join(inOrder, whole))
                : parts.stream();
    }

    private <T> List<T> atEach(List<Endpoint> initializers, String advice, BiFunction<GrpcAuthor, Integer, T> call) {
        var results = new ArrayList<T>();
        var failures = new ArrayList<Failure>();
        for (int i = 0; i < initializers.size(); i++) {
            try (var initializer = connect.apply(initializers.get(i))) {
                results.add(call.apply(initializer, i));
            } catch (Failure e) {
                failures.add(e.at("At " + initializers.get(i).identity()));
            }
        }
        if (failures.isEmpty()) {
            return results;
        }
        if (results.isEmpty()
                && failures.stream().map(Failure::reason).distinct().count() == 1) {
            throw failures.getFirst();
        }
        throw new Failure(
                Reason.UNREACHABLE,
                "Only " + results.size() + " of the three initializers did this. "
                        + failures.stream().map(Report::explain).collect(Collectors.joining(" ")) + " " + advice);
    }
}
