/** The prover's half of a look-up in a keyed table: from a row key's hash to the entries that may be sent. */
@NullMarked
package io.infocommit.internal.prover.lookups;

import org.jspecify.annotations.NullMarked;
