/**
 * Prime fields of up to 512 bits, their vectors and matrices, and the kernels that multiply them.
 * Outside this package an element is {@code Field.bytes()} little-endian bytes, always below q.
 * Nothing here is constant-time.
 */
@NullMarked
package io.infocommit.internal.field;

import org.jspecify.annotations.NullMarked;
