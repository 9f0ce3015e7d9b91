/**
 * How a verifier calls the servers, and checks every answer. It sizes all that it accepts from its own terms, and reads values by
 * the description in its key.
 */
@NullMarked
package io.infocommit.internal.verifier;

import org.jspecify.annotations.NullMarked;
