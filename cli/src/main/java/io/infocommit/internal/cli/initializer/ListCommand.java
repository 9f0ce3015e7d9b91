package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Role;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;

@Command(name = "list", description = "Shows the pins.")
@SuppressWarnings("NullAway.Init")
final class ListCommand extends PinsCommand {
    @Override
    public Integer call() {
        List<Pins.Entry> entries = entries();
        for (Pins.Entry entry : entries) {
            report.result(
                    String.join(
                            "\t",
                            entry.name().polynomial(),
                            entry.name().prover(),
                            entry.pin().id(),
                            entry.pin().kind(),
                            entry.description().toString()),
                    about(entry));
        }
        if (entries.isEmpty()) {
            report.say(
                    "There are no pins. A first commitment makes one, and so does `infocommit initializer pin NAME FILE`.");
        }
        return 0;
    }

    private List<Pins.Entry> entries() {
        if (store.isEmpty(Role.INITIALIZER)) {
            return List.of();
        }
        try (var pins = new Pins(store.engine(Role.INITIALIZER))) {
            return pins.list();
        }
    }

    static Map<String, Object> about(Pins.Entry entry) {
        var object = Report.about(entry.name().polynomial(), entry.description());
        object.putAll(Json.object(
                "prover",
                entry.name().prover(),
                "pin",
                entry.pin().id(),
                "vouched",
                entry.pin().vouched()));
        return object;
    }
}
