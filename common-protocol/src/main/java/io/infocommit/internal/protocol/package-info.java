/**
 * The scheme of <i>Info-Commit: Information-Theoretic Polynomial Commitment</i> by Sahraei, Avestimehr and Ali.
 * Its Algorithms 1 to 4 are {@code Commit}, {@code Eval}, {@code Verify} and {@code Recovery}, in the paper's names.
 * Nothing here does I/O, reads a clock or logs.
 */
@NullMarked
package io.infocommit.internal.protocol;

import org.jspecify.annotations.NullMarked;
