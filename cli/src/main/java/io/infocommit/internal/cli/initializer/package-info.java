/**
 * The commands under {@code infocommit initializer}.
 * All but {@code serve} work on the stored pins directly, so they work whether or not a server runs.
 * None of them prints a fingerprint.
 */
@NullMarked
package io.infocommit.internal.cli.initializer;

import org.jspecify.annotations.NullMarked;
