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
import io.infocommit.internal.verifier.Retries;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

    void withdraw(WithdrawFlags flags) {
        var _ = atEach(
                three,
                "Run this again, which is harmless.",
                (initializer, _) -> initializer.withdraw(flags.name(), flags.pin()));
        flags.show(List.of(flags.pin()), list().getOrDefault(flags.name(), List.of()), report);
    }

    /** Each name's versions. The parts of a split that all three have pinned are one version, and any others are as they are. */
    Map<Pins.Name, List<Version>> list() {
        var parts = new LinkedHashMap<Pins.Name, Map<Description, List<Version>>>();
        for (Map<Pins.Name, AuthorApi.History> one :
                atEach(three, "Try again.", (initializer, _) -> initializer.list())) {
            one.forEach((name, history) -> {
                Map<Description, List<Version>> splits = parts.computeIfAbsent(name, _ -> new LinkedHashMap<>());
                history.versions()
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
                .sorted(Comparator.comparing(part -> part.description().part()))
                .toList();
        return inOrder.stream().map(Version::description).toList().equals(whole.parts())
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
