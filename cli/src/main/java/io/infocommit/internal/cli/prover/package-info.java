/**
 * The commands under {@code infocommit prover}.
 * All but {@code serve} work on the stored state directly, so they work whether or not a server runs.
 * None of them can make a prover lie.
 */
@NullMarked
package io.infocommit.internal.cli.prover;

import org.jspecify.annotations.NullMarked;
