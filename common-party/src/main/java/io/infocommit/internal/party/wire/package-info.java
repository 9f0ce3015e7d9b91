/**
 * The network: identities, mutual TLS, calls that cannot hang, and the messages' codecs.
 * Whatever a peer sends is parsed here once, into values that are valid because they exist.
 * There is no plaintext mode.
 */
@NullMarked
package io.infocommit.internal.party.wire;

import org.jspecify.annotations.NullMarked;
