package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.session.Session;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Asks for what a user typed or listed, in batches, and prints each result once it is verified. */
abstract class BatchPrinter<T> {
    /** The most that wait in memory, or fewer where they would have more than 2¹⁷ features. */
    private static final int BATCH = 1 << 14;

    final Session session;
    final Report report;
    private final Deque<T> waiting = new ArrayDeque<>();
    private final RenewalBar bar = new RenewalBar();
    private final String member;
    private final String noun;

    /** {@code member} and {@code noun} are what an item is called, in JSON and in an error. */
    BatchPrinter(Client client, String name, Report report, String member, String noun) {

        this.report = report;
        this.member = member;
        this.noun = noun;
        session = client.session(name, bar);
    }

    /** Asks for at least the first of {@code items}, and calls {@link #print} for each in order. */
    abstract void ask(Collection<T> items);

    abstract String typed(T item);

    /** A line of a stream, unless it is one to pass over. */
    abstract Optional<T> parse(String line);

    /** Prints the result of the first item that waits, and returns that item. */
    final T print(Function<T, String> text, Function<T, Json> object) {
        bar.close();
        var version = Optional.of(session.key().version()).filter(known -> known > 0);
        report.result(
                text.apply(waiting.element()),
                object.apply(waiting.element())
                        .with("version", version)
                        .with("pin", session.key().pin().map(Pin::id)));
        return waiting.remove();
    }

    /** Runs a check of the user's input against the key, and against a later version's where the key follows. */
    final void checking(Consumer<Description> check) {
        try (bar) {
            var _ = session.parse(description -> {
                check.accept(description);
                return description;
            });
        }
    }

    final Description description() {
        return session.key().description();
    }

    final void add(T item) {
        makeRoom(false);
        waiting.add(item);
    }

    private void makeRoom(boolean replyToFailures) {
        if (waiting.size()
                >= Math.min(BATCH, 8 * BATCH / description().encoding().questionLength())) {
            flush(replyToFailures);
        }
    }

    final void flush(boolean replyToFailures) {
        while (!waiting.isEmpty()) {
            try (bar) {
                ask(Collections.unmodifiableCollection(waiting));
            } catch (Failure | BadInputException e) {
                fail(typed(waiting.remove()), Failure.of(e), replyToFailures);
            }
        }
    }

    /** Lines that have already arrived go in one batch. Under {@code --json}, every line gets one reply. */
    final void askAsLinesArrive(Lines lines) {
        for (List<Lines.Line> arrived = lines.next(); !arrived.isEmpty(); arrived = lines.next()) {
            for (Lines.Line line : arrived) {
                makeRoom(report.isJson());
                try {
                    if (!line.decoded()) {
                        throw new BadInputException(
                                "This line did not decode. Send UTF-8, or for row keys give their --charset.");
                    }
                    parse(line.text()).ifPresent(waiting::add);
                } catch (BadInputException e) {
                    flush(report.isJson());
                    fail(Printable.of(line.text().strip(), 2000), Failure.of(e), report.isJson());
                }
            }
            flush(report.isJson());
        }
    }

    /** A stream of replies goes on after an item that is bad or refused. Anything else ends the command. */
    private void fail(String typed, Failure failure, boolean reply) {
        if (reply) {
            report.result(
                    "",
                    Json.of(member, typed)
                            .with("error", Report.explain(failure))
                            .with("code", failure.exitCode())
                            .with("reason", failure.reason()));
        }
        if (!reply || (failure.exitCode() != 2 && failure.exitCode() != 4)) {
            throw failure.at("At the " + noun + " " + Printable.of(typed, 160));
        }
        failed();
    }

    /** Called for each failure that a stream has gone on after. */
    void failed() {}

    /** A bar for each long renewal, which is gone before the next result is printed. */
    private static final class RenewalBar implements ProgressListener, AutoCloseable {
        private @Nullable Progress progress;

        @Override
        public void update(long done, long total) {
            if (progress == null) {
                progress = Progress.of("Renewing");
            }
            progress.update(done, total);
        }

        @Override
        public void close() {
            if (progress != null) {
                progress.close();
                progress = null;
            }
        }
    }
}
