package io.infocommit.internal.initializer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.server.store.TestDatabase;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(TestDatabase.Kind.class)
class SealsTest {
    private static final Description F = new Description(Field.GOLDILOCKS, 1, new CoefficientsEncoding());
    private static final Terms TERMS = TermsRequest.DEFAULT.choose(F, Privacy.EXACT);
    private static final Pins.Name NAME = new Pins.Name("prover", "f");
    private static final Seeds SEEDS = Seeds.draw(TERMS, Entropy.system());

    @Parameter
    TestDatabase.Kind kind;

    private TestDatabase database;
    private Pins pins;
    private Seals seals;
    private String pin;

    @BeforeEach
    void open(@TempDir Path folder) throws SQLException {
        database = new TestDatabase(kind, folder);
        pins = new Pins(database.engine(Role.INITIALIZER));
        seals = new Seals(pins);
        pin = pin(NAME);
    }

    @AfterEach
    void close() throws SQLException {
        if (database != null) {
            pins.close();
            database.close();
        }
    }

    private String pin(Pins.Name name) {
        return Vouching.asOperator(pins)
                .vouch(
                        new AuthorApi.Submission(name, F, "", false),
                        () -> ByteSource.of(MemorySegment.ofArray(new byte[8])))
                .id();
    }

    private static KeyOrder order(Pins.Name name, String verifier, Terms terms, Seeds seeds) {
        return new KeyOrder(
                name,
                new Identity(Role.VERIFIER, verifier),
                0,
                terms,
                1,
                seeds,
                "",
                false,
                Optional.empty(),
                Optional.empty());
    }

    private KeyOrder.Refreshed issue(String verifier, Optional<KeyOrder.Refreshed> parent) {
        String id = Ids.draw();
        return new KeyOrder.Refreshed(
                id,
                seals.issue(
                        new KeyOrder(
                                NAME,
                                new Identity(Role.VERIFIER, verifier),
                                0,
                                TERMS,
                                1,
                                SEEDS,
                                "",
                                false,
                                Optional.empty(),
                                parent),
                        id,
                        pin));
    }

    private boolean accepts(KeyOrder order, KeyOrder.Refreshed refreshed, String pinId) {
        Failure refusal = catchThrowableOfType(Failure.class, () -> seals.check(order, refreshed, pinId));
        assertThat(refusal == null || refusal.reason() == Reason.REFRESH_REFUSED)
                .isTrue();
        return refusal == null;
    }

    private boolean accepts(KeyOrder.Refreshed refreshed) {
        return accepts(order(NAME, "v", TERMS, SEEDS), refreshed, pin);
    }

    @Test
    void aRefreshMustMatchAllThatTheSealWasMadeFor() {
        KeyOrder.Refreshed sealed = issue("v", Optional.empty());
        KeyOrder.Refreshed another = issue("v", Optional.empty());
        var otherName = new Pins.Name("prover", "g");
        var otherTerms = new Terms(F, Privacy.EXACT, TERMS.c(), TERMS.seedRange(), 1);

        assertThat(accepts(sealed)).isTrue();
        assertThat(accepts(order(NAME, "v", TERMS, Seeds.draw(TERMS, Entropy.system())), sealed, pin))
                .isFalse();
        assertThat(accepts(order(NAME, "w", TERMS, SEEDS), sealed, pin)).isFalse();
        assertThat(accepts(order(NAME, "v", otherTerms, SEEDS), sealed, pin)).isFalse();
        assertThat(accepts(order(otherName, "v", TERMS, SEEDS), sealed, pin)).isFalse();
        assertThat(accepts(order(new Pins.Name("other", "f"), "v", TERMS, SEEDS), sealed, pin))
                .isFalse();
        assertThat(accepts(order(NAME, "v", TERMS, SEEDS), sealed, pin(otherName)))
                .isFalse();
        assertThat(accepts(new KeyOrder.Refreshed(sealed.commitmentId(), another.seal())))
                .isFalse();
    }

    @Test
    void aVerifierKeepsOnlyItsNewestSealsAndPushesOutNobodyElses() {
        KeyOrder.Refreshed others = issue("w", Optional.empty());
        List<KeyOrder.Refreshed> all = Stream.generate(() -> issue("v", Optional.empty()))
                .limit(Seals.MOST + 2)
                .toList();

        assertThat(all.stream().filter(this::accepts)).containsExactlyElementsOf(all.subList(2, all.size()));
        assertThat(accepts(order(NAME, "w", TERMS, SEEDS), others, pin)).isTrue();
    }

    @Test
    void aChainOfRefreshesKeepsOnlyItsLastTwo() {
        List<KeyOrder.Refreshed> chain = Stream.iterate(
                        issue("v", Optional.empty()), last -> issue("v", Optional.of(last)))
                .limit(5)
                .toList();
        assertThat(chain.stream().map(this::accepts)).containsExactly(false, false, false, true, true);
    }

    @Test
    void aDamagedMatrixAcceptsNoSeal() {
        KeyOrder.Refreshed sealed = issue("v", Optional.empty());

        pins.database().change(sql -> sql.update("UPDATE seals SET matrix = ?", new byte[3]));

        assertThat(accepts(sealed)).isFalse();
    }

    @Test
    void sealsGoWithTheirPin() {
        KeyOrder.Refreshed sealed = issue("v", Optional.empty());
        pins.unpin(NAME);

        assertThat(accepts(sealed)).isFalse();
        assertThat(catchThrowableOfType(Failure.class, () -> issue("v", Optional.empty()))
                        .reason())
                .isEqualTo(Reason.PIN_RACE_LOST);
    }

    @Test
    void aWithdrawnVersionLosesItsSealsAndGetsNoMore() {
        KeyOrder.Refreshed sealed = issue("v", Optional.empty());

        Vouching.asOperator(pins).withdraw(NAME, pin);

        assertThat(accepts(sealed)).isFalse();
        assertThat(catchThrowableOfType(Failure.class, () -> issue("v", Optional.empty()))
                        .reason())
                .isEqualTo(Reason.PIN_RACE_LOST);
    }
}
