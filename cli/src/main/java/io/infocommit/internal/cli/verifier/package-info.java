/**
 * The commands under {@code infocommit verifier}.
 * No value is printed before it is verified.
 * The work is the verifier module's; these classes read flags and print.
 */
@NullMarked
package io.infocommit.internal.cli.verifier;

import org.jspecify.annotations.NullMarked;
