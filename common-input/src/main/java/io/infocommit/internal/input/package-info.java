/** Turns files, as people save them, into coefficients and points, in a heap that does not grow with the file. A verified
 * value of a misread polynomial looks right, so all that a file holds is used, refused, or named in the summary.
 *
 * <p>Each package uses only those before it: {@code source}, {@code number}, {@code context}, the readers
 * in {@code form} and {@code table}, {@code meaning}, and {@code keyed}. This package joins them. */
@NullMarked
package io.infocommit.internal.input;

import org.jspecify.annotations.NullMarked;
