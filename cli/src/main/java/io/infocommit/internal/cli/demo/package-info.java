/**
 * {@code infocommit demo}: the three parties as real processes, in a temporary folder.
 * This process is the verifier. The prover and the initializer are its children.
 * The liar at the end is a proxy in this package: a served prover has no switch for lying.
 */
@NullMarked
package io.infocommit.internal.cli.demo;

import org.jspecify.annotations.NullMarked;
