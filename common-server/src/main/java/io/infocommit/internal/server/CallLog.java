package io.infocommit.internal.server;

import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Wording;
import io.infocommit.internal.server.ArrivalInterceptor.Arrival;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the operator how calls end, in the metrics and the log. */
record CallLog(Metrics metrics, Wording wording) {
    private static final Logger LOG = LoggerFactory.getLogger(CallLog.class);

    /** A call that was turned away before it had a handler. */
    void refused(String method, Object caller, Failure failure) {
        metrics.turnedAway(method);
        report(method, caller, failure);
    }

    void refusedHandshake(Failure failure) {
        report("a handshake", "a stranger", failure);
    }

    private void report(String method, Object caller, Failure failure) {
        metrics.refused(failure.reason());
        String message = Printable.of(failure.explain(wording));
        if (failure.reason() == Reason.INTERNAL) {
            LOG.error("Failed {} for {}: {}", method, caller, message, failure.getCause());
        } else {
            LOG.info("Refused {} for {}: {}: {}", method, caller, failure.reason(), message);
        }
    }

    /** A caller that has cancelled was not refused, whatever that made its handler throw. */
    void ended(Arrival arrival, boolean cancelled, @Nullable Failure failure) {
        var outcome =
                cancelled ? Metrics.Outcome.CANCELLED : failure == null ? Metrics.Outcome.OK : Metrics.Outcome.REFUSED;
        metrics.called(arrival.method(), outcome, System.nanoTime() - arrival.nanos());
        if (failure != null && !cancelled) {
            report(arrival.method(), arrival.caller(), failure);
        }
    }
}
