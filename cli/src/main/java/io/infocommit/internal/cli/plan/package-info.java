/**
 * The {@code plan} command: what terms cost and promise, before anything is stored.
 * It chooses them as {@code verifier commit} does.
 * Only this package uses the chart library, and only for {@code --plot}.
 */
@NullMarked
package io.infocommit.internal.cli.plan;

import org.jspecify.annotations.NullMarked;
