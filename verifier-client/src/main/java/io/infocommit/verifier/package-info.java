/**
 * The Java client of Info-Commit: verified values of a polynomial that a prover holds.
 * Start with {@link io.infocommit.verifier.Verifier#builder}.
 * This package and the {@code infocommit.v1} protocol files are the public API.
 */
@NullMarked
package io.infocommit.verifier;

import org.jspecify.annotations.NullMarked;
