package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.input.KeyFile;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.RowKeys;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.lookup.Lookups;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the verified row of each key, or the key alone where it is absent. */
public final class LookupPrinter extends BatchPrinter<String> {
    /** All went well, and a key was absent. */
    public static final int ABSENT = 6;

    private boolean absent;
    private boolean failed;
    private boolean warned;

    public LookupPrinter(Client client, String name, Report report) {
        super(client, name, report, "key", "row key");
        Lookups.run(session, List.of(), (_, _) -> {});
    }

    /** Looks up the typed keys, then those of {@code keysFile}, and returns the exit code. */
    public int lookUpAll(List<String> typed, Optional<String> keysFile, Optional<Charset> charset) {
        for (String one : typed) {
            if (one.isEmpty()) {
                throw new BadInputException("A row key is empty, and no row's is. Leave it out.");
            }
            if (Lookups.check(session, KeyFile.check("The row key ", one)).contains("\ufffd")) {
                throw new BadInputException("The row key " + Printable.quoted(one)
                        + " may not have decoded. Use a UTF-8 locale, or give it in --keys FILE.");
            }
        }
        try (var file = keysFile.filter(path -> !path.equals("-"))
                .map(path -> new KeyFile(path, charset))
                .orElse(null)) {
            if (file != null) {
                file.forEach(key -> Lookups.check(session, key));
            }
            typed.forEach(this::add);
            if (file != null) {
                file.forEach(this::add);
            }
        }
        flush(false);
        if (keysFile.equals(Optional.of("-"))) {
            askAsLinesArrive(Lines.ofStandardInput(charset));
        }
        // A stream that has replied with an error ends with 0, as a stream of points does. 6 would say that all went
        // well.
        return absent && !failed ? ABSENT : 0;
    }

    @Override
    Optional<String> parse(String line) {
        if (line.isEmpty() && report.isJson()) {
            throw new BadInputException("This line is empty. Write one row key on each.");
        }
        return line.isEmpty() ? Optional.empty() : Optional.of(Lookups.check(session, KeyFile.check("", line)));
    }

    @Override
    String typed(String item) {
        return item;
    }

    @Override
    void failed() {
        failed = true;
    }

    @Override
    void ask(Collection<String> keys) {
        Lookups.run(session, List.copyOf(keys), (key, row) -> {
            absent |= row.isEmpty();
            Stream<String> cells = row.stream().flatMap(found -> found.values().stream());
            print(
                    one -> Stream.concat(Stream.of(one), cells)
                            .map(Printable::of)
                            .collect(Collectors.joining("\t")),
                    one -> Json.of("key", one).with("row", row));
            warnOfSpaces(key, row.isEmpty());
        });
    }

    /** Layout 1 matches keys exactly, so an absence that unseen characters cause would pass for that of the plain key. */
    private void warnOfSpaces(String key, boolean isAbsent) {
        if (!warned
                && isAbsent
                && description().layout().equals(Optional.of(Layout.POINTS))
                && !key.equals(RowKeys.normalised(key))) {
            warned = true;
            report.say("Warning: the absent row key " + Printable.quoted(key)
                    + " has spaces around it or is not in NFC, and this table, in layout 1, matches keys exactly.");
        }
    }
}
