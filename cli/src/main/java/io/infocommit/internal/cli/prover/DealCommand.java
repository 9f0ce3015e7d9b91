package io.infocommit.internal.cli.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.protocol.sharing.PackedSecret;
import io.infocommit.internal.protocol.sharing.Shamir;
import io.infocommit.internal.prover.Addition;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.access.Grant;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "deal", description = "Deals a secret, so that each holder can get one verified share of it.")
final class DealCommand extends StateFlags implements Callable<Integer> {
    @Parameters(
            index = "0",
            paramLabel = "NAME",
            description = "What holders will call it. No polynomial may ever have had it.")
    private String name;

    @Parameters(
            index = "1",
            paramLabel = "FILE",
            description = "The secret, of 1 to 1,024 bytes, or - for standard input.")
    private String file;

    /** Taken here, since picocli would quote them. */
    @Parameters(index = "2..*", hidden = true)
    private List<String> stray = new ArrayList<>();

    @Option(names = "--threshold", required = true, paramLabel = "T", description = "How many shares give the secret.")
    private int threshold;

    @Option(
            names = "--holder",
            required = true,
            paramLabel = "VERIFIER[@KEY]",
            description = "Give it for each of 2 to 64 holders.")
    private List<String> holders;

    @Option(
            names = "--initializer",
            required = true,
            paramLabel = "NAME",
            description = "Give it three times, so that none sees the secret, or once, for one that may.")
    private List<String> initializers;

    @Override
    public Integer call() throws IOException {
        Names.check("polynomial", name);
        List<Identity> verifiers = holders.stream()
                .map(text -> Identity.parse(Role.VERIFIER, text))
                .toList();
        List<String> names = verifiers.stream().map(Identity::name).toList();
        DealingEncoding.checkHolders(threshold, names);
        initializers.forEach(initializer -> Names.check("initializer", initializer));
        Optional<String> only = Optional.of(initializers.getFirst()).filter(_ -> initializers.size() == 1);
        if (only.isEmpty()) {
            Split.checkInitializers(initializers);
        }

        byte[] secret = read();
        Vector packed = PackedSecret.pack(secret, Entropy.system());
        var dealing = new DealingEncoding(Ids.draw(), threshold, packed.size(), names, only);
        var a = MemorySegment.ofArray(
                Shamir.deal(dealing, packed, Entropy.system()).encode());
        try (var state = open(store.engine(Role.PROVER))) {
            var _ = state.catalog()
                    .add(new Addition(
                            name,
                            new Coefficients(dealing.description(), () -> ByteSource.of(a), Optional.empty()),
                            Privacy.EXACT,
                            Optional.empty(),
                            verifiers.stream().map(Grant::any).toList(),
                            false,
                            only.isPresent() ? List.of() : initializers));
            changed(
                    state,
                    "Dealt '" + name + "' to " + String.join(", ", names) + ". Any " + threshold
                            + " of them can combine it.",
                    ListCommand.about(state.catalog().named(name)));
        }
        report.say(only.map(one -> "Initializer '" + one + "' will see the secret.")
                .orElse("No one of the three initializers will see the secret."));
        report.say("The prover keeps its " + Report.count(secret.length, "byte")
                + ", outside backups. Once each holder has run `infocommit verifier share " + name
                + "`, run `infocommit prover remove " + name + "`.");
        return 0;
    }

    /** No error quotes FILE, where someone may have typed the secret itself. */
    private byte[] read() throws IOException {
        if (!stray.isEmpty()) {
            throw new BadInputException("Give only NAME and FILE, and never the secret itself.");
        }
        if (file.equals("-")) {
            return System.in.readNBytes(PackedSecret.MOST_BYTES + 1);
        }
        try (InputStream in = new FileInputStream(file)) {
            return in.readNBytes(PackedSecret.MOST_BYTES + 1);
        } catch (FileNotFoundException _) {
            throw new BadInputException(
                    "FILE is no file that can be read. Give the path of one that holds the secret, or - for standard input, and never the secret itself.");
        }
    }
}
