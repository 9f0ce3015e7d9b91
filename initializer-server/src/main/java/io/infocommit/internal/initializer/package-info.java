/**
 * The trusted initializer: it makes verification keys, and keeps the pins.
 * Seeds, masks and coefficients live in memory, for one call.
 * No key leaves before f has matched a durable pin.
 */
@NullMarked
package io.infocommit.internal.initializer;

import org.jspecify.annotations.NullMarked;
