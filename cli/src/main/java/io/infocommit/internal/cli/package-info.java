/**
 * The shell of the {@code infocommit} command: it parses, dispatches, logs, and turns failures into exit codes.
 * Each top-level command lives in a package of its own, and is loaded only when it is asked for.
 * Results go to standard output; everything else goes to standard error.
 */
@NullMarked
package io.infocommit.internal.cli;

import org.jspecify.annotations.NullMarked;
