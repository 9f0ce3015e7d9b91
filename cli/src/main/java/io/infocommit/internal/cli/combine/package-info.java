/** {@code combine}, which puts the shares of a secret together. */
@NullMarked
package io.infocommit.internal.cli.combine;

import org.jspecify.annotations.NullMarked;
