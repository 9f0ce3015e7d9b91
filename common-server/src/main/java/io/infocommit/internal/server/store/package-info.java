/**
 * A server's database: SQLite for one machine, or PostgreSQL for replicas, behind the same SQL.
 * A write has reached the disk when its transaction returns.
 * Every value is bound as a parameter, and none is joined into a statement.
 */
@NullMarked
package io.infocommit.internal.server.store;

import org.jspecify.annotations.NullMarked;
