package io.infocommit.it.guards;

import static io.infocommit.it.guards.RawRequests.EVALUATE;
import static io.infocommit.it.guards.RawRequests.OPEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.sharing.ShareText;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.Addition;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.v1.EvaluateRequest;
import io.infocommit.v1.EvaluateResponse;
import io.infocommit.v1.OpenCommitmentResponse;
import io.infocommit.v1.PolynomialInfo;
import io.infocommit.v1.ProverServiceGrpc;
import io.infocommit.verifier.InvalidInputException;
import io.infocommit.verifier.ProverFailedException;
import io.infocommit.verifier.Share;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Dealing a secret, as its users see it, and against a dealer, a holder and an initializer who deviate. */
class DealingIT {
    private static final List<String> HOLDERS = List.of("amy", "ben", "cy");
    private static final List<String> ONE = List.of("--initializer", "north");
    private static final String SECRET = "\0\0correct horse\n";

    private Site site;
    private ThreeSite three;
    private ProverState prover;

    @BeforeEach
    void serve(@TempDir Path folder) {
        site = new Site(folder);
        prover = new InProcessServers(site).prover();
        three = new ThreeSite(site);
        HOLDERS.forEach(holder -> site.issue(Role.VERIFIER, holder));
    }

    @AfterEach
    void stop() {
        site.close();
    }

    private Result deal(String name, Object... flags) {
        return three.run(Stream.concat(
                        Stream.of(
                                "prover",
                                "deal",
                                name,
                                site.write("secret", SECRET),
                                "--threshold",
                                2,
                                "--holder",
                                "amy",
                                "--holder",
                                "ben",
                                "--holder",
                                "cy"),
                        Stream.of(flags))
                .toArray());
    }

    private Path file(String name) {
        return site.folder().resolve(name);
    }

    private Result share(String holder, List<String> initializers, Object... more) {
        return three.run(
                "verifier",
                "share",
                "vault",
                "--tls",
                site.tls(holder),
                "--out",
                file(holder),
                initializers,
                List.of(more));
    }

    private Result combine(String out, String... shares) {
        return three.run("combine", Stream.of(shares).map(this::file).toList(), "--out", file(out));
    }

    @Test
    void holdersGetSharesThroughThreeInitializersAndCombineThemWithNoServer() throws IOException {
        assertThat(deal("vault", ThreeSite.BY_NAME).ok().err()).contains("No one of the three");

        assertThat(HOLDERS.stream()
                        .map(holder -> share(holder, three.flags()).ok().out())
                        .distinct())
                .singleElement(STRING)
                .matches("threshold\t2\nholders\tamy, ben, cy\npin\t\\w{32}\\.\\w{32}\\.\\w{32}\n");
        assertThat(prover.commitments().count()).isZero();
        assertThat(site.data("verifier")).doesNotExist();
        share("amy", three.flags()).fails(2, "exists", "--force");
        share("amy", three.flags(), "--force").ok();
        site.run("prover", "remove", "vault").ok();
        share("amy", three.flags(), "--force").fails(4, "may have removed it");
        Files.writeString(
                file("typed"),
                "\ufeff" + Files.readString(file("cy")).toLowerCase(Locale.ROOT),
                StandardCharsets.UTF_16LE);

        combine("out", "typed", "amy").ok();
        assertThat(file("out")).hasBinaryContent(SECRET.getBytes(StandardCharsets.UTF_8));
        for (String name : List.of("amy", "ben", "out")) {
            assertThat(Files.getPosixFilePermissions(file(name)))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        }
        combine("out", "amy", "ben").fails(2, "exists", "--force");
        three.run("combine", file("amy"), file("ben"), "--out", file("ben"), "--force")
                .fails(2, "one of the shares");
        three.run("combine", file("amy"), file("ben"), "--out", site.folder(), "--force")
                .fails(2, "plain file");
        combine("none", "amy").fails(2, "needs 2 shares", "amy");
        combine("none", "cy", "typed").fails(2, "typed is the same share as");
        String text = Files.readString(file("amy"));
        assertThat(three.run("combine", file("ben"), text, "--out", file("none"))
                        .fails(2, "no place for a share")
                        .err())
                .doesNotContain(text.substring(50, 55));

        var real = ShareText.read(text);
        Files.writeString(
                file("false"),
                ShareText.write(new io.infocommit.internal.protocol.sharing.Share(real.header(), 9, real.values())));
        combine("none", "false", "ben").fails(3, "changed on purpose", "Nothing was written");
        assertThat(file("none")).doesNotExist();
        combine("again", "ben", "false", "cy").fails(3, "false was changed on purpose");
        assertThat(file("again")).hasSameBinaryContentAs(file("out"));
    }

