package io.infocommit.internal.party.tls;

import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Wording;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * When a party's certificates run out.
 *
 * @param certificate the first end among its own certificate and the intermediates, after which peers refuse it
 * @param ca the first end among those in {@code ca.pem}. Java does not check that of a trust anchor, but OpenSSL does
 */
public record Expiry(Instant certificate, Instant ca) {
    private static final Duration NOTICE = Duration.ofDays(30);

    static Expiry of(List<X509Certificate> chain, List<X509Certificate> roots) {
        return new Expiry(firstEnd(chain), firstEnd(roots));
    }

    private static Instant firstEnd(List<X509Certificate> certificates) {
        return Collections.min(
                certificates.stream().map(one -> one.getNotAfter().toInstant()).toList());
    }

    /** What ends within 30 days, or has ended. The words change once a day. */
    public List<String> warnings(Instant now, Wording wording) {
        Optional<String> own = ending(certificate, now)
                .map(when -> "This party's cert.pem " + when + ".")
                .map(cause -> wording.explain(cause, List.of(Remedy.RENEW_CERTIFICATE.with())));
        Optional<String> root = ending(ca, now)
                .map(when -> "A certificate in ca.pem " + when
                        + ". Replace it with the CA's current one, or make a new CA and new certificates.");
        return Stream.concat(own.stream(), root.stream()).toList();
    }

    private static Optional<String> ending(Instant end, Instant now) {
        Duration left = Duration.between(now, end);
        if (left.isNegative()) {
            return Optional.of("expired at " + end);
        }
        String within = left.toDays() == 0 ? "a day" : (left.toDays() + 1) + " days";
        return Optional.of("expires within " + within + ", at " + end).filter(_ -> left.compareTo(NOTICE) < 0);
    }
}
