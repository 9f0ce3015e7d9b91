/**
 * The few types that every module shares: runs of bytes, progress, bad input, and text that is safe to show.
 * They know nothing of fields or parties.
 */
@NullMarked
package io.infocommit.internal.base;

import org.jspecify.annotations.NullMarked;
