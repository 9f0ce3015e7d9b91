/**
 * Measurements: the service and its parts beside their peers, from {@code Comparison}.
 * Each benchmark's JVM has the modules and the cores that the party it stands for would have.
 * Nothing here is part of the distribution.
 */
@NullMarked
package io.infocommit.benchmarks;

import org.jspecify.annotations.NullMarked;
