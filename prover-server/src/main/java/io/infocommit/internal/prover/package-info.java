/**
 * The prover: its polynomials, who may use them, the ledger, and the service that answers.
 * Privacy rests on {@link io.infocommit.internal.prover.Ledger}: no point is answered before it is durably recorded.
 * No process holds state of its own, so commands and replicas work beside a running server.
 */
@NullMarked
package io.infocommit.internal.prover;

import org.jspecify.annotations.NullMarked;
