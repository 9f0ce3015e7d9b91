package io.infocommit.internal.cli.explain;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.InputFlags;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.TermsFlags;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.input.Point;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.WrongAnswerException;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.study.HonestProver;
import io.infocommit.internal.protocol.terms.Renewal;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code explain} command. */
@Command(
        name = "explain",
        description = {
            "Shows the paper's steps with their numbers, in one process.",
            "Here the terms default to a toy's: --r 10 --c 2, and at exact --queries 1."
        })
public final class ExplainCommand implements Callable<Integer> {
    private static final int MOST_TRIALS = 10_000_000;
    /** f and its masks are held in memory, several times over. */
    private static final long MOST_BYTES = 32 << 20;

    private static final Field TOY_FIELD = Field.of(BigInteger.valueOf(101));
    private static final List<Integer> TOY = List.of(3, 1, 4, 1, 5, 9, 2, 6, 5);

    enum Keys {
        SEEDS,
        UNIFORM
    }

    @Spec
    private CommandSpec spec;

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "FILE",
            description = "A polynomial, or - for standard input. Default: nine digits of pi, modulo 101.")
    private @Nullable String file;

    @Parameters(index = "1", arity = "0..1", paramLabel = "X", description = "The point. Default: 2.")
    private @Nullable String point;

    @Option(
            names = "--privacy",
            paramLabel = "LEVEL",
            description = "paper, none or exact. Default: paper, or exact for a table or a model.")
    private @Nullable String level;

    @Option(
            names = "--keys",
            paramLabel = "KIND",
            description = "seeds (the default), or uniform: the paper's §III-B, and with --privacy none its §III-A.")
    private Keys keys = Keys.SEEDS;

    @Option(
            names = "--cheat",
            paramLabel = "TRIALS",
            description = "Tell the best lie to this many verifiers, and count its wins beside the bound.")
    private @Nullable Integer trials;

    @Option(names = "--attack", description = "Run the paper's Example 1, against uniform keys and against seeds.")
    private boolean attack;

    @Option(names = "--repeatable", description = "Draw the same masks and seeds on every run.")
    private boolean repeatable;

    @Mixin
    private TermsFlags termsFlags;

    @Mixin
    private InputFlags inputFlags;

    @Mixin
    private Report report;

    private record Input(Description description, Vector f) {}

    @Override
    public Integer call() throws IOException, WrongAnswerException {
        if (trials != null && (trials < 1 || trials > MOST_TRIALS)) {
            throw new BadInputException("--cheat takes from 1 to " + MOST_TRIALS + " trials, not " + trials + ".");
        }
        Scenario scenario = scenario(file == null ? toy() : read(file));
        var page = new Page();
        scenario.introduce(page);
        Json json = scenario.json();
        if (attack) {
            Attack.tell(scenario, page, json);
        } else {
            new Walkthrough(scenario).tell(page, json);
        }
        if (trials != null) {
            CheatTrials.tell(scenario, trials, page, json);
        }
        report.result(page.toString(), json);
        return 0;
    }

    private Input toy() {
        var fileFlags = CommandSpec.forAnnotatedObject(new InputFlags());
        for (var option : spec.commandLine().getParseResult().matchedOptions()) {
            String flag = option.longestName();
            if (fileFlags.findOption(flag) != null && !flag.equals("--field")) {
                throw new BadInputException(flag + " says how to read a FILE. Give one.");
            }
        }
        Field field = inputFlags.options().field().orElse(TOY_FIELD);
        BigInteger q = field.modulus();
        List<Element> digits = TOY.stream()
                .map(digit -> BigInteger.valueOf(digit).mod(q))
                .map(field::element)
                .toList();
        return new Input(new Description(field, TOY.size(), new CoefficientsEncoding()), Vector.of(field, digits));
    }

    private Input read(String name) throws IOException {
        Path scratch = Files.createTempDirectory("infocommit-");
        try (var polynomial = inputFlags.read(name, scratch, () -> Optional.of(Layout.POINTS))) {
            Description description = polynomial.description();
            polynomial.summary().forEach(report::say);
            long bytes = description.d() * description.field().bytes();
            requireSmall(bytes);
            MemorySegment coefficients = Arena.ofAuto().allocate(bytes);
            polynomial.coefficients().read(coefficients);
            return new Input(description, Vector.decode(description.field(), coefficients));
        } finally {
            Files.delete(scratch);
        }
    }

    private Scenario scenario(Input input) {
        Description description = input.description();
        if (description.takesVectors()) {
            throw new BadInputException(
                    "explain follows the paper, whose polynomials have one variable. Use `infocommit demo` for features, or for a table in layout 2.");
        }
        Privacy usual = description.restrictsPoints() ? Privacy.EXACT : Privacy.PAPER;
        Privacy privacy = level == null ? usual : Privacy.parse(level);
        refuseClashes(privacy);
        if (point == null && description.restrictsPoints() && !attack) {
            throw new BadInputException("A table or a model takes only some points. Give one as X, after the file.");
        }
        Element question =
                description.question(Point.parse(point == null ? "2" : point).value());
        Element x = description.point(question);
        TermsRequest request = withToyDefaults(termsFlags.request(), privacy);
        Terms terms = request.choose(description, privacy);
        if (terms.prohibits(x)) {
            terms = Renewal.terms(Stock.onePad(terms), List.of(x));
        }
        requireSmall(RowStream.bytes(terms.shape()));
        Entropy entropy = repeatable ? Entropy.of(new Random(1)) : Entropy.system();
        var prover = HonestProver.draw(terms.shape(), input.f(), entropy);
        return new Scenario(terms, keys == Keys.UNIFORM, prover, question, entropy);
    }

    private void refuseClashes(Privacy privacy) {
        if (attack && !privacy.isMasked()) {
            throw new BadInputException(
                    "Example 1 strips off the mask B, and the none level has no mask. Use --privacy paper.");
        }
        if (attack && point != null) {
            throw new BadInputException("Example 1 always asks at x = 0. Leave out X.");
        }
        if (keys == Keys.UNIFORM && privacy.hasBudget()) {
            throw new BadInputException(
                    "The exact level needs seeds. Use --keys uniform with --privacy paper or --privacy none.");
        }
        TermsRequest asked = termsFlags.request();
        if (keys == Keys.UNIFORM
                && (asked.r().isPresent()
                        || asked.soundnessBits().isPresent()
                        || asked.maxInput().isPresent())) {
            throw new BadInputException("Uniform keys have no prohibited set, so of the terms they take only --c.");
        }
    }

    /** Terms so weak that the numbers fit on a screen, and that a liar sometimes wins. */
    private static TermsRequest withToyDefaults(TermsRequest asked, Privacy privacy) {
        OptionalInt queries =
                privacy.hasBudget() ? OptionalInt.of(asked.queries().orElse(1)) : asked.queries();
        if (asked.soundnessBits().isPresent()) {
            return new TermsRequest(queries, asked.soundnessBits(), asked.r(), asked.c(), asked.maxInput());
        }
        Optional<BigInteger> r = privacy.isMasked() ? Optional.of(asked.r().orElse(BigInteger.TEN)) : asked.r();
        return new TermsRequest(
                queries, OptionalInt.empty(), r, OptionalInt.of(asked.c().orElse(2)), asked.maxInput());
    }

    private static void requireSmall(long bytes) {
        if (bytes > MOST_BYTES) {
            throw new BadInputException("explain holds at most " + (MOST_BYTES >> 20)
                    + " MiB of coefficients and masks, and these take " + Math.ceilDiv(bytes, 1 << 20)
                    + " MiB. Use `infocommit demo` to run them.");
        }
    }
}
