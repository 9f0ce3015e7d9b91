package io.infocommit.internal.cli.demo;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.cli.prover.PolicyFlags;
import io.infocommit.internal.cli.support.InputFlags;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.TermsFlags;
import io.infocommit.internal.cli.support.TextFlags;
import io.infocommit.internal.cli.verifier.KeyReport;
import io.infocommit.internal.cli.verifier.LookupPrinter;
import io.infocommit.internal.cli.verifier.QueryFlags;
import io.infocommit.internal.cli.verifier.QueryPrinter;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.input.Asked;
import io.infocommit.internal.party.Address;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.Addition;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.grpc.GrpcServers;
import io.infocommit.internal.verifier.keys.FileKeyStorage;
import io.infocommit.internal.verifier.keys.Keys;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.lookup.Lookups;
import io.infocommit.internal.verifier.session.CommitParameters;
import io.infocommit.internal.verifier.session.Session;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code demo}. */
@Command(
        name = "demo",
        description = {
            "Runs the three parties, gets verified values, and catches a lying prover.",
            "It uses real processes and TLS, in a temporary folder. Only the values go to standard output."
        })
public final class DemoCommand implements Callable<Integer> {
    private static final String NAME = "demo";
    private static final List<String> THREE = List.of("north", "south", "west");
    private static final String BUILT_IN = "3, 0, 5, -7, 0, 1\n";

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "FILE",
            description = "A polynomial. Default: 3 + 5x^2 - 7x^3 + x^5.")
    private @Nullable String file;

    @Parameters(
            index = "1..*",
            paramLabel = "X",
            description = "The points, or with --key the keys. Default: 3 and 4, or the ends of a table or a range.")
    private List<String> points = new ArrayList<>();

    @Option(
            names = "--three",
            description = "Split it among three initializers, and catch one that forges with the prover.")
    private boolean three;

    @Mixin
    private PolicyFlags policy;

    @Mixin
    private InputFlags input;

    @Mixin
    private TermsFlags terms;

    @Mixin
    private QueryFlags query;

    @Mixin
    private Report report;

    @Override
    public Integer call() throws IOException {
        policy.check();
        var wanted = new CommitParameters(terms.request(), Optional.empty(), false, false);
        var narrator = new Narrator(report);
        try (var sandbox = new Sandbox()) {
            Description description = add(sandbox, narrator, wanted.terms());

            narrator.step((three ? "Five" : "Three") + " processes start, with certificates from a new CA.");
            List<String> names = three ? THREE : List.of(Role.INITIALIZER.toString());
            sandbox.issueCertificates(names);
            Sandbox.Child prover = sandbox.serve(Role.PROVER, Role.PROVER.toString());
            narrator.party(prover);
            var initializers = new StringJoiner(",");
            for (String name : names) {
                Sandbox.Child child = sandbox.serve(
                        Role.INITIALIZER, name, "--prover", prover.endpoint().asFlag());
                narrator.party(child);
                initializers.add(child.endpoint().asFlag());
            }
            String initializer = initializers.toString();
            narrator.detail("verifier     process " + ProcessHandle.current().pid() + ", this one");

            Optional<Last> last;
            try (var client = verifier(sandbox, prover.endpoint().address(), initializer, query.renewals())) {
                narrator.step("The verifier gets a key, from the initializer" + (three ? "s." : "."));
                StoredKey key = client.committer()
                        .commit(NAME, wanted, ProgressListener.SILENT)
                        .key();
                narrator.commitment(key.stock());
                narrator.detail("With this key, " + new KeyReport(key).soundness() + ".");
                new KeyReport(key).initializerNeeds().forEach(narrator::detail);

                narrator.step("The verifier asks, and checks each answer.");
                narrator.query(key.terms());
                boolean chosen = !points.isEmpty() || query.hasPoints();
                last = description.encoding() instanceof Encoding.Keyed
                        ? lookUp(client)
                        : ask(client, chosen ? points : usualPoints(description));
                if (!client.keys().named(NAME).current().isSameAs(key)) {
                    narrator.detail("On the way, the key was renewed, through the initializer.");
                }
            }
            if (last.isPresent()) {
                catchLiar(sandbox, narrator, prover, initializer, last.orElseThrow());
            }
        }
        return 0;
    }

    private Description add(Sandbox sandbox, Narrator narrator, TermsRequest request) throws IOException {
        Path data = sandbox.data(Role.PROVER);
        PrivateFiles.createFolder(data);
        String source = file != null
                ? file
                : Files.writeString(data.resolve("demo.csv"), BUILT_IN).toString();
        boolean lifted = policy.liftDefaultCap();
        try (var read = input.read(source, data);
                var state = new ProverState(
                        data, new Sqlite(data, Role.PROVER), ProverLimits.DEFAULT, InstantSource.system())) {
            Addition addition = policy.addition(
                    NAME,
                    new Coefficients(read.description(), read::coefficients, Optional.empty()),
                    three ? THREE : List.of());
            // Bad terms and points are refused now, before any process starts.
            var _ = request.choose(read.description(), addition.privacy());
            if (!(read.description().encoding() instanceof Encoding.Keyed)) {
                points.forEach(point -> Asked.parse(point).question(read.description()));
            } else if (points.isEmpty() || query.hasPoints()) {
                throw new BadInputException("Give the keys to look up after the file, and no --points.");
            }
            state.catalog().add(addition);
            narrator.step("The prover stores " + (file == null ? "f(x) = 3 + 5x² − 7x³ + x⁵." : "your polynomial."));
            if (file != null) {
                read.summary().forEach(narrator::detail);
            }
            if (three) {
                narrator.part(THREE.getFirst(), state.catalog().startOfPart(NAME, 1));
            }
            if (lifted) {
                narrator.detail("The demo lifts the default leak cap, which `prover add` would set to d/2.");
            }
            return read.description();
        }
    }

    /** The last thing that was asked, the command that asks such things, and how to ask it again. */
    private record Last(String typed, String command, Consumer<Session> again) {}

    private Optional<Last> lookUp(Client client) {
        var _ = new LookupPrinter(client, NAME, report).lookUpAll(points, Optional.empty(), Optional.empty());
        List<String> last = List.of(points.getLast());
        return Optional.of(new Last(points.getLast(), "lookup", session -> Lookups.run(session, last, (_, _) -> {})));
    }

    /** Here the flags about text describe FILE, so advice on them must not be followed for points. */
    private Optional<Last> ask(Client client, List<String> typed) {
        if (query.hasPoints() && !query.readsStandardInput()) {
            report.say(
                    "    In `demo`, flags such as --column and --header describe FILE, and not the file of --points.");
        }
        var printer = new QueryPrinter(client, NAME, query, report);
        printer.askAll(typed, new TextFlags().options());
        return printer.lastAnswered()
                .map(point -> new Last(
                        point.typed(),
                        "query",
                        session -> session.query(description -> List.of(point.question(description)), _ -> {})));
    }

    private static List<String> usualPoints(Description description) {
        if (description.encoding() instanceof Encoding.Multivariate model) {
            return Stream.of(0, 1).map(model::example).toList();
        }
        return description.encoding() instanceof Encoding.Numeric numeric && description.restrictsPoints()
                ? numeric.ends().stream().map(BigDecimal::toPlainString).toList()
                : List.of("3", "4");
    }

    /** The last point is recorded under the current key, so asking it again needs neither budget nor a renewal. */
    private static void catchLiar(
            Sandbox sandbox, Narrator narrator, Sandbox.Child prover, String initializer, Last last)
            throws IOException {
        StoredKey key = new Keys(new FileKeyStorage(sandbox.data(Role.VERIFIER)), _ -> {})
                .named(NAME)
                .current();
        boolean together = key.initializers().size() > 1;
        String asked = "asked again at " + Printable.of(last.typed(), 160);
        narrator.step(
                together
                        ? "The prover and " + THREE.getFirst() + " forge together: " + asked
                                + ", it changes the first part's v so that it passes that key."
                        : "A prover lies: " + asked + ", it adds 1 to one element of v.");
        Vector error = together
                ? Forgery.unseenBy(key.terms().shape(), key.key().seeds())
                : Vector.units(key.description().field(), 1, 0);
        try (var honest = new Peer(prover.endpoint(), sandbox.credentials(Role.VERIFIER));
                var liar = new LyingProver(sandbox.credentials(Role.PROVER), honest, error);
                var client = verifier(sandbox, liar.address(), initializer, Settings.Renewals.NEVER)) {
            last.again().accept(client.session(NAME, ProgressListener.SILENT));
        } catch (Failure failure) {
            if (failure.reason() != Reason.WRONG_ANSWER) {
                throw failure;
            }
            narrator.detail("Caught: " + (together ? failure.getMessage() : "the answer failed verification.") + " `"
                    + last.command() + "` would print no value, and exit with " + failure.exitCode() + ".");
            return;
        }
        throw new Failure(Reason.INTERNAL, "The lie was accepted. This is a bug: please report it.");
    }

    private static Client verifier(Sandbox sandbox, Address prover, String initializer, Settings.Renewals renew) {
        return new Client(
                new GrpcServers(() -> sandbox.credentials(Role.VERIFIER), WireLimits.STALL),
                new FileKeyStorage(sandbox.data(Role.VERIFIER)),
                new Settings(Optional.of(prover.toString()), Optional.of(initializer), renew, WireLimits.STALL));
    }
}
