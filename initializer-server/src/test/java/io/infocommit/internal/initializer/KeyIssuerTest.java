package io.infocommit.internal.initializer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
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
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.ReplyStream;
import io.infocommit.internal.server.store.Sqlite;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyIssuerTest {
    private static final Terms TERMS = TermsRequest.DEFAULT.choose(
            new Description(Field.GOLDILOCKS, 1, new CoefficientsEncoding()), Privacy.EXACT);
    private static final String ID = Ids.draw();

    private final List<KeyIssuer.Header> delivered = new ArrayList<>();
    private final List<String> abandoned = new ArrayList<>();
    private Pins pins;

    @BeforeEach
    void open(@TempDir Path folder) {
        pins = new Pins(new Sqlite(folder, Role.INITIALIZER));
    }

    @AfterEach
    void close() {
        pins.close();
    }

    @Test
    void aProverThatKnowsNoStocksIsRefusedAsTooOldAndItsCommitmentIsEnded() {
        Failure refusal = catchThrowableOfType(Failure.class, () -> issue(5, 0));

        assertThat(refusal.reason()).isEqualTo(Reason.OLDER_RELEASE);
        assertThat(refusal.fixes()).containsExactly(Remedy.UPGRADE_SERVERS.with());
        assertThat(abandoned).containsExactly(ID);
        assertThat(delivered).isEmpty();
        assertThat(pins.list()).isEmpty();
    }

    @Test
    void aVerifierThatNamesNoStockGetsOnePadAndNoSeal() {
        issue(0, 0);

        assertThat(delivered).singleElement().satisfies(header -> {
            assertThat(header.points()).isZero();
            assertThat(header.seal()).isEmpty();
        });
        assertThat(abandoned).isEmpty();
    }

    private void issue(int ordered, int sent) {
        Seeds seeds = Seeds.draw(TERMS, Entropy.system());
        var order = new KeyOrder(
                new Pins.Name("prover", "f"),
                new Identity(Role.VERIFIER, "v"),
                0,
                TERMS,
                ordered,
                seeds,
                "",
                false,
                Optional.empty(),
                Optional.empty());
        var prover = new ProverSource() {
            @Override
            public ProverSource.Stream open(KeyOrder unused) {
                return new Zeros(ID, sent, into -> into.fill((byte) 0));
            }

            @Override
            public void abandon(String verifier, String commitmentId) {
                abandoned.add(commitmentId);
            }
        };
        new KeyIssuer(new Initializer(List.of(), false), pins)
                .issue(order, prover, ProgressListener.SILENT, new ReplyStream<>() {
                    @Override
                    public ByteSink open(KeyIssuer.Header header, long bytes) {
                        delivered.add(header);
                        return _ -> {};
                    }

                    @Override
                    public void checkAlive() {}
                });
    }

    private record Zeros(String commitmentId, int stock, ByteSource bytes) implements ProverSource.Stream {
        @Override
        public void expectEnd() {}

        @Override
        public Failure malformed(String what) {
            throw new AssertionError("The prover sent " + what);
        }

        @Override
        public void close() {}
    }
}
