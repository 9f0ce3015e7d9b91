package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Reason;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;

/** Copies a stream to a working file that has no name, since an upload must know its length. */
final class Spool {
    private Spool() {}

    /** It closes {@code input}. */
    static FileChannel of(InputStream input, Path data) throws IOException {
        PrivateFiles.createFolder(data);
        FileChannel copy = PrivateFiles.openNameless(data);
        try (input) {
            input.transferTo(Channels.newOutputStream(copy));
            return copy;
        } catch (IOException e) {
            copy.close();
            throw Failure.of(e).at("Cannot copy the input to a working file in " + data);
        }
    }

    /** The output of a command, which must exit with 0. It runs with no shell, and has our standard input and error. */
    static FileChannel ofOutput(List<String> command, Path data) throws IOException {
        String program = Printable.quoted(command.getFirst());
        Process process;
        try {
            process = new ProcessBuilder(command)
                    .inheritIO()
                    .redirectOutput(ProcessBuilder.Redirect.PIPE)
                    .start();
        } catch (IOException _) {
            throw new BadInputException("Cannot run " + program
                    + ". Check that it is a program, and give each of its arguments as a word of its own.");
        }
        try {
            FileChannel copy = of(process.getInputStream(), data);
            int exitCode = process.onExit().join().exitValue();
            if (exitCode != 0) {
                copy.close();
                throw new Failure(
                        Reason.STORAGE_FAILED, program + " exited with " + exitCode + ", so nothing was stored.");
            }
            return copy;
        } finally {
            process.destroy();
        }
    }
}
