/** Tells Info-Commit's own secrets by their content. */
@NullMarked
package io.infocommit.internal.folders.secrets;

import org.jspecify.annotations.NullMarked;
