/**
 * The Info-Commit scheme in one process: {@link io.infocommit.scheme.Polynomial#commit()} is Commit,
 * {@link io.infocommit.scheme.Prover#eval} is Eval, and {@link io.infocommit.scheme.Key#verify} is Verify and Recovery.
 * Start with {@link io.infocommit.scheme.Parameters#builder}.
 *
 * <p>A coefficient or a point is a whole number above −q and below q, where −n stands for q − n. A value is from 0 to q − 1.
 * Any thread may use any object but a builder.
 */
@NullMarked
package io.infocommit.scheme;

import org.jspecify.annotations.NullMarked;
