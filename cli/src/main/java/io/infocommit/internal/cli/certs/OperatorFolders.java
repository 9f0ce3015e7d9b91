package io.infocommit.internal.cli.certs;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeMap;

/** The folders under {@code root} of one operator who runs every party: the CA's, and one named after each party. */
record OperatorFolders(Path root, Report report) {
    Path of(Party party) {
        if (party.name().equalsIgnoreCase(Authority.FOLDER)) {
            throw new BadInputException("'" + party.name() + "' is the CA's folder. Give the party another name.");
        }
        return root.resolve(party.name());
    }

    /** Makes the CA, unless there is one. */
    Authority authority() throws IOException {
        Path folder = root.resolve(Authority.FOLDER);
        String verb = Authority.existsIn(folder) ? "kept" : "made";
        var authority = Authority.openOrCreate(folder);
        var until = IssuedCertificate.day(Authority.expiry(authority.certificate()));
        report.result(
                Printable.of(verb + " " + folder + ": the CA, until " + until
                        + ". Whoever has its key.pem can pose as any party."),
                Json.of("action", verb).with("path", folder).with("role", "ca").with("until", until));
        return authority;
    }

    /** Gives a certificate to each party that has none, and overwrites nothing. */
    void complete(List<Party> parties, Validity validity) throws IOException {
        refuseSharedFolders(parties);
        var missing = new ArrayList<Party>();
        var kept = new LinkedHashMap<Party, IssuedCertificate>();
        for (var party : parties) {
            IssuedCertificate.find(party, of(party))
                    .ifPresentOrElse(issued -> kept.put(party, issued), () -> missing.add(party));
        }
        if (!missing.isEmpty()) {
            var authority = authorityOf(kept.values());
            for (var party : missing) {
                show("made", IssuedCertificate.of(authority.issue(party, of(party), validity)));
            }
        }
        kept.forEach((wanted, issued) -> {
            show("kept", issued);
            warnIfUnfit(wanted, issued, parties);
        });
    }

    private static void refuseSharedFolders(List<Party> parties) {
        // Some file systems ignore case.
        var byFolder = new TreeMap<String, Party>(String.CASE_INSENSITIVE_ORDER);
        for (var party : parties) {
            var other = byFolder.put(party.name(), party);
            if (other != null) {
                throw new BadInputException(
                        "The " + other + " and the " + party + " would share a folder. Rename one.");
            }
        }
    }

    /** A new party is of use only if the CA that signed the others signs it too. */
    private Authority authorityOf(Collection<IssuedCertificate> kept) throws IOException {
        Path folder = root.resolve(Authority.FOLDER);
        boolean exists = Authority.existsIn(folder);
        for (var issued : kept) {
            if (!exists || !Authority.open(folder).certificate().getSubject().equals(issued.issuer())) {
                throw new BadInputException("The CA that signed " + of(issued.party()) + " is not in " + folder
                        + ". Put it back, or start afresh with another --out.");
            }
        }
        return exists ? Authority.open(folder) : authority();
    }

    private void show(String verb, IssuedCertificate issued) {
        Path folder = of(issued.party());
        report.result(Printable.of(verb + " " + folder + ": " + issued), issued.object(verb, folder));
    }

    private void warnIfUnfit(Party wanted, IssuedCertificate issued, List<Party> all) {
        Path folder = of(wanted);
        List<String> ofOthers = all.stream()
                .flatMap(party -> party.hosts().stream())
                .filter(host ->
                        issued.party().hosts().contains(host) && !wanted.hosts().contains(host))
                .distinct()
                .toList();
        String fault;
        if (!Files.exists(folder.resolve(Pem.KEY))) {
            fault = "has no key.pem beside it";
        } else if (issued.until().isBefore(Instant.now())) {
            fault = "has expired";
        } else if (wanted.role().isServer() && !issued.party().hosts().containsAll(wanted.hosts())) {
            fault = "does not cover every --host";
        } else if (wanted.role().isServer() && !ofOthers.isEmpty()) {
            fault = "also covers another party's " + String.join(", ", ofOthers);
        } else {
            return;
        }
        report.say(folder.resolve(Pem.CERTIFICATE) + " " + fault + ". To replace it, delete it and run this again.");
    }
}
