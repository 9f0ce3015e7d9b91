package io.infocommit.it;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.cli.certs.Party;
import io.infocommit.internal.cli.certs.Validity;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.access.AccessList;
import io.infocommit.internal.prover.access.Audience;
import io.infocommit.internal.prover.access.Scope;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;

/** Provokes each failure whose advice is a command, and runs that as it was printed. The customer is amy. */
class RemediesIT {
    private static final ResourceBundle WORDS =
            ResourceBundle.getBundle("io.infocommit.internal.cli.support.remedies", Locale.ROOT);

    private static final Map<Remedy, String> FOLLOWED_ELSEWHERE = Map.ofEntries(
            Map.entry(Remedy.ALLOW, "ClosedAccessIT"),
            Map.entry(Remedy.ALLOW_POINTS, "ClosedAccessIT"),
            Map.entry(Remedy.UNBAN, "ClosedAccessIT"),
            Map.entry(Remedy.RAISE_OWN_CAP, "ClosedAccessIT"),
            Map.entry(Remedy.UPDATE, "ReadingIT"),
            Map.entry(Remedy.PIN_UPDATE, "ReadingIT"),
            Map.entry(Remedy.VOUCH, "ReadingIT"),
            Map.entry(Remedy.FETCH_WHOLE, "UploadIT"),
            Map.entry(Remedy.DROP_PUTS, "HistoryIT"),
            Map.entry(Remedy.REMOVE_WITHOUT_KEY, "HistoryIT"),
            Map.entry(Remedy.SPLIT_AGAIN, "ThreeInitializersIT"),
            Map.entry(Remedy.SHARE_INSTEAD, "DealingIT"),
            Map.entry(Remedy.MAKE_AUTHOR, "AuthorsIT"),
            Map.entry(Remedy.ALLOW_AUTHOR, "AuthorsIT"),
            Map.entry(Remedy.WITHDRAW, "AuthorsIT"),
            Map.entry(Remedy.LIST_OWN_PINS, "AuthorsIT"));

    /** 103 at 3, where {@link Known#MODEL} is 102. */
    private static final String NEXT = "4, 0, 5, -7, 0, 1\n";

    private static final long CAP = 5;

    private static Site site;
    private static ProverState prover;

    private final Set<Remedy> seen = EnumSet.noneOf(Remedy.class);

    /** The remedies that a test takes from real messages. */
    @Retention(RetentionPolicy.RUNTIME)
    private @interface Follows {
        Remedy[] value();
    }

    @BeforeAll
    static void serve(@TempDir Path folder) {
        site = new Site(folder);
        site.issue(Role.VERIFIER, "amy");
        var servers = new InProcessServers(site);
        prover = servers.prover();
        servers.initializer();
    }

    @AfterAll
    static void close() {
        site.close();
    }

    @AfterEach
    void theTestFollowedWhatItClaimsAndNobodyElseGotIn(TestInfo test) {
        assertThat(seen)
                .containsExactlyInAnyOrderElementsOf(
                        claims(test.getTestMethod().orElseThrow()).toList());
        // The other rows are segments of uploads.
        assertThat(prover.catalog().list())
                .filteredOn(row -> Names.isValid(row.name()))
                .allSatisfy(polynomial -> {
                    AccessList access = prover.access().of(polynomial.name());
                    assertThat(access.audience()).as(polynomial.name()).isEqualTo(Audience.NAMED);
                    assertThat(access.rules().keySet().stream().filter(access::admits))
                            .containsExactly("amy");
                });
    }

    @Test
    void everyRemedyThatIsACommandIsFollowed() {
        assertThat(Stream.concat(
                        Arrays.stream(RemediesIT.class.getDeclaredMethods()).flatMap(RemediesIT::claims),
                        FOLLOWED_ELSEWHERE.keySet().stream()))
                .containsAll(WORDS.keySet().stream()
                        .filter(name -> WORDS.getString(name).contains("`infocommit "))
                        .map(Remedy::valueOf)
                        .toList());
    }

