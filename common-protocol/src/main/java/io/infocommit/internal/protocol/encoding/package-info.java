/**
 * How files, tables and fitted models stand as polynomials: questions become points, and values become answers.
 * An encoding's numbers belong to the description, which pins and keys hold, so a prover cannot change them.
 * The four algorithms see only field elements, and import nothing from here.
 */
@NullMarked
package io.infocommit.internal.protocol.encoding;

import org.jspecify.annotations.NullMarked;
