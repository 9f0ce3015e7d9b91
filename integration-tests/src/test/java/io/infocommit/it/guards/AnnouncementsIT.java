package io.infocommit.it.guards;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.v1.Description;
import io.infocommit.v1.PolynomialInfo;
import io.infocommit.v1.ProverServiceGrpc;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A prover that keeps its coefficients, and announces another meaning for them. */
class AnnouncementsIT {
    private static ProxiedSite proxied;
    private static Site site;

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    enum Lie {
        MODEL_SCALE(
                "1.25, 0.5, 2\n",
                "--decimals 2 --order low-first --input-decimals 0 --input-range 0:9",
                description -> description.getModelBuilder().setDecimals(1)),
        TABLE_SCALE(
                "1.25\n2.5\n3.75\n",
                "--values --decimals 2",
                description -> description.getCellTableBuilder().setDecimals(1)),
        ENTRIES(
                "10\n20\n30\n",
                "--values --layout 1",
                description -> description.getTableBuilder().setEntries(4)),
        LENGTH(
                "Twelve bytes",
                "--format bytes",
                description -> description.getArchiveBuilder().setLength(13)),
        FIELD("3, 0, 5, 7\n", "--order low-first", description -> description.setQ("2305843009213693951")),
        ENCODING("10\n20\n30\n", "--values", Description.Builder::getCoefficientsBuilder);

        private final String content;
        private final String flags;
        private final Consumer<Description.Builder> change;

        Lie(String content, String flags, Consumer<Description.Builder> change) {
            this.content = content;
            this.flags = flags;
            this.change = change;
        }

        /** Runs a command that ends in the file and the flags that read it. */
        Result withFile(Object... words) {
            return site.run(Stream.of(words, new Object[] {site.write(name(), content)}, flags.split(" ", 0))
                    .flatMap(Arrays::stream)
                    .toArray());
        }
    }

    @BeforeAll
    static void serve(@TempDir Path folder) {
        proxied = ProxiedSite.in(folder);
        site = proxied.site();
    }

    @BeforeEach
    void turnHonest() {
        proxied.reset();
    }

    @AfterAll
    static void stop() {
        proxied.close();
    }

    @ParameterizedTest
    @EnumSource
    void aPinCatchesAnotherDescription(Lie lie) {
        String name = "pinned-" + lie;
        lie.withFile("prover", "add", "--privacy", "none", name).ok();
        lie.withFile("initializer", "pin", name).ok();
        site.run("verifier", "commit", name).ok();
        tell(lie, name);

        Path second = site.data(name);
        site.run("verifier", "commit", name, "--data", second).fails(3, "unlike its pin");
        site.run("verifier", "commit", name).fails(3, "the prover announces");

        // The pin alone stood in the way.
        site.run("initializer", "unpin", name).ok();
        site.run("verifier", "commit", name, "--data", second).ok();
    }

    @ParameterizedTest
    @EnumSource
    void aKeyMadeFromTheFileCatchesAnotherDescription(Lie lie) {
        String name = "own-" + lie;
        lie.withFile("prover", "add", "--privacy", "none", name).ok();
        lie.withFile("verifier", "commit", name, "--from").ok();
        List<String> values = site.run("verifier", "query", name, 2).values();
        tell(lie, name);

        lie.withFile("verifier", "commit", name, "--data", site.data(name), "--from")
                .fails(3, "and yours is");
        assertThat(site.data(name).resolve(name + ".key")).doesNotExist();
        assertThat(site.run("verifier", "query", name, 2).values())
                .as("a key reads values by its own description")
                .hasSize(1)
                .isEqualTo(values);
    }

    @Test
    void aProverThatReallyHoldsAnotherLengthFailsItsAuditAndFetch() {
        site.add("padded", "Twelve bytes\0", "--format", "bytes", "--privacy", "none");
        proxied.prover().refuse(ProverServiceGrpc.getDescribePolynomialMethod(), Reason.UNKNOWN_POLYNOMIAL);
        Lie.LENGTH.withFile("verifier", "commit", "padded", "--from").ok();

        site.run("verifier", "audit", "padded").fails(3, "13 bytes", "12 bytes");
        site.run("verifier", "fetch", "padded", "--out", site.folder().resolve("back"))
                .fails(3, "13 bytes", "12 bytes");
    }

    @Test
    void aProverThatStoredNumbersAsAnArchiveHasNoSayInHowTheyAreRead() {
        site.add("bytes", Lie.ENTRIES.content, "--format", "bytes", "--privacy", "none", "--field", "bn254");
        Lie.ENTRIES.withFile("verifier", "commit", "bytes", "--from").fails(3, "and yours is");

        String own = site.write("own", Lie.ENTRIES.content);
        site.run("verifier", "commit", "bytes", "--from", own).fails(3, "and yours is", "add --format bytes");
        site.run("verifier", "commit", "bytes", "--from", own, "--format", "bytes")
                .fails(3, "add --field bn254");
        assertThat(site.data("verifier").resolve("bytes.key")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anEncodingOrLevelOfALaterReleaseIsNoLieAndHidesNoOtherPolynomial(boolean level) {
        site.add("known", Known.MODEL);
        UnknownFieldSet encoding = UnknownFieldSet.newBuilder()
                .addField(
                        99,
                        UnknownFieldSet.Field.newBuilder()
                                .addLengthDelimited(ByteString.EMPTY)
                                .build())
                .build();
        UnaryOperator<PolynomialInfo> later = info -> level
                ? info.toBuilder().setName("later").setPrivacyValue(4).build()
                : info.toBuilder()
                        .setName("later")
                        .setDescription(info.getDescription().toBuilder()
                                .clearEncoding()
                                .setUnknownFields(encoding))
                        .build();
        proxied.prover()
                .changeReplies(
                        RawRequests.LIST,
                        pages -> List.of(pages.getFirst().toBuilder()
                                .addPolynomials(later.apply(pages.getFirst().getPolynomials(0)))
                                .build()));
        proxied.prover()
                .changeReplies(
                        ProverServiceGrpc.getDescribePolynomialMethod(),
                        replies -> List.of(replies.getFirst().toBuilder()
                                .setPolynomial(later.apply(replies.getFirst().getPolynomial()))
                                .build()));

        assertThat(site.run("verifier", "list").ok().out()).contains("known").doesNotContain("later");
        site.run("verifier", "commit", "known").fails(2, "needs a newer infocommit");
    }

    /** Announces the lie, and serves each call that believes it from the same stored coefficients. */
    private static void tell(Lie lie, String name) {
        Description truth = Codec.encode(RawRequests.key(site, name).description());
        Description.Builder told = truth.toBuilder();
        lie.change.accept(told);
        proxied.announce(told.build());
        var terms = Codec.encode(RawRequests.key(site, name).terms());
        proxied.prover()
                .changeRequests(
                        RawRequests.OPEN,
                        request -> request.toBuilder().setTerms(terms).build());
    }
}
