package io.infocommit.internal.prover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.access.AccessList;
import io.infocommit.internal.prover.access.Audience;
import io.infocommit.internal.prover.access.Grant;
import io.infocommit.internal.prover.decision.Request;
import io.infocommit.internal.prover.files.FileKind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class UpdatesTest extends StoreSuite {
    private boolean update(long base, boolean resetTotals) {
        return other.updates()
                .update("f", new Coefficients(DESCRIPTION, () -> coefficients(base), Optional.empty()), resetTotals);
    }

    private int admitted(String verifier, long... xs) {
        StoredPolynomial f = one.catalog().named("f");
        return admit(one, f, verifier, open(one, f, verifier, exact(10)), points(xs))
                .points()
                .size();
    }

    @Test
    void accessCapsAndTotalsStayAndPointsArePaidForAgain() {
        StoredPolynomial first = add(Privacy.EXACT, Grant.any(verifier("a")), Grant.listed(verifier("b"), listed(7)));
        one.caps().set("f", OptionalLong.of(1));
        one.caps().setFor("f", "a", Optional.of(OptionalLong.of(3)));
        AccessList access = one.access().of("f");
        assertThat(admitted("a", 1, 2)).isEqualTo(2);

        assertThat(update(3, false)).isTrue();
        StoredPolynomial second = one.catalog().named("f");
        assertThat(one.catalog().list()).containsExactly(second);
        assertThat(second)
                .isEqualTo(new StoredPolynomial(
                        "f",
                        second.id(),
                        2,
                        DESCRIPTION,
                        Privacy.EXACT,
                        OptionalLong.of(1),
                        Audience.NAMED,
                        Optional.empty()));
        assertThat(one.access().of("f")).isEqualTo(access);
        assertThat(one.access().points("f", "b")).containsOnly("7");
        assertThat(admitted("a", 1, 2)).isEqualTo(1);
        assertThat(FileKind.POLYNOMIAL.path(data, first.id())).doesNotExist();

        assertThat(update(4, true)).isTrue();
        assertThat(admitted("a", 1, 2, 3, 4)).isEqualTo(3);
        one.caps().setFor("f", "a", Optional.empty());
        assertThat(update(4, true)).isFalse();
        assertThat(admitted("a", 1, 5, 6)).isEqualTo(2);
    }

    @Test
    void noCommitmentOutlivesItsVersionEvenForACallThatReadTheOldRow() {
        StoredPolynomial first = add(Privacy.EXACT);
        String id = open(one, first, "a", exact(10));
        assertThat(update(2, false)).isFalse();
        assertThat(one.commitments().count()).isOne();

        update(3, false);
        assertThat(one.commitments().count()).isZero();
        assertThat(reasonOf(() -> admit(one, one.catalog().named("f"), "a", id, points(1))))
                .isEqualTo(Reason.COMMITMENT_ENDED);
        assertThat(List.<Runnable>of(
                        () -> admit(one, first, "a", id, points(1)),
                        () -> open(one, first, "a", exact(10)),
                        () -> one.catalog().open(first).close(),
                        () -> one.access().deny(first, "a"),
                        () -> one.catalog().agreed(new Subject(new Identity(Role.VERIFIER, "a"), "f", 1, exact(10)))))
                .allSatisfy(stale -> assertThat(reasonOf(stale)).isEqualTo(Reason.POLYNOMIAL_CHANGED));
    }

    @Test
    void anUpdateThatFailsOrIsOvertakenChangesNothing() {
        StoredPolynomial first = add(Privacy.EXACT);
        admitted("a", 1);
        var passes = new AtomicInteger();
        assertThatThrownBy(() -> one.updates()
                        .update(
                                "f",
                                new Coefficients(
                                        DESCRIPTION,
                                        () -> passes.incrementAndGet() == 1
                                                ? coefficients(3)
                                                : _ -> {
                                                    throw new BadInputException("Cut short.");
                                                },
                                        Optional.empty()),
                                true))
                .hasMessage("Cut short.");
        assertThat(one.catalog().named("f")).isEqualTo(first);

        passes.set(0);
        assertThat(reasonOf(() -> one.updates()
                        .update(
                                "f",
                                new Coefficients(
                                        DESCRIPTION,
                                        () -> {
                                            if (passes.incrementAndGet() == 2) {
                                                update(5, false);
                                            }
                                            return coefficients(3);
                                        },
                                        Optional.empty()),
                                true)))
                .isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(update(5, false)).isFalse();
        assertThat(one.ledger().totals("f")).containsEntry("a", 1L);
    }

    @Test
    void aKeyedTablesRowKeysArePaidForOnceAcrossCommitmentsUntilTheTotalsAreReset() {
        var table = new KeyedTableEncoding(List.of("k"), List.of(0), 10, 3, 0, Layout.POINTS);
        var description = new Description(FIELD, 64, table);
        one.catalog()
                .add(new Addition(
                        "t",
                        new Coefficients(description, () -> coefficients(2), Optional.empty()),
                        Privacy.EXACT,
                        Optional.of(OptionalLong.of(3)),
                        List.of(),
                        true));
        StoredPolynomial t = one.catalog().named("t");
        for (int i = 0; i < 2; i++) {
            String id = open(replica(i), t, "a", TermsRequest.DEFAULT.choose(description, Privacy.EXACT));
            List<Request> hashes = List.of(new Request.LookUp("key 0", 5), new Request.LookUp("key " + (1 + i), 5));
            assertThat(replica(i)
                            .ledger()
                            .admitLookUps(t, "a", id, hashes, Set.of())
                            .positions())
                    .containsExactly(0L, 5L);
            assertThat(one.commitments().find(t, "a", id).points()).isEqualTo(10);
        }
        assertThat(one.ledger().totals("t")).isEqualTo(Map.of("a", 3L));
        assertThatThrownBy(() -> one.access().allow(t, List.of(Grant.listed(verifier("b"), listed(1)))))
                .hasMessageContaining("cannot be listed");

        add(Privacy.EXACT);
        admitted("a", 1);
        one.updates().update("t", new Coefficients(description, () -> coefficients(3), Optional.empty()), true);
        assertThat(one.ledger().totals("t")).isEqualTo(Map.of("a", 0L));
        assertThat(one.ledger().totals("f")).as("another name's totals").containsEntry("a", 1L);
    }
}
