/**
 * Turns files, as people save them, into coefficients and points, in a heap that does not grow with the file.
 * A verified value of a misread polynomial looks right, so nothing is guessed: a file that has two readings is refused.
 * Readers know a form's syntax and hand each {@code Numeral} to {@code Entries}, which know what it stands for.
 */
@NullMarked
package io.infocommit.internal.input;

import org.jspecify.annotations.NullMarked;
