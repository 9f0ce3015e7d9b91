/**
 * The prover's large files: polynomials and masks, immutable, checksummed and memory-mapped.
 * Each has a row in the database, which is pending while the file is written.
 * Only the file of a removed, cancelled or abandoned row is ever deleted.
 */
@NullMarked
package io.infocommit.internal.prover.files;

import org.jspecify.annotations.NullMarked;
