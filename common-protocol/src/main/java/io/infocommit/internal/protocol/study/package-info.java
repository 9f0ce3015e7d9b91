/**
 * What {@code explain}, {@code plan} and the tests of the theorems study: lies, the uniform keys of the paper's §III,
 * and its Example 1. All of it runs in memory, through the real Commit, Eval and Verify.
 * No party uses this package.
 */
@NullMarked
package io.infocommit.internal.protocol.study;

import org.jspecify.annotations.NullMarked;
