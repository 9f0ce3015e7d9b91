package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.folders.Listing;
import io.infocommit.internal.folders.segment.Attributes;
import io.infocommit.internal.folders.segment.Entry;
import io.infocommit.internal.verifier.storage.Storage;
import java.time.temporal.ChronoUnit;
import picocli.CommandLine.Command;

@Command(
        name = "ls",
        description = "Lists a stored folder, verified: the mode, size, time and path of all that it holds.")
final class LsCommand extends FolderFlags implements Runnable {
    @Override
    public void run() {
        try (var client = open()) {
            Storage storage = client.storage();
            Listing listing = folder(storage, false)
                    .orElseThrow(() -> notAFolder(storage))
                    .list(pathOrTop());
            listing.entries().filter(entry -> !entry.path().isEmpty()).forEach(this::show);
            failIfIndexLost(listing);
        }
    }

    private void show(Entry entry) {
        Attributes it = entry.attributes();
        String type = it.isFolder() ? "folder" : it.isLink() ? "link" : "file";
        String mode = Integer.toOctalString(it.permissions());
        report.result(
                String.join(
                        "\t",
                        type,
                        mode,
                        String.valueOf(it.size()),
                        it.modified().truncatedTo(ChronoUnit.SECONDS).toString(),
                        Printable.of(entry.path())),
                Json.of("path", entry.path())
                        .with("type", type)
                        .with("mode", mode)
                        .with("size", it.size())
                        .with("modified", it.modified()));
    }
}