    @Test
    void theJavaClientGetsAndCombinesSharesThroughOneInitializer() {
        assertThat(deal("vault", ONE).ok().err()).contains("'north' will see the secret");
        var texts = new ArrayList<String>();
        for (String holder : HOLDERS) {
            try (Verifier verifier =
                    site.verifier(holder).initializer(three.endpoint("north")).build()) {
                Share share = verifier.share("vault");
                assertThat(share.holders()).isEqualTo(HOLDERS);
                assertThat(share.threshold()).isEqualTo(2);
                assertThat(site.run("initializer", "list", "--data", site.data("north"))
                                .out())
                        .contains(share.pin());
                texts.add(share.text());
            }
        }

        assertThat(Share.combine(texts).bytes())
                .asString(StandardCharsets.UTF_8)
                .isEqualTo(SECRET);
        assertThatThrownBy(() -> Share.combine(texts.subList(0, 1))).isInstanceOf(InvalidInputException.class);
        var real = ShareText.read(texts.getFirst());
        texts.set(
                0, ShareText.write(new io.infocommit.internal.protocol.sharing.Share(real.header(), 9, real.values())));
        assertThat(Share.combine(texts).falseShare()).hasValue(0);
        assertThatThrownBy(() -> Share.combine(texts.subList(0, 2)))
                .isInstanceOfSatisfying(
                        ProverFailedException.class, e -> assertThat(e.reason()).isEqualTo("FALSE_SHARE"));
    }

    @Test
    void noCommandWidensADealingOrGivesItAVersionOrAnOldNameOrABackup() {
        assertThat(deal("vault").err()).contains("Missing", "--initializer");
        deal("vault", ONE, "--initializer", "south").fails(2, "three different");
        deal("vault", ONE, "--holder", "amy").fails(2, "twice");
        assertThat(three.run(
                                "prover",
                                "deal",
                                "vault",
                                "hunter2",
                                "--threshold",
                                2,
                                "--holder",
                                "a",
                                "--holder",
                                "b",
                                ONE)
                        .fails(2, "never the secret")
                        .err())
                .doesNotContain("hunter2");
        assertThat(deal("vault", ONE, "hunter2").fails(2, "never the secret").err())
                .doesNotContain("hunter2");
        site.add("old", "1, 2");
        deal("old", ONE).fails(4, "a name that never was");
        site.run("prover", "remove", "old", "--forget").ok();
        deal("old", ONE).fails(4, "a name that never was");
        deal("vault", ONE).ok();

        site.run("prover", "allow", "vault", "verifier").fails(4, "only for the holders");
        site.run("prover", "allow", "vault", "--any").fails(4, "only for the holders");
        site.run("prover", "allow", "vault", "amy=0").fails(2, "no points");
        site.run("prover", "update", "vault", site.write("next", "1, 2")).fails(2, "no versions");
        share("verifier", three.flags("north")).fails(4, "'verifier' is none of them");
        site.run("prover", "deny", "vault", "amy").ok();
        share("amy", three.flags("north")).fails(4, "prover allow vault amy");
        site.run("prover", "allow", "vault", "amy").ok();
        three.run("verifier", "commit", "vault", "--tls", site.tls("amy"), three.flags("north"))
                .fails(2, "infocommit verifier share vault --out FILE");
        share("amy", three.flags("south")).fails(4, "dealt through initializer 'north'");
        share("amy", three.flags("north")).ok();

        site.run("prover", "backup", site.data("copy")).ok();
        assertThat(FileKind.POLYNOMIAL.path(
                        site.data("copy"), prover.catalog().named("vault").id()))
                .doesNotExist();
        assertThat(site.run("prover", "list", "--data", site.data("copy")).ok().out())
                .doesNotContain("vault");
        deal("vault", ONE, "--data", site.data("copy")).fails(4, "a name that never was");
        Path stored = FileKind.POLYNOMIAL.path(
                site.data("prover"), prover.catalog().named("vault").id());
        site.run("prover", "remove", "vault").ok();
        assertThat(stored).doesNotExist();
        assertThat(prover.catalog().removed()).isEmpty();
    }

    private RawConnection.Outcome<OpenCommitmentResponse> open(String initializer, Terms terms) {
        return RawConnection.open(site, site.proverAddress(), initializer)
                .call(
                        OPEN,
                        RawRequests.open("vault", terms).toBuilder()
                                .setVerifier("amy")
                                .setVerifierKey(three.id("amy").split("@", -1)[1])
                                .build());
    }

