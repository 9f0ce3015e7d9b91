package io.infocommit.internal.server;

import io.infocommit.internal.party.Address;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.remedy.Wording;
import java.time.Duration;
import java.util.Optional;

/**
 * How a server meets the network.
 *
 * @param wording for the log, and for callers that do not know a remedy
 * @param metrics where to serve plain HTTP for monitoring, if anywhere
 * @param stall how long a stream may make no progress
 * @param mostCalls the calls that may run or wait at once, of which one caller may have half
 */
public record ServerOptions(
        Credentials credentials,
        Wording wording,
        Address listen,
        Optional<Address> metrics,
        Duration stall,
        int mostCalls) {
    public ServerOptions(Credentials credentials, Wording wording, Address listen, Optional<Address> metrics) {
        this(credentials, wording, listen, metrics, WireLimits.STALL, 2048);
    }
}
