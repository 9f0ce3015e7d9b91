/**
 * Shamir's sharing of a secret's bytes: how a dealer makes A, how a share is written down, and how shares are combined.
 * A holder gets its share as verified answers to the questions of {@code DealingEncoding}. This is ours, not the paper's.
 */
@NullMarked
package io.infocommit.internal.protocol.sharing;

import org.jspecify.annotations.NullMarked;
