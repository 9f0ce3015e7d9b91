package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.party.Failure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The lines of a stream, as they arrive. It waits only while it has no whole line to give. */
final class Lines {
    /** More than any number may have. The rest of a longer line is dropped, and what is kept fails as a number. */
    private static final int LONGEST = 2000;

    private static final int MOST_AT_ONCE = 4096;

    private final BufferedReader in;
    private final StringBuilder line = new StringBuilder();
    private boolean afterReturn;
    private boolean ended;

    Lines(InputStream in) {
        this.in = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
    }

    /** The lines that have arrived, without the space around them: at least one, unless the stream has ended. */
    List<String> next() {
        var lines = new ArrayList<String>();
        try {
            while (!ended && lines.size() < MOST_AT_ONCE && (lines.isEmpty() || in.ready())) {
                int c = in.read();
                ended = c < 0;
                if (c == '\r' || (c == '\n' && !afterReturn) || (ended && !line.isEmpty())) {
                    lines.add(line.toString().strip());
                    line.setLength(0);
                } else if (!ended && c != '\n' && !(c == '\uFEFF' && line.isEmpty()) && line.length() <= LONGEST) {
                    line.append(line.length() < LONGEST ? (char) c : '…');
                }
                afterReturn = c == '\r';
            }
        } catch (IOException e) {
            throw Failure.of(e).at("Standard input");
        }
        return lines;
    }
}
