/** The commands under {@code infocommit author}, which do over the network what the initializer's operator does beside its pins. */
@NullMarked
package io.infocommit.internal.cli.author;

import org.jspecify.annotations.NullMarked;