    @Test
    void onlyTheNamedInitializerGetsADealingAndAHolderGetsOnlyItsOwnShare() {
        deal("vault", ONE).ok();
        Description description = prover.catalog().named("vault").description();
        DealingEncoding dealing = description.dealing().orElseThrow();
        Terms terms = TermsRequest.DEFAULT.choose(description, Privacy.EXACT);
        var renamed = new DealingEncoding(dealing.id(), 2, dealing.elements(), HOLDERS, Optional.of("initializer"));

        open("initializer", terms).refused(Reason.NOT_PERMITTED, "only to the initializer that it names");
        open("initializer", TermsRequest.DEFAULT.choose(renamed.description(), Privacy.EXACT))
                .refused(Reason.POLYNOMIAL_CHANGED);
        open("south", terms).refused(Reason.NOT_PERMITTED);
        String id = open("north", terms).ok().getFirst().getCommitmentId();

        BiFunction<Integer, Integer, RawConnection.Outcome<EvaluateResponse>> ask =
                (j, row) -> RawConnection.open(site, site.proverAddress(), "amy")
                        .call(
                                EVALUATE,
                                EvaluateRequest.newBuilder()
                                        .setPolynomial("vault")
                                        .setCommitmentId(id)
                                        .setTerms(Codec.encode(terms))
                                        .setQuestions(RawRequests.packed(List.of(1, 0, j, row)))
                                        .build());
        ask.apply(1, 1).ok();
        ask.apply(0, 0).refused(Reason.POINT_NOT_ALLOWED);
        ask.apply(2, 0).refused(Reason.POINT_NOT_ALLOWED);
        ask.apply(1, dealing.elements()).refused(Reason.POINT_NOT_ALLOWED);
    }

    @Test
    void aDealerWhoGivesOneHolderAShareOfAnotherPolynomialIsCaught() throws SQLException {
        deal("vault", ONE).ok();
        share("amy", three.flags("north")).ok();
        String address = "127.0.0.1:" + Site.freePort();
        var proxy = site.own(new GrpcProxy(
                site, Role.PROVER, List.of(ProverServiceGrpc.getServiceDescriptor()), address, site.proverAddress()));
        RawConnection asBen = proxy.bypass("ben");
        var describe = ProverServiceGrpc.getDescribePolynomialMethod();
        var release = ProverServiceGrpc.getReleaseCommitmentMethod();
        Consumer<Consumer<PolynomialInfo.Builder>> announce = change -> proxy.on(describe, (request, caller) -> {
            var reply = asBen.call(describe, request).ok().getFirst().toBuilder();
            change.accept(reply.getPolynomialBuilder());
            caller.onNext(reply.build());
            caller.onCompleted();
        });
        proxy.on(release, (request, caller) -> GrpcProxy.relay(asBen.call(release, request), caller));
        proxy.on(EVALUATE, (request, caller) -> {
            EvaluateResponse reply = asBen.call(EVALUATE, request).ok().getFirst();
            // The first element of v that A has a part in.
            int first = Codec.decode(request.getTerms()).shape().k();
            caller.onNext(reply.toBuilder()
                    .setVUChunk(RawRequests.plus(reply.getVUChunk(), first, 1))
                    .build());
            caller.onCompleted();
        });
        Supplier<Result> ben = () -> share("ben", three.flags("north"), "--prover", address);

        announce.accept(_ -> {});
        ben.get().fails(3, "failed verification");
        assertThat(prover.commitments().count()).isZero();
        announce.accept(info -> info.getDescriptionBuilder().getDealingBuilder().setHolders(1, "eve"));
        ben.get().fails(4, "'ben' is no holder");
        announce.accept(info -> info.getDescriptionBuilder().getDealingBuilder().setHolders(2, "ben"));
        ben.get().fails(3, "twice");
        announce.accept(info -> info.getDescriptionBuilder().getDealingBuilder().setThreshold(3));
        ben.get().fails(3, "another dealing");
        announce.accept(info -> info.setPrivacy(io.infocommit.v1.Privacy.PRIVACY_NONE));
        ben.get().fails(2, "only at the level exact");

        // The dealer puts another A in the place of the one that amy has verified against.
        Description description = prover.catalog().named("vault").description();
        var other = MemorySegment.ofArray(
                Vector.powers(description.field().one(), (int) description.d()).encode());
        site.run("prover", "remove", "vault").ok();
        try (var connection = DriverManager.getConnection(
                        "jdbc:sqlite:" + site.data("prover").resolve("prover.db"));
                var statement = connection.createStatement()) {
            statement.executeUpdate("DELETE FROM used_names");
        }
        prover.catalog()
                .add(new Addition(
                        "vault",
                        new Coefficients(description, () -> ByteSource.of(other), Optional.empty()),
                        Privacy.EXACT,
                        Optional.empty(),
                        List.of(),
                        true));

        assertThat(share("ben", three.flags("north"))
                        .fails(3, "another dealing")
                        .err())
                .doesNotContain("unpin");
        assertThat(file("ben")).doesNotExist();
    }
}
