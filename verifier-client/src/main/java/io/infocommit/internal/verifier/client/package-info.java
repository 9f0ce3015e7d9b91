/** The one client. The public API and the command line only convert its arguments and results. */
@NullMarked
package io.infocommit.internal.verifier.client;

import org.jspecify.annotations.NullMarked;