    @Test
    @Follows({Remedy.ADD_POLYNOMIAL, Remedy.LIST_POLYNOMIALS, Remedy.LIST_PINS, Remedy.COMMIT})
    void whatIsMissingIsListedOrMade() {
        committed("there");
        assertThat(follow(site.run("prover", "limit", "their", 1), Remedy.LIST_POLYNOMIALS)
                        .out())
                .contains("there");
        assertThat(follow(site.run("initializer", "unpin", "their"), Remedy.LIST_PINS)
                        .out())
                .contains("there");

        prover.catalog().remove("there", false);
        follow(amy("commit", "there", "--accept-change"), Remedy.ADD_POLYNOMIAL, "FILE", file(Known.MODEL));
        assertThat(key("there").toFile().delete()).isTrue();
        follow(amy("query", "there", 3), Remedy.COMMIT);
        answersOnlyAsBefore("there", "102");
    }

    @Test
    @Follows({Remedy.REMOVE_FIRST, Remedy.UNPIN, Remedy.ACCEPT_OTHER_PIN, Remedy.FORGET})
    void aNameTakesAnotherPolynomial() {
        committed("swap");
        follow(site.run("prover", "add", "swap", file(NEXT)), Remedy.REMOVE_FIRST);
        site.add("swap", NEXT);
        follow(amy("commit", "swap"), Remedy.UNPIN);
        follow(amy("commit", "swap"), Remedy.ACCEPT_OTHER_PIN);
        answersOnlyAsBefore("swap", "103");

        Object[] otherField = {"prover", "add", "swap", file(NEXT), "--field", "bls12-381"};
        follow(site.run(otherField), Remedy.REMOVE_FIRST);
        follow(site.run(otherField), Remedy.FORGET);
        site.add("swap", NEXT, "--field", "bls12-381", "--allow", "amy=3,4", "--max-leak", CAP);
        hasItsListAndCap("swap");
    }

    @Test
    @Follows({Remedy.PIN_AS_UPDATE, Remedy.FOLLOW})
    void aKeyThatDoesNotFollowSaysSoAfterAnUpdateAndCanBeMadeTo() {
        committed("next");
        assertThat(amy("status", "next").ok().out()).contains("then the key renews");
        follow(site.run("initializer", "pin", "next", file(NEXT)), Remedy.PIN_AS_UPDATE, "FILE", file(NEXT));
        site.run("prover", "update", "next", file(NEXT)).ok();

        Result status = amy("status", "next").ok();
        assertThat(status.out()).contains("does not follow").doesNotContain("renews");
        assertThat(commands(status, Remedy.FOLLOW)).isEqualTo(commands(amy("query", "next", 3), Remedy.FOLLOW));
        follow(status, Remedy.FOLLOW);
        answersOnlyAsBefore("next", "103");
    }

    @Test
    @Follows(Remedy.ACCEPT_CHANGE)
    void aKeyForAnotherLevelIsReplaced() {
        site.add("level", Known.MODEL, "--privacy", "none", "--allow", "amy");
        amy("commit", "level").ok();
        prover.catalog().remove("level", true);
        add("level");
        follow(amy("query", "level", 3), Remedy.ACCEPT_CHANGE);
        answersOnlyAsBefore("level", "102");
    }

    @Test
    @Follows({Remedy.REPLACE_DAMAGED_KEY, Remedy.REVOKE, Remedy.RESTORE_POLYNOMIAL})
    void damageIsMended() throws IOException {
        Path masks = site.data("prover").resolve("masks");
        add("hurt");
        List<Path> others = filesIn(masks);
        amy("commit", "hurt").ok();

        damage(filesIn(masks).stream()
                .filter(one -> !others.contains(one))
                .findAny()
                .orElseThrow());
        follow(site.run("prover", "check", "hurt"), Remedy.REVOKE);
        site.run("prover", "check", "hurt").ok();
        assertThat(amy("query", "hurt", 3).values()).containsExactly("102");

        damage(key("hurt"));
        follow(amy("query", "hurt", 3), Remedy.REPLACE_DAMAGED_KEY);

        damage(site.data("prover")
                .resolve("polynomials")
                .resolve(prover.catalog().named("hurt").id()));
        follow(site.run("prover", "check", "hurt"), Remedy.RESTORE_POLYNOMIAL);
        site.add("hurt", Known.MODEL);
        answersOnlyAsBefore("hurt", "102");
    }

