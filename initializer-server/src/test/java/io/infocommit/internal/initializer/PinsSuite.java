package io.infocommit.internal.initializer;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Fingerprint;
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
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Two replicas of an initializer, whose clock moves only when a test moves it. A polynomial is the powers of a base. */
@ParameterizedClass
@EnumSource(TestDatabase.Kind.class)
abstract class PinsSuite {
    static final Description DESCRIPTION = new Description(Field.GOLDILOCKS, 100, new CoefficientsEncoding());
    static final Pins.Name NAME = new Pins.Name("prover", "f");

    @Parameter
    TestDatabase.Kind kind;

    volatile Instant now = Instant.parse("2030-01-01T00:00:00Z");
    Pins one;
    Pins other;
    private TestDatabase database;

    @BeforeEach
    void open(@TempDir Path folder) throws SQLException {
        database = new TestDatabase(kind, folder);
        one = new Pins(database.engine(Role.INITIALIZER), Entropy.system(), () -> now);
        other = new Pins(database.engine(Role.INITIALIZER), Entropy.system(), () -> now);
    }

    @AfterEach
    void close() throws SQLException {
        if (database != null) {
            one.close();
            other.close();
            database.close();
        }
    }

    Version newest() {
        return Version.newest(NAME, other.versions(NAME));
    }

    static Version vouch(AuthorApi author, long base, boolean update) {
        return author.vouch(
                new AuthorApi.Submission(NAME, DESCRIPTION, "--fresh-flags", update), () -> coefficients(base));
    }

    String pin(long base) {
        return vouch(Vouching.asOperator(one), base, false).id();
    }

    String update(long base) {
        return vouch(Vouching.asOperator(one), base, true).id();
    }

    List<String> withdraw(String pinId) {
        return Vouching.asOperator(one).withdraw(NAME, pinId);
    }

    PinPolicy policy(String pinId, boolean follows, Optional<Identity> author) {
        Terms terms = TermsRequest.DEFAULT.choose(DESCRIPTION, Privacy.NONE);
        Seeds seeds = Seeds.draw(terms, Entropy.system());
        var verifier = new Identity(Role.VERIFIER, "v");
        return new PinPolicy(
                other,
                false,
                new KeyOrder(NAME, verifier, 0, terms, 0, seeds, pinId, follows, author, Optional.empty()));
    }

    /** The version that a full commitment gets, where the prover serves the powers of {@code base}. */
    static Version match(PinPolicy policy, long base) {
        Fingerprint.Sum sum = policy.start();
        sum.absorb(coefficients(base));
        return policy.match(sum.finish());
    }

    Version committed(long base, String pinId, boolean follows) {
        return match(policy(pinId, follows, Optional.empty()), base);
    }

    Reason refusal(long base, String pinId, boolean follows) {
        return reasonOf(() -> committed(base, pinId, follows));
    }

    static Reason reasonOf(Runnable refused) {
        return catchThrowableOfType(Failure.class, refused::run).reason();
    }

    static ByteSource coefficients(long base) {
        return ByteSource.of(MemorySegment.ofArray(
                Vector.powers(Field.GOLDILOCKS.element(base), 100).encode()));
    }
}
