package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.protobuf.ByteString;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.Exchange;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.v1.AuthorServiceGrpc;
import io.infocommit.v1.CommitRequest;
import io.infocommit.v1.InitializerServiceGrpc;
import io.infocommit.v1.ListPinsRequest;
import io.infocommit.v1.PinRequest;
import io.infocommit.v1.PinResponse;
import io.infocommit.v1.WithdrawRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** An author's commands and calls at a running initializer. Each piece of advice is run as it was printed. */
class AuthorsIT {
    private static final Description PAIR = new Description(Field.GOLDILOCKS, 2, new CoefficientsEncoding());

    private static Site site;

    @BeforeAll
    static void serve(@TempDir Path folder) {
        site = new Site(folder);
        var servers = new InProcessServers(site);
        servers.prover();
        servers.stall(Duration.ofSeconds(4)).initializer();
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    private static Result pin(String name, String text, Object... flags) {
        return site.run(Stream.concat(Stream.of("author", "pin", name, site.write("next", text)), Stream.of(flags))
                .toArray());
    }

    private static String id(Result pinned) {
        return pinned.ok().out().strip();
    }

    /** Runs the last command that was advised, with a value for its placeholder. */
    private static Result follow(Result advised, String placeholder, String value) {
        String command = Pattern.compile("`infocommit ([^`]+)`")
                .matcher(advised.err())
                .results()
                .toList()
                .getLast()
                .group(1);
        return site.run((Object[]) command.replace(placeholder, value).split(" ", -1))
                .ok();
    }

    @Test
    void aWithdrawalNamesAVersionInTheOtherLayout() {
        site.run("initializer", "allow", "moved", "author").ok();
        String table = "id,price\na,1\nb,2\n";
        String before = id(pin("moved", table, "--key", "id", "--layout", 1));
        String after = id(pin("moved", table, "--update", "--layout", 2));

        assertThat(site.run("author", "withdraw", "moved", after).ok().err()).contains("withdraw " + before + " too");
    }

    @Test
    void anAuthorIsAllowedPinsCorrectsAndTakesBack() {
        site.add("f", "1, 2", "--order", "high-first");
        follow(pin("f", "1, 2").fails(4, "not allowed"), "", "");
        site.run("verifier", "commit", "f").fails(4, "has not vouched for it yet", "infocommit author pin f");

        String first = id(pin("f", "1, 2", "--order", "high-first"));
        assertThat(site.run("verifier", "commit", "f", "--pin", first).ok().err())
                .contains("vouched for by");
        pin("f", "1, 3", "--order", "high-first").fails(4, "another polynomial", "add --update");
        Result update = pin("f", "1, 3", "--update");
        assertThat(update.err()).contains("Inherited --order=high-first", "as version 2");

        Result earlier = pin("f", "1, 2", "--order", "high-first");
        assertThat(id(earlier)).isEqualTo(first);
        assertThat(follow(site.run("author", "withdraw", "f", Ids.draw()).fails(4, "no pin"), "", "")
                        .out())
                .containsPattern(first + "\tvouched\t.*\tby author 'author' at \\S+Z\treplaced");
        assertThat(follow(earlier, "PIN", id(update)).err()).contains("Version 1 is current");

        site.run("prover", "update", "f", site.write("next", "1, 3")).ok();
        site.run("verifier", "query", "f", 1).fails(4, "withdrawn");
        assertThat(site.run("initializer", "list", "--json").ok().out())
                .contains(
                        "\"author\":\"" + id(site.run("certs", "id", site.tls("author"))),
                        "\"state\":\"withdrawn\"",
                        "\"allowed\":true");

        site.run("initializer", "deny", "f", "author").ok();
        site.run("author", "withdraw", "f", first).fails(4, "not allowed");
        assertThat(site.run("initializer", "withdraw", "f", first).ok().err()).contains("No version is current");
    }

    @Test
    void plainCertsMakesNoAuthor(@TempDir Path folder) {
        site.run("certs", "--out", folder).ok();
        assertThat(folder.resolve("author")).doesNotExist();

        follow(
                site.run("author", "list", "--tls", folder.resolve("ann")).fails(2, "does not exist"),
                "NAME",
                "ann --out " + folder);

        assertThat(Credentials.load(folder.resolve("ann"), Role.AUTHOR)
                        .identity()
                        .name())
                .isEqualTo("ann");
    }

    @Test
    void anAuthorOfAnotherOrganisationRequestsItsCertificateAndIsAllowedByItsKey(@TempDir Path tls) {
        site.run("certs", "request", "author", "bea", "--out", tls).ok();
        site.run("certs", "sign", tls.resolve("request.csr"), "--role", "author", "--out", tls, "--ca", site.tls("ca"))
                .ok();
        site.run("initializer", "allow", "g", id(site.run("certs", "id", tls)), "--for", "acme")
                .ok();

        pin("g", "1, 2", "--tls", tls).fails(4, "not allowed");
        pin("g", "1, 2", "--tls", site.issue(Role.AUTHOR, "bea"), "--for", "acme")
                .fails(4, "with this key", "allow g bea@KEY --for acme");
        String pin = id(pin("g", "1, 2", "--tls", tls, "--for", "acme"));

        assertThat(site.run("author", "list", "--tls", tls, "--for", "acme")
                        .ok()
                        .out())
                .startsWith("g\tacme\t" + pin);
    }

    @Test
    void anInitializerWithNoStateSaysThatItIsNew(@TempDir Path folder) {
        assertThat(site.run("initializer", "list", "--data", folder).ok().err()).contains("This state is new");
    }

    private static Peer as(Role role) {
        return site.own(new Peer(
                Endpoint.parse(site.initializerAddress(), Role.INITIALIZER),
                Credentials.load(site.tls(role.toString()), role)));
    }

    private static Exchange<PinRequest, PinResponse> begin(
            Role role, String name, Description description, String reading) {
        var call = as(role).exchange(AuthorServiceGrpc.getPinMethod(), WireLimits.STALL);
        call.send(PinRequest.newBuilder()
                .setHeader(PinRequest.Header.newBuilder()
                        .setProver("prover")
                        .setPolynomial(name)
                        .setReading(reading)
                        .setDescription(Codec.encode(description)))
                .build());
        return call;
    }

    private static Failure refusalOf(Runnable call) {
        return catchThrowableOfType(Failure.class, call::run);
    }

    @ParameterizedTest
    @EnumSource(names = {"VERIFIER", "INITIALIZER"})
    void noOtherRoleVouchesEvenUnderAnAllowedName(Role role) {
        site.run("initializer", "allow", "roles", role).ok();
        Peer peer = as(role);

        assertThat(Stream.<Runnable>of(
                                () -> begin(role, "roles", PAIR, "").replies().next(),
                                () -> peer.ask(
                                        AuthorServiceGrpc.getWithdrawMethod(),
                                        WithdrawRequest.getDefaultInstance(),
                                        WireLimits.STALL),
                                () -> peer.ask(
                                        AuthorServiceGrpc.getListPinsMethod(),
                                        ListPinsRequest.getDefaultInstance(),
                                        WireLimits.STALL))
                        .map(AuthorsIT::refusalOf))
                .allSatisfy(refusal -> assertThat(refusal).hasMessageContaining("is for the role author"));
    }

    @Test
    void anAuthorGetsNoKey() {
        assertThat(refusalOf(() -> as(Role.AUTHOR)
                        .ask(
                                InitializerServiceGrpc.getCommitMethod(),
                                CommitRequest.getDefaultInstance(),
                                WireLimits.STALL)))
                .hasMessageContaining("is for the role verifier");
    }

    @ParameterizedTest
    @CsvSource({"8, 0, less than", "24, 0, more than", "16, -1, outside the field", "0, 0, empty"})
    void aMalformedStreamPinsNothing(int length, byte fill, String cause) {
        site.run("initializer", "allow", "bad", "author").ok();
        byte[] bytes = new byte[length];
        Arrays.fill(bytes, fill);

        try (var call = begin(Role.AUTHOR, "bad", PAIR, "")) {
            call.replies().next();
            call.send(PinRequest.newBuilder()
                    .setCoefficientsChunk(ByteString.copyFrom(bytes))
                    .build());
            call.finish();
            Failure refusal = refusalOf(() -> call.replies().next());
            assertThat(refusal).hasMessageContaining(cause);
            assertThat(refusal.reason()).isEqualTo(Reason.BAD_INPUT);
        }
        assertThat(site.run("author", "list").ok().err()).contains("'bad' of prover 'prover' has no pin yet");
    }

    @Test
    void whatIsTooLargeIsRefusedBeforeAnyCoefficientIsSent() {
        site.run("initializer", "allow", "huge", "author").ok();
        var huge = new Description(Field.parse("3"), Description.MAX_COEFFICIENTS, new CoefficientsEncoding());

        assertThat(refusalOf(() ->
                                begin(Role.AUTHOR, "huge", huge, "").replies().next())
                        .reason())
                .isEqualTo(Reason.LIMIT_EXCEEDED);
        for (String reading : List.of("x".repeat(1 << 17), "\0")) {
            assertThat(refusalOf(() ->
                            begin(Role.AUTHOR, "huge", PAIR, reading).replies().next()))
                    .hasMessageContaining("input flags");
        }
    }

    @Test
    @Slow
    void anAuthorWhoStallsHoldsUpNobodyAndIsCutOff() {
        site.run("initializer", "allow", "slow", "author").ok();
        site.add("slow", "1, 2");
        try (var stalled = begin(Role.AUTHOR, "slow", PAIR, "")) {
            stalled.replies().next();

            site.run("verifier", "commit", "slow", "--pin", id(pin("slow", "1, 2")))
                    .ok();

            assertThat(refusalOf(() -> stalled.replies().next()).reason()).isEqualTo(Reason.STALLED);
        }
    }
}
