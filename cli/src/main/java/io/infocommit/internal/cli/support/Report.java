package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.remedy.Wording;
import java.io.PrintWriter;
import java.util.Locale;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a command's words go: results to standard output, as text or as JSON, and summaries to standard error. */
public final class Report {
    /** The command line's words for each fix. */
    public static final Wording WORDING = new Wording(Report.class);

    /** The cause of a failure, and its fixes as flags and commands. */
    public static String explain(Throwable thrown) {
        return Failure.of(thrown).explain(WORDING);
    }

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--json", description = "Print a JSON object on each line. Field elements are decimal strings.")
    private boolean json;

    private final boolean jsonByDefault =
            !Environment.or(null, "JSON").orElse("off").matches("(?i)0|false|no|off");

    public boolean isJson() {
        return json || jsonByDefault;
    }

    /** A result, in whichever form was asked for. Once output is lost, it stops the command, before more is spent. */
    public void result(String text, Json object) {
        PrintWriter out = spec.commandLine().getOut();
        out.println(isJson() ? object.line() : text);
        checkWritten(out);
    }

    public static void checkWritten(PrintWriter out) {
        if (out.checkError()) {
            throw new Failure(
                    Reason.STORAGE_FAILED, "Standard output could not be written, so results are missing from it.");
        }
    }

    /** What a command that has no result has done: a summary, and under {@code --json} also an object. */
    public void done(String summary, Json object) {
        say(summary);
        if (isJson()) {
            result("", object);
        }
    }

    public void say(String line) {
        spec.commandLine().getErr().println(Printable.of(line));
    }

    /** The members that every object about a polynomial starts with. */
    public static Json about(String name, Description description) {
        var object = Json.of("name", name)
                .with("q", description.field().modulus())
                .with("d", description.d())
                .with("encoding", description.encoding().kind());
        description.encoding().numbers().forEach(number -> object.with(number.getKey(), number.getValue()));
        description
                .split()
                .ifPresent(split -> object.with("split", split.id()).with("split_among", split.initializers()));
        return object;
    }

    /** {@code 1 point}, {@code 2 points}. */
    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** A list's column for the version, which only a polynomial that has been updated has. */
    public static String versionColumn(int version) {
        return version > 1 ? "\tversion " + version : "";
    }
}
