package io.infocommit.internal.cli.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.uploads.Quotas;
import io.infocommit.internal.prover.uploads.Uploads;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "quota",
        description = "Lets a verifier upload, up to a size. Without a size, it shows quotas and uploads.")
final class QuotaCommand extends StateFlags implements Runnable {
    private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,19}(?:\\.\\d{1,9})?) ?(?:([KMGTP])(i?)B|B)?");

    @Parameters(index = "0", arity = "0..1", paramLabel = "VERIFIER", description = "The name in its certificate.")
    private @Nullable String verifier;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "SIZE",
            description = "Bytes of this disk, such as 10GiB or 500MB. 0 refuses new uploads.")
    private @Nullable String size;

    @Override
    public void run() {
        if (verifier != null) {
            Names.check("verifier", verifier);
        }
        if (verifier != null && size != null) {
            set(verifier, bytes(size));
        } else if (store.isEmpty(Role.PROVER) || !show()) {
            report.say((verifier == null ? "No verifier has a" : "Verifier '" + verifier + "' has no")
                    + " quota. Give one with `infocommit prover quota VERIFIER SIZE`.");
        }
    }

    static long bytes(String typed) {
        Matcher size = SIZE.matcher(typed);
        if (size.matches()) {
            int power = size.group(2) == null
                    ? 0
                    : 1 + "KMGTP".indexOf(size.group(2).toUpperCase(Locale.ROOT));
            var unit = BigDecimal.valueOf(power > 0 && size.group(3).isEmpty() ? 1000 : 1024)
                    .pow(power);
            BigInteger bytes = new BigDecimal(size.group(1)).multiply(unit).toBigInteger();
            if (bytes.bitLength() < Long.SIZE) {
                return bytes.longValue();
            }
        }
        throw new BadInputException(Printable.quoted(typed)
                + " is not a size below 2^63. Give bytes, or a number with kB, MB, GB, TB, KiB, MiB, GiB or TiB.");
    }

    private void set(String owner, long bytes) {
        try (var state = open(store.engine(Role.PROVER))) {
            state.quotas().set(owner, bytes);
            Quotas.Quota quota = quotas(state).getFirst();
            changed(
                    state,
                    "Verifier '" + owner + "' may upload " + Report.count(bytes, "byte") + ", and has used "
                            + Report.count(quota.used(), "byte") + ".",
                    about(quota));
        }
    }

    private boolean show() {
        try (var state = openToRead()) {
            Map<String, List<Uploads.Summary>> uploads =
                    state.uploads().list().stream().collect(Collectors.groupingBy(Uploads.Summary::owner));
            List<Quotas.Quota> quotas = quotas(state);
            for (Quotas.Quota quota : quotas) {
                List<Uploads.Summary> own = uploads.getOrDefault(quota.owner(), List.of());
                var text = new StringBuilder(quota.owner() + "\tused " + quota.used() + "\tof " + quota.bytes());
                own.forEach(one -> text.append(
                        "\n  " + one.name() + "\t" + (one.folder() ? "folder" : "file") + "\t" + one.bytes()));
                var listed = own.stream().map(QuotaCommand::about).toList();
                report.result(text.toString(), about(quota).with("uploads", listed));
            }
            return !quotas.isEmpty();
        }
    }

    private List<Quotas.Quota> quotas(ProverState state) {
        return state.quotas().list().stream()
                .filter(quota -> verifier == null || quota.owner().equals(verifier))
                .toList();
    }

    private static Json about(Uploads.Summary upload) {
        return Json.of("name", upload.name())
                .with("folder", upload.folder())
                .with("segments", upload.segments())
                .with("bytes", upload.bytes());
    }

    private static Json about(Quotas.Quota quota) {
        return Json.of("verifier", quota.owner()).with("quota", quota.bytes()).with("used", quota.used());
    }
}
