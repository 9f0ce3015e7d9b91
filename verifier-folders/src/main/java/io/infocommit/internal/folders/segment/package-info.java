/** The bytes of a folder's segment: a ZIP file, with two copies of an index. */
@NullMarked
package io.infocommit.internal.folders.segment;

import org.jspecify.annotations.NullMarked;
