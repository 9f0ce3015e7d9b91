package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Manual;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Types all the console blocks of a page, and of any that goes on from it, into one shell, in an empty folder. Only the servers' ports differ from the page. */
@Slow
class AsPrintedIT {

    private static final String END = "@@end ";

    /** Those of three initializers. */
    private static final Pattern FURTHER_PORTS = Pattern.compile("\\b772[123]\\b");

    /** {@code serve} starts a server in the background, and waits as a reader would. */
    private static final String PREAMBLE = """
            cd session
            trap 'kill $(jobs -p) 2>/dev/null; wait' EXIT
            serve() {
              local address=INFOCOMMIT_${2^^} log=server$((++servers))
              INFOCOMMIT_LISTEN=${!address} "$@" >$log.out 2>$log.err &
              until grep -s listening $log.out; do
                kill -0 $! || { cat $log.err >&2; exit 1; }
                sleep 0.1
              done
            }
            """;

    private record Step(String command, List<String> shown) {
        /** It marks the end of both streams, and leaves the exit code for the next step. */
        String script() {
            return (command.endsWith(" &") ? "serve " + command.substring(0, command.length() - 2) : command)
                    + "\ncode=$?; echo \"" + END + "$code\"; echo \"" + END + "\" >&2; (exit $code)\n";
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "README.md",
                "docs/tutorial.md",
                "docs/jobs.md",
                "docs/storage.md",
                "docs/versions.md",
                "docs/initializers.md docs/shares.md"
            })
    void theCommandsPrintWhatThePageShows(String page, @TempDir Path folder) throws IOException {

        var free = new HashMap<String, Integer>();
        List<Step> steps = steps(
                page,
                line -> FURTHER_PORTS
                        .matcher(line)
                        .replaceAll(port -> "" + free.computeIfAbsent(port.group(), _ -> Site.freePort())));
        try (var site = new Site(folder)) {
            Path session = Files.createDirectory(folder.resolve("session"));
            Files.createSymbolicLink(session.resolve("examples"), Checkout.ROOT.resolve("examples"));

            String script = PREAMBLE + steps.stream().map(Step::script).collect(Collectors.joining());
            var shell = site.start(site.shell(script));
            // A page takes longer than one command may.
            for (int i = 1; i <= steps.size(); i++) {
                int done = i;
                Wait.until(
                        steps.get(i - 1).command() + " has ended",
                        () -> exitCodes(shell.out()).size() >= done
                                || !shell.process().isAlive());
            }
            Result result = shell.finish().ok();

            String[] outs = result.out()
                    .replace(site.proverAddress(), "127.0.0.1:7702")
                    .replace(site.initializerAddress(), "127.0.0.1:7701")
                    .split(END + "\\d+\n", -1);
            String[] errs = result.err().split(END + "\n", -1);
            List<String> codes = exitCodes(result.out());
            assertThat(codes).hasSameSizeAs(steps).isNotEmpty();
            for (int i = 0; i < steps.size(); i++) {
                check(steps.get(i), outs[i], errs[i], !codes.get(i).equals(END + 0));
            }
        }
    }

    private static List<String> exitCodes(String out) {
        return out.lines().filter(line -> line.startsWith(END)).toList();
    }

    /** The page shows all of standard output, and some of standard error. */
    private static void check(Step step, String out, String err, boolean failed) {
        List<String> onOut = step.shown().stream()
                .filter(shown -> err.lines().noneMatch(line -> line.matches(pattern(shown))))
                .toList();
        assertThat(out)
                .as("%s%n%s", step.command(), err)
                .matches(onOut.stream().map(shown -> pattern(shown) + "\n").collect(Collectors.joining()));
        assertThat(failed)
                .as("%s%n%s", step.command(), err)
                .isEqualTo(step.shown().stream().anyMatch(line -> line.startsWith("infocommit: ")));
    }

    /** Three dots stand for any text. */
    private static String pattern(String shown) {
        return Arrays.stream(shown.split(" ?\\.\\.\\.", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
    }

    private static List<Step> steps(String page, UnaryOperator<String> onFreePorts) {
        var steps = new ArrayList<Step>();
        Stream.of(page.split(" "))
                .flatMap(one -> Manual.blocks(one, "console").stream())
                .flatMap(String::lines)
                .map(onFreePorts)
                .forEach(line -> {
                    if (line.startsWith("$ ")) {
                        steps.add(new Step(line.substring(2), new ArrayList<>()));
                    } else {
                        steps.getLast().shown().add(line);
                    }
                });
        return steps;
    }
}
