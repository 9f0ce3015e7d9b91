package io.infocommit.internal.prover.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Fix;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Remedy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each of the operator's commands does to who may ask, with no database. */
class AccessListTest {
    private static final String KEY = "ab".repeat(32);

    /** Runs commands such as {@code allow amy=1 bob}, {@code deny amy}, {@code open} and {@code readd}, between semicolons. */
    private static AccessList after(String commands) {
        AccessList list = AccessList.DEFAULT;
        for (String command : commands.split("; *", 0)) {
            List<String> words = List.of(command.strip().split(" ", 0));
            List<Grant> grants =
                    words.stream().skip(1).map(AccessListTest::grant).toList();
            list = switch (words.getFirst()) {
                case "allow" -> list.allow(grants);
                case "deny" -> list.deny(words.get(1));
                case "open" -> list.open();
                case "readd" -> list.inherited().forAddition(grants, false);
                case "old-denial" ->
                    new AccessList(
                            list.audience(),
                            Map.of(words.get(1), new AccessList.Rule(true, Scope.UNKNOWN, Optional.empty())));
                default -> list;
            };
        }
        return list;
    }

    private static Grant grant(String text) {
        Identity verifier = Identity.parse(Role.VERIFIER, text.split("=", 0)[0]);
        return !text.contains("=")
                ? Grant.bare(verifier)
                : text.endsWith("=any") ? Grant.any(verifier) : Grant.listed(verifier, Set.of(Field.GOLDILOCKS.one()));
    }

    /** Those of four verifiers who may ask, with a star for one that is held to a list. */
    private static String admitted(AccessList list) {
        return Stream.of("verifier", "amy", "bob", "new")
                .filter(list::admits)
                .map(name -> name + (list.of(name).scope() == Scope.LISTED ? "*" : ""))
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        nothing                                   | verifier
        allow amy                                 | amy
        deny verifier                             | ''
        deny verifier; allow verifier             | verifier
        open                                      | verifier amy bob new
        open; allow amy                           | amy
        open; deny amy; allow amy                 | verifier amy bob new
        open; old-denial amy; allow amy=any       | verifier amy bob new
        allow amy=1; deny bob; open               | verifier amy* new
        allow amy=1; open; allow amy=1            | verifier amy* bob new
        allow amy=1; open; allow amy              | amy*
        allow amy=1; allow amy                    | amy*
        allow amy=1 bob=1; deny amy; allow amy    | amy* bob*
        allow amy=1; allow amy=any                | amy
        allow amy=1; allow bob=any                | amy* bob
        allow amy=1; readd                        | amy*
        allow amy; deny amy; readd                | ''
        open; readd                               | verifier
        open; deny amy; allow amy; readd          | verifier
        open; deny verifier; readd                | ''
        allow amy; open; readd                    | amy
        allow amy; readd bob                      | bob
        allow amy=1; readd amy                    | amy*
        allow amy bob; deny amy; readd amy bob    | bob
        allow amy=1; deny amy; readd bob=1; allow amy | amy* bob*
        """)
    void eachCommandAdmitsThoseThatItShouldAndNoOthers(String commands, String expected) {
        assertThat(admitted(after(commands))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "allow amy=1; allow bob",
                "allow bob amy=1",
                "readd bob amy=1",
                "allow amy=1; deny amy; allow bob",
                "old-denial bob; allow bob"
            })
    void aBareGrantThatMightGiveEveryPointIsRefused(String commands) {
        assertThatThrownBy(() -> after(commands))
                .isInstanceOfSatisfying(
                        BadInputException.class,
                        e -> assertThat(e.fixes()).containsExactly(Remedy.SAY_POINTS.with("bob")));
    }

    @Test
    void aKeyStaysUntilAnotherIsGiven() {
        assertThat(after("allow amy@" + KEY + "; deny amy; allow amy=any; readd amy")
                        .of("amy")
                        .key())
                .contains(KEY);
        assertThat(after("allow amy@" + KEY + "; allow amy@" + "cd".repeat(32))
                        .of("amy")
                        .key())
                .contains("cd".repeat(32));
    }

    @ParameterizedTest
    @ValueSource(strings = {"allow amy@%s", "allow amy@%s=1", "allow amy@%s=any bob=1", "allow amy@%s; open"})
    void theAdviceForANewKeyChangesOnlyThatKey(String commands) {
        String history = commands.replace("%s", "cd".repeat(32));
        Fix fix = after(history).refusal("f", "amy", true).fixes().getFirst();
        AccessList next = after(history + "; allow " + fix.values().get(1).replace("KEY", KEY));
        assertThat(next.of("amy").key()).contains(KEY);
        assertThat(admitted(next)).isEqualTo(admitted(after(history)));
    }

    /** Over seeded histories: advice lets the verifier in, shuts out nobody, and gives every point only where it had them or none can be listed. */
    @Test
    void theAdviceOfARefusalMendsItAndOpensNothing() {
        var random = new Random(1);
        List<String> commands =
                List.of("allow %s", "allow %s=1", "allow %s=any", "deny %s", "deny %s", "open", "readd");
        List<String> names = List.of("verifier", "amy", "bob");
        int followed = 0;
        for (int round = 0; round < 2000; round++) {
            boolean canList = random.nextBoolean();
            String history = random.nextInt(5) == 0 ? "old-denial amy" : "nothing";
            for (int i = random.nextInt(5); i > 0; i--) {
                String longer =
                        history + "; " + commands.get(random.nextInt(7)).replace("%s", names.get(random.nextInt(3)));
                boolean valid = catchThrowableOfType(BadInputException.class, () -> after(longer)) == null;
                history = valid && (canList || !longer.contains("=1")) ? longer : history;
            }
            AccessList before = after(history);
            String name = names.get(random.nextInt(3));
            if (!before.admits(name)) {
                Fix fix = before.refusal("f", name, canList).fixes().getFirst();
                AccessList next = after(history + "; allow " + fix.values().get(1)
                        + (Remedy.of(fix) == Remedy.ALLOW_POINTS ? "=1" : ""));
                assertThat(next.admits(name)).as(history).isTrue();
                assertThat(admitted(next).replaceFirst(name + "\\*? ?", "").strip())
                        .as(history)
                        .isEqualTo(admitted(before));
                boolean hadAll = before.of(name).scope() == Scope.ANY
                        || (before.of(name).scope() == Scope.UNSAID
                                && before.audience().admits(name));
                assertThat(next.of(name).scope() == Scope.LISTED || !canList || hadAll)
                        .as(history)
                        .isTrue();
                followed++;
            }
        }
        assertThat(followed).isGreaterThan(500);
    }
}
