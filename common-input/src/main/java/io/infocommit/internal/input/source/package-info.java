/** Bytes and characters: the user's file, and working files. Nothing here knows what a number is. */
@NullMarked
package io.infocommit.internal.input.source;

import org.jspecify.annotations.NullMarked;
