/**
 * The verifier: it gets keys, asks at points, checks every answer, and renews by itself.
 * It sizes all that it accepts from its own terms, and reads values by the description in its key.
 * The public client and the command line are both thin layers over {@link io.infocommit.internal.verifier.Client}.
 */
@NullMarked
package io.infocommit.internal.verifier;

import org.jspecify.annotations.NullMarked;
