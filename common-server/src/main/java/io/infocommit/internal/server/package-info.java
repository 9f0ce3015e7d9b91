/**
 * What the prover and the initializer share as servers: listening, draining, health and metrics.
 * A handler runs on a thread of its own, so it may block, and answers through a {@link io.infocommit.internal.server.Call}.
 * State is in the subpackage {@code store}.
 */
@NullMarked
package io.infocommit.internal.server;

import org.jspecify.annotations.NullMarked;
