package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.SecretOutput;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import io.infocommit.internal.protocol.sharing.ShareText;
import io.infocommit.internal.verifier.session.Holder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "share",
        description = "Gets this holder's share of a secret, verifies it, and writes it. It stores no key.")
final class ShareCommand extends ClientFlags implements Callable<Integer> {
    @Parameters(paramLabel = "NAME", description = "The dealing.")
    private String name;

    @Option(
            names = "--pin",
            paramLabel = "ID",
            description = "Insist on this pin, such as the one that another holder has.")
    private @Nullable String pin;

    @Mixin
    private SecretOutput out;

    @Override
    public Integer call() throws IOException {
        Names.check("polynomial", name);
        out.check();
        String holder = party.credentials(Role.VERIFIER).identity().name();
        Holder.Held held;
        try (var client = open()) {
            held = client.holder().share(name, holder, Optional.ofNullable(pin));
        }
        out.write(ShareText.write(held.share()).getBytes(StandardCharsets.US_ASCII));

        DealingEncoding dealing = held.dealing();
        report.say("Wrote " + out + ": the share of '" + holder
                + "', verified. Check that the other holders see the same three lines.");
        report.result(
                "threshold\t" + dealing.threshold() + "\nholders\t" + String.join(", ", dealing.holders()) + "\npin\t"
                        + held.pin().id(),
                Report.about(name, held.description())
                        .with("holder", holder)
                        .with("pin", held.pin().id())
                        .with("path", out.path()));
        return 0;
    }
}