    @Test
    @Follows({Remedy.CHANGE_LISTED_POINTS, Remedy.CHANGE_ACCESS, Remedy.CHANGE_CAP, Remedy.QUERY_INSTEAD})
    void pointsAccessAndCapsChangeOnlyAsFarAsTheOperatorSays() {
        site.add("rules", Known.MODEL, "--allow", "amy=4", "--allow", "eve=4", "--max-leak", 4);
        Object[] wanted = {"prover", "add", "rules", file(Known.MODEL), "--allow", "amy=4,5", "--max-leak", CAP};
        follow(site.run(wanted), Remedy.CHANGE_CAP, "NAME", "rules", "N", CAP);
        follow(site.run(wanted), Remedy.CHANGE_ACCESS, "NAME", "rules", "VERIFIER=X,X", "amy=4,5", "VERIFIER", "eve");
        site.run(wanted).ok();

        amy("commit", "rules").ok();
        follow(amy("query", "rules", 3), Remedy.CHANGE_LISTED_POINTS, "X,X", "3,4");
        assertThat(follow(amy("audit", "rules"), Remedy.QUERY_INSTEAD, "X", 4).values())
                .containsExactly("659");
        answersOnlyAsBefore("rules", "102");
    }

    @Test
    @Follows(Remedy.LOOK_UP_INSTEAD)
    void aKeyedTableIsLookedUp() {
        site.run(
                        "prover",
                        "add",
                        "prices",
                        site.write("prices.csv", "sku,price\nnut,7\nbolt,9\n"),
                        "--key",
                        "sku",
                        "--allow",
                        "amy")
                .ok();
        amy("commit", "prices").ok();
        assertThat(follow(amy("query", "prices", 1), Remedy.LOOK_UP_INSTEAD, "NAME", "prices", "KEY", "nut")
                        .values())
                .containsExactly("nut\t7");
    }

    @Test
    @Follows({Remedy.SHOW_ID, Remedy.ALLOW_NEW_KEY})
    void aNewPrivateKeyTakesThePlaceOfTheOldAndItsPoints() throws IOException {
        site.authority().issue(new Party(Role.VERIFIER, "amy"), site.tls("old"), Validity.days(1));
        String old = site.run("certs", "id", site.tls("old")).ok().out().strip();
        site.add("keyed", Known.MODEL, "--allow", old + "=3,4", "--max-leak", CAP);

        String id = follow(site.run("prover", "allow", "keyed", "amy@1"), Remedy.SHOW_ID, "DIR", site.tls("amy"))
                .out()
                .strip();
        follow(amy("commit", "keyed"), Remedy.ALLOW_NEW_KEY, "KEY", id.substring("amy@".length()));
        amy("commit", "keyed").ok();
        answersOnlyAsBefore("keyed", "102");
        site.run("verifier", "commit", "keyed", "--tls", site.tls("old")).fails(4, "with this key");
    }

    @Test
    @Follows({Remedy.SET_QUOTA, Remedy.REMOVE_UPLOAD, Remedy.EXPORT})
    void anUploadGetsRoomAndOutlivesItsKey() throws IOException {
        String notes = file("notes");
        follow(amy("put", "first", notes), Remedy.SET_QUOTA, "SIZE", "6kB");
        amy("put", "first", notes).ok();
        site.run("verifier", "put", "first", notes).fails(4, "no quota");
        follow(amy("put", "second", notes), Remedy.REMOVE_UPLOAD, "NAME", "first");
        amy("put", "second", notes).ok();

        Files.delete(key("second"));
        Path out = site.folder().resolve("exported");
        follow(amy("fetch", "second", "--out", out), Remedy.EXPORT, "VERIFIER", "amy", "DIR", out);
        assertThat(out.resolve("second")).hasContent("notes");
    }

    @Test
    void noPutWithAStaleKeyIsAdvisedToRemoveWhatItHasNotSeen() throws IOException {
        site.issue(Role.VERIFIER, "bob");
        prover.quotas().set("bob", 1 << 20);
        Path tree = Files.createDirectory(site.folder().resolve("tree"));
        Path key = site.data("bob").resolve("t.key");
        site.write("tree/a", "one");
        as("bob", "put", "t", tree).ok();
        Path stale = Files.copy(key, site.folder().resolve("stale.key"));
        site.write("tree/b", "two");
        as("bob", "put", "t", tree).ok();

        Files.copy(stale, key, REPLACE_EXISTING);
        var refusals = new ArrayList<Result>();
        refusals.add(as("bob", "put", "t", tree).fails(4, "newest copy of its key", "another name"));
        refusals.add(as("bob", "put", "t", file("one")).fails(4, "holds a folder", "new name"));
        as("bob", "remove", "t", "--yes", "--lost-key").ok();
        as("bob", "put", "t", tree).ok();
        Files.copy(stale, key, REPLACE_EXISTING);
        refusals.add(as("bob", "put", "t", tree).fails(3, "fails its audit", "new name"));
        assertThat(refusals).allSatisfy(refusal -> assertThat(refusal.err()).doesNotContain("remove"));
    }

