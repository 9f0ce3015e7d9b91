/** What the ledger decides, as pure functions: which points are answered and where, what they cost, and why one is refused. */
@NullMarked
package io.infocommit.internal.prover.decision;

import org.jspecify.annotations.NullMarked;
