package io.infocommit.internal.prover;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.access.Grant;
import io.infocommit.internal.prover.replies.Admission;
import io.infocommit.internal.server.store.TestDatabase;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Two replicas of a prover's state, on each kind of database, with a clock that the test moves. */
@ParameterizedClass
@EnumSource(TestDatabase.Kind.class)
abstract class StoreSuite {
    static final Field FIELD = Field.GOLDILOCKS;
    static final Description DESCRIPTION = new Description(FIELD, 100, new CoefficientsEncoding());
    static final ProverLimits LIMITS = new ProverLimits(4, 1 << 30, Stock.MAX_POINTS, 0, Duration.ofDays(30));

    @Parameter
    TestDatabase.Kind kind;

    @TempDir
    Path data;

    ProverState one;
    ProverState other;
    volatile Instant now = Instant.parse("2030-01-01T00:00:00Z");
    private TestDatabase database;

    @BeforeEach
    void open() throws SQLException {
        database = new TestDatabase(kind, data);
        one = new ProverState(data, database.engine(Role.PROVER), LIMITS, () -> now);
        other = new ProverState(data, database.engine(Role.PROVER), LIMITS, () -> now);
    }

    @AfterEach
    void close() throws SQLException {
        if (database != null) {
            one.close();
            other.close();
            database.close();
        }
    }

    ProverState replicaWith(ProverLimits limits) {
        return new ProverState(data, database.engine(Role.PROVER), limits, () -> now);
    }

    ProverState replica(int i) {
        return i % 2 == 0 ? one : other;
    }

    /** The polynomial whose coefficients are the powers of {@code base}. */
    static ByteSource coefficients(long base) {
        return ByteSource.of(
                MemorySegment.ofArray(Vector.powers(FIELD.element(base), 100).encode()));
    }

    static Addition addition(Privacy privacy, Supplier<ByteSource> coefficients, Grant... grants) {
        return new Addition(
                "f",
                new Coefficients(DESCRIPTION, coefficients, Optional.empty()),
                privacy,
                Optional.of(OptionalLong.empty()),
                List.of(grants),
                grants.length == 0);
    }

    StoredPolynomial add(Privacy privacy, Grant... grants) {
        one.catalog().add(addition(privacy, () -> coefficients(2), grants));
        return other.catalog().named("f");
    }

    static Identity verifier(String name) {
        return new Identity(Role.VERIFIER, name);
    }

    static Terms exact(int budget) {
        Terms usual = TermsRequest.DEFAULT.choose(DESCRIPTION, Privacy.EXACT);
        return new Terms(DESCRIPTION, Privacy.EXACT, usual.c(), usual.seedRange(), budget);
    }

    /** A full commitment of one pad, with no masks behind it. */
    static String open(ProverState replica, StoredPolynomial f, String verifier, Terms terms) {
        return replica.ledger().open(f, verifier, Stock.onePad(terms), "");
    }

    static List<Question> points(long... xs) {
        return Arrays.stream(xs).mapToObj(FIELD::element).map(Question::of).toList();
    }

    static Set<Element> listed(long... xs) {
        return points(xs).stream().map(Question::single).collect(Collectors.toSet());
    }

    static Reason reasonOf(Runnable refused) {
        return catchThrowableOfType(Failure.class, refused::run).reason();
    }

    static Admission admit(
            ProverState replica, StoredPolynomial f, String verifier, String id, List<Question> questions) {
        return replica.ledger().admit(f, verifier, id, questions, _ -> {});
    }
}