    @Test
    @Follows(Remedy.STOCK_MORE)
    void aLargerStockLastsWhileTheInitializerIsOff() {
        add("stock");
        amy("commit", "stock", "--queries", 1).ok();
        Object[] both = {"query", "stock", 3, 4, "--initializer", "127.0.0.1:" + Site.freePort()};
        follow(amy(both), Remedy.STOCK_MORE, "N", 2);
        assertThat(amy(both).values()).containsExactly("102", "659");
        hasItsListAndCap("stock");
    }

    @Test
    @Follows(Remedy.RENEW_CERTIFICATE)
    void aCertificateIsRenewedForTheSameKey() throws IOException {
        Path tls = site.tls("cy");
        Instant now = Instant.now();
        site.authority()
                .issue(
                        new Party(Role.VERIFIER, "cy"),
                        tls,
                        new Validity(now.minusSeconds(7200), now.minusSeconds(3600)));
        String key = Files.readString(tls.resolve("key.pem"));

        List<List<String>> steps = commands(
                as("cy", "list"),
                Remedy.RENEW_CERTIFICATE,
                "ROLE",
                "verifier",
                "NAME",
                "cy",
                "DIR",
                tls,
                "CSR",
                tls.resolve("request.csr"));
        site.run(steps.getFirst().toArray()).ok();
        // The CA's operator works in the folder that holds certs/ca, and this process does not.
        site.run(with(steps.getLast(), "--ca", site.tls("ca"))).ok();
        assertThat(as("cy", "list").ok().out()).isEmpty();
        assertThat(tls.resolve("key.pem")).hasContent(key);
    }

    @Test
    @Slow
    @Follows({Remedy.MAKE_CERTIFICATES, Remedy.START_SERVER, Remedy.SERVE_PROVER, Remedy.TRUST_INITIALIZER})
    void serversAreSetUpByTheirAdvice(@TempDir Path folder) throws IOException {
        try (var own = new Site(folder)) {
            Files.move(own.tls("verifier"), folder.resolve("lost"));
            own.start(only(own.run("verifier", "list"), Remedy.MAKE_CERTIFICATES)
                            .toArray())
                    .finish()
                    .ok();
            own.add("f", Known.MODEL);

            List<String> serve = only(own.run("verifier", "list"), Remedy.START_SERVER);
            var first = own.start(serve.toArray()).listening();
            own.run("verifier", "list").ok();

            own.issue(Role.INITIALIZER, "notary");
            String narrow = "127.0.0.1:" + Site.freePort();
            String served = "other=127.0.0.1:" + Site.freePort();
            own.start("initializer", "serve", "--listen", narrow, "--prover", served, "--data", own.data("narrow"))
                    .listening();
            List<String> wider = only(
                    own.run("verifier", "commit", "f", "--initializer", narrow),
                    Remedy.SERVE_PROVER,
                    "HOST:PORT",
                    own.proverAddress());
            own.start(with(wider, "--prover", served, "--tls", own.tls("notary")))
                    .listening();

            Object[] commit = {"verifier", "commit", "f", "--initializer", "notary=" + own.initializerAddress()};
            String id = own.run("certs", "id", own.tls("notary")).ok().out().strip();
            List<String> trusting = only(own.run(commit), Remedy.TRUST_INITIALIZER, "NAME@KEY", id);
            first.process().destroy();
            first.process().onExit().join();
            own.start(trusting.toArray()).listening();
            Wait.until(
                    "the initializer reaches the new prover",
                    () -> own.run(commit).exitCode() == 0);
            assertThat(own.run("verifier", "query", "f", 3).values()).containsExactly("102");
            own.run("verifier", "commit", "f", "--tls", own.issue(Role.VERIFIER, "eve"), "--data", own.data("eve"))
                    .fails(4, "not allowed");
        }
    }

