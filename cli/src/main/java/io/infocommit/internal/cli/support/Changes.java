package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.Printable;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import java.util.ArrayList;
import java.util.List;

/** What differs between the descriptions of two versions, as lines for people. */
public final class Changes {
    private final List<String> lines = new ArrayList<>();

    private Changes() {}

    public static List<String> between(Description before, Description after) {
        var changes = new Changes();
        if (before.encoding() instanceof Encoding.Keyed old && after.encoding() instanceof Encoding.Keyed next) {
            changes.names("columns", old.columns(), next.columns());
        }
        if (before.encoding() instanceof Encoding.Tabular old && after.encoding() instanceof Encoding.Tabular next) {
            changes.value("number of rows", old.rows(), next.rows());
            changes.value("layout", old.layout().number(), next.layout().number());
        } else if (before.encoding() instanceof Encoding.Multivariate old
                && after.encoding() instanceof Encoding.Multivariate next) {
            changes.names("features", old.names(), next.names());
            changes.names("levels", indicators(old), indicators(next));
            changes.value("degree", old.degree(), next.degree());
            for (String name : otherRanges(old, next)) {
                changes.value(
                        "range of " + Printable.quoted(name),
                        Successor.range(old.ends(name)),
                        Successor.range(next.ends(name)));
            }
        } else {
            changes.value("number of coefficients", before.d(), after.d());
        }
        if (before.encoding() instanceof ModelEncoding old && after.encoding() instanceof ModelEncoding next) {
            changes.value("range", Successor.range(old.ends()), Successor.range(next.ends()));
        }
        if (before.encoding() instanceof Encoding.FixedPoint old
                && after.encoding() instanceof Encoding.FixedPoint next) {
            changes.value("link", old.link(), next.link());
        }
        return changes.lines;
    }

    private static List<String> indicators(Encoding.Multivariate model) {
        return model.categories().stream()
                .flatMap(category -> category.indicators().stream())
                .toList();
    }

    /** The features that both have, with different ranges. */
    static List<String> otherRanges(Encoding.Multivariate before, Encoding.Multivariate after) {
        return before.names().stream()
                .filter(after.names()::contains)
                .filter(name -> !before.ends(name).equals(after.ends(name)))
                .toList();
    }

    private void value(String what, Object before, Object after) {
        if (!before.equals(after)) {
            lines.add("The " + what + " changes from " + before + " to " + after + ".");
        }
    }

    private void names(String what, List<String> before, List<String> after) {
        List<String> added =
                after.stream().filter(name -> !before.contains(name)).toList();
        List<String> dropped =
                before.stream().filter(name -> !after.contains(name)).toList();
        if (!added.isEmpty()) {
            lines.add("New " + what + ": " + Findings.listed(added) + ".");
        }
        if (!dropped.isEmpty()) {
            lines.add("Dropped " + what + ": " + Findings.listed(dropped) + ".");
        }
        if (added.isEmpty() && dropped.isEmpty()) {
            value("order of the " + what, Findings.listed(before), Findings.listed(after));
        }
    }
}
