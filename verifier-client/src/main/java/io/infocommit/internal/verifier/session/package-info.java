/** The life of a key: a pure policy says what follows each refusal, and one executor makes, stores and releases the keys. */
@NullMarked
package io.infocommit.internal.verifier.session;

import org.jspecify.annotations.NullMarked;
