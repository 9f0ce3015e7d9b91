/**
 * The {@code explain} command: the paper's steps with their numbers, in one process.
 * Every number comes from the code that the servers run.
 * It prints f, the masks and the seeds, which a real run keeps secret.
 */
@NullMarked
package io.infocommit.internal.cli.explain;

import org.jspecify.annotations.NullMarked;