    @Test
    @Slow
    void theDemoOfAKeyedTableSpeaksOfLookup() {
        String table = site.write("demo.csv", "sku,price\nnut,7\nbolt,9\n");
        assertThat(site.start("demo", table, "nut", "--key", "sku")
                        .finish()
                        .ok()
                        .err())
                .contains("`lookup` would print no value")
                .doesNotContain("`query`");
    }

    private static Stream<Remedy> claims(Method test) {
        return Stream.ofNullable(test.getAnnotation(Follows.class)).flatMap(follows -> Arrays.stream(follows.value()));
    }

    /**
     * The commands of this remedy in what was printed, each as its words. Flags that are quoted by themselves go at the end.
     *
     * @param fill each placeholder, and then its value
     */
    private List<List<String>> commands(Result printed, Remedy remedy, Object... fill) {
        // After "Or", the first letter is small.
        String[] fixed = WORDS.getString(remedy.name()).substring(1).split("\\{\\d}", -1);
        Matcher advice = Pattern.compile(
                        Arrays.stream(fixed).map(Pattern::quote).collect(Collectors.joining("[^`]*?")))
                .matcher(printed.err());
        assertThat(advice.find()).as("%s in: %s", remedy, printed.err()).isTrue();
        seen.add(remedy);

        List<String> quoted = Pattern.compile("`([^`]+)`")
                .matcher(advice.group())
                .results()
                .map(match -> match.group(1))
                .toList();
        String flags = quoted.stream().filter(text -> text.startsWith("--")).collect(Collectors.joining(" "));
        return quoted.stream()
                .filter(text -> text.startsWith("infocommit "))
                .map(text -> Arrays.stream((text + " " + flags).strip().split(" +", -1))
                        .skip(1)
                        .map(word -> filled(word, fill))
                        .toList())
                .toList();
    }

    private static String filled(String word, Object... fill) {
        for (int i = 0; i < fill.length; i += 2) {
            String placeholder = fill[i].toString();
            if (word.matches("(.*[=@])?" + Pattern.quote(placeholder))) {
                return word.substring(0, word.length() - placeholder.length()) + fill[i + 1];
            }
        }
        return word;
    }

    private List<String> only(Result printed, Remedy remedy, Object... fill) {
        List<List<String>> commands = commands(printed, remedy, fill);
        assertThat(commands).hasSize(1);
        return commands.getFirst();
    }

    /** Runs the remedy's commands in order, a verifier's as amy, and returns what the last one did. */
    private Result follow(Result printed, Remedy remedy, Object... fill) {
        return commands(printed, remedy, fill).stream()
                .map(words -> words.getFirst().equals("verifier")
                        ? amy(words.stream().skip(1).toArray())
                        : site.run(words.toArray()))
                .map(Result::ok)
                .toList()
                .getLast();
    }

    private static Object[] with(List<?> words, Object... more) {
        return Stream.concat(words.stream(), Arrays.stream(more)).toArray();
    }

    private static Result as(String verifier, Object... words) {
        return site.run(with(
                List.of(with(List.of("verifier"), words)), "--tls", site.tls(verifier), "--data", site.data(verifier)));
    }

    private static Result amy(Object... words) {
        return as("amy", words);
    }

    private static Path key(String name) {
        return site.data("amy").resolve(name + ".key");
    }

    private static String file(String text) {
        return site.write("file" + text.hashCode() + ".txt", text);
    }

    private static void add(String name) {
        site.add(name, Known.MODEL, "--allow", "amy=3,4", "--max-leak", CAP);
    }

    private static void committed(String name) {
        add(name);
        amy("commit", name).ok();
    }

    private static void answersOnlyAsBefore(String name, String valueAtThree) {
        Result asked = amy("query", name, 3, 0).endsWithError(4, "only listed points");
        assertThat(asked.out()).isEqualTo("3\t" + valueAtThree + "\n");
        hasItsListAndCap(name);
    }

    private static void hasItsListAndCap(String name) {
        assertThat(prover.access().of(name).of("amy").scope()).isEqualTo(Scope.LISTED);
        assertThat(prover.catalog().named(name).maxLeak()).hasValue(CAP);
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (var files = Files.list(folder)) {
            return files.toList();
        }
    }

    private static void damage(Path file) throws IOException {
        try (var open = new RandomAccessFile(file.toFile(), "rw")) {
            open.seek(open.length() - 1);
            int last = open.read();
            open.seek(open.length() - 1);
            open.write(last ^ 1);
        }
    }
}
