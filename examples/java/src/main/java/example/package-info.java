/**
 * A program that uses the client library.
 * It depends on {@code verifier-client} alone.
 * The integration tests run it against real servers.
 */
@NullMarked
package example;

import org.jspecify.annotations.NullMarked;
