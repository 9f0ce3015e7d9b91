/** What the prover sends from its files, for polynomials and uploads alike: answers, and coefficients. */
@NullMarked
package io.infocommit.internal.prover.replies;

import org.jspecify.annotations.NullMarked;
