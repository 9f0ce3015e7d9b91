/** {@code split}, with which an author shares a polynomial among three initializers. */
@NullMarked
package io.infocommit.internal.cli.split;

import org.jspecify.annotations.NullMarked;
