/**
 * What several commands share: their common flags, and progress bars.
 * Nothing here knows which command uses it.
 * Nothing here is loaded until a command needs it.
 */
@NullMarked
package io.infocommit.internal.cli.support;

import org.jspecify.annotations.NullMarked;
