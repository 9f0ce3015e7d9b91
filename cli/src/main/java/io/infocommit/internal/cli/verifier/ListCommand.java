package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.verifier.Announcement;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "list", description = "Shows the polynomials that this verifier may use.")
final class ListCommand extends ClientCommand {
    @Override
    public Integer call() {
        try (var client = open(false)) {
            List<Announcement> all = client.list();
            for (Announcement one : all) {
                var object = Report.about(one.name(), one.description());
                object.put("privacy", one.privacy());
                report.result(one.name() + "\t" + one.description() + "\t" + one.privacy(), object);
            }
            if (all.isEmpty()) {
                report.say(
                        "The prover has no polynomial for this verifier. Its operator can run `infocommit prover add` or `allow`.");
            }
        }
        return 0;
    }
}
