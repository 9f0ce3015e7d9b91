package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.remedy.Remedy;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The file that a secret or a share is written to, for its owner alone. */
public final class SecretOutput {
    @Option(names = "--out", required = true, paramLabel = "FILE", description = "It gets the mode 0600.")
    private Path out;

    @Option(names = "--force", description = "Replace a file that exists.")
    private boolean force;

    public Path path() {
        return out;
    }

    /** Refuses before any work is done. */
    public void check() {
        if (out.toString().equals("-")
                || (Files.exists(out, LinkOption.NOFOLLOW_LINKS)
                        && !Files.isRegularFile(out, LinkOption.NOFOLLOW_LINKS))) {
            throw new BadInputException(
                    "This is written only to a plain file, and " + this + " is none. Give another --out.");
        }
        if (!force && Files.exists(out)) {
            throw new BadInputException(this + " exists. Nothing was written.", Remedy.OVERWRITE.with());
        }
        if (!Files.isDirectory(PrivateFiles.parentOf(out))) {
            throw new BadInputException("The folder of " + this + " does not exist. Check the path.");
        }
    }

    public void write(byte[] content) throws IOException {
        if (force) {
            PrivateFiles.replace(out, content);
        } else {
            PrivateFiles.create(out, file -> file.write(MemorySegment.ofArray(content)));
        }
    }

    @Override
    public String toString() {
        return Printable.of(out.toString());
    }
}
