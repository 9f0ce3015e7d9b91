package io.infocommit.internal.party;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.remedy.Remedy;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The three initializers that a verifier or an author names. Each is known by its public key, since the prover holds the CA. */
public final class ThreeInitializers {
    private ThreeInitializers() {}

    /** Whether the text of an initializer's setting names several, with commas between. */
    public static boolean areIn(String text) {
        return text.contains(",");
    }

    /** Refuses any but three {@code NAME@KEY=ADDR} that differ in name and in key. One who had two parts would have f. */
    public static List<Endpoint> parse(String text) {
        List<Endpoint> three = Stream.of(text.split(",", -1))
                .map(one -> Endpoint.parse(one.strip(), Role.INITIALIZER))
                .toList();
        List<Identity> named = three.stream().map(Endpoint::identity).toList();
        if (three.size() != Parts.COUNT
                || named.stream().anyMatch(one -> one.key().isEmpty())) {
            throw new BadInputException(
                    "Name one initializer, or three, each of them as NAME@KEY=ADDR.", Remedy.SHOW_ID.with());
        }
        if (named.stream().map(Identity::name).distinct().count() < Parts.COUNT
                || named.stream().map(Identity::key).distinct().count() < Parts.COUNT) {
            throw new BadInputException(
                    "Two of the three initializers have the same name or the same KEY. Name three different ones.");
        }
        return three;
    }

    /** One for each of the description's parts, in their order. It refuses a description that is for any others, or for fewer. */
    public static List<Endpoint> forParts(String name, Description description, List<Endpoint> given) {
        List<String> wanted = description.split().map(Split::initializers).orElse(List.of());
        if (description.part() != Split.WHOLE) {
            throw new Failure(
                    Reason.MALFORMED_ANSWER,
                    "'" + name + "' is announced as one part of a split. Do not rely on the prover.");
        }
        if (given.size() == 1) {
            if (wanted.isEmpty()) {
                return given;
            }
            throw new BadInputException(
                    "'" + name + "' is split among " + String.join(", ", wanted) + ".", Remedy.NAME_THREE.with());
        }
        List<Endpoint> inOrder = wanted.stream()
                .flatMap(one -> given.stream()
                        .filter(endpoint -> endpoint.identity().name().equals(one)))
                .toList();
        if (inOrder.size() != given.size()) {
            throw new Failure(
                    Reason.WRONG_IDENTITY,
                    "'" + name + "' is " + (wanted.isEmpty() ? "not split" : "split among " + String.join(", ", wanted))
                            + ", and your three initializers are " + names(given)
                            + ". No others, and no fewer, will do.");
        }
        return inOrder;
    }

    public static String names(List<Endpoint> initializers) {
        return initializers.stream().map(one -> one.identity().name()).collect(Collectors.joining(", "));
    }
}
