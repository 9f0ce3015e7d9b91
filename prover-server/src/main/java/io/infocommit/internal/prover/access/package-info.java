/** Who may use a prover and its polynomials, and the record of changes to that. */
@NullMarked
package io.infocommit.internal.prover.access;

import org.jspecify.annotations.NullMarked;
