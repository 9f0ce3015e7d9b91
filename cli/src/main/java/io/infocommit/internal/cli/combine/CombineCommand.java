package io.infocommit.internal.cli.combine;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.SecretOutput;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.sharing.Combination;
import io.infocommit.internal.protocol.sharing.ShareText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code combine}. */
@Command(
        name = "combine",
        description = "Puts shares together, and writes the secret. It needs no server and no certificate.")
public final class CombineCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "Each holds one share. One more than the threshold finds a false one.")
    private List<Path> files;

    @Mixin
    private SecretOutput out;

    @Mixin
    private Report report;

    @Override
    public Integer call() throws IOException {
        Combination.checkCount(files.size());
        List<String> names =
                files.stream().map(file -> Printable.of(file.toString())).toList();
        if (!files.stream().allMatch(Files::exists)
                && ShareText.mayBeOne(files.stream()
                        .dropWhile(Files::exists)
                        .map(Path::toString)
                        .collect(Collectors.joining()))) {
            throw new BadInputException(
                    "Give the name of a file that holds each share. A command line is no place for a share itself.");
        }
        var texts = new ArrayList<String>();
        for (Path file : files) {
            texts.add(read(file));
        }
        out.check();

        Combination.Recovered recovered;
        try {
            recovered = Combination.of(texts, names);
        } catch (Combination.FalseSharesException e) {
            throw new Failure(Reason.FALSE_SHARE, e.getMessage() + " Nothing was written.", e);
        }
        out.write(recovered.secret());
        Optional<String> wrong =
                recovered.falseShare().stream().mapToObj(names::get).findFirst();
        report.done(
                "Wrote " + out + ": " + Report.count(recovered.secret().length, "byte") + ".",
                Json.of("path", out.path())
                        .with("length", recovered.secret().length)
                        .with("false_share", wrong));
        if (wrong.isPresent()) {
            throw new Failure(
                    Reason.FALSE_SHARE,
                    wrong.get()
                            + " was changed on purpose, or is of another dealing. The secret was written from the others.");
        }
        return 0;
    }

    /** Only ASCII's letters and digits count in a share, so a byte for a character reads it in any Unicode encoding. */
    private String read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInputException(Printable.of(file.toString()) + " is a folder. Name each share's file.");
        }
        try (InputStream in = Files.newInputStream(file)) {
            if (Files.exists(out.path()) && Files.isSameFile(file, out.path())) {
                throw new BadInputException(out + " is one of the shares. Give another --out.");
            }
            return new String(in.readNBytes(ShareText.MOST_CHARACTERS + 1), StandardCharsets.ISO_8859_1);
        }
    }
}
