package io.infocommit.internal.prover;

import java.util.List;

/** The prover's tables, as migrations that run on both databases. Times are milliseconds since 1970. */
final class Schema {
    /**
     * The indexes named {@code *_copy} serve no query. SQLite has no checksums, but its integrity check compares each
     * index with its table, so a second copy of a value reveals a flipped bit in it.
     */
    static final List<String> MIGRATIONS = List.of("""
            CREATE TABLE files (
                id TEXT PRIMARY KEY,
                kind TEXT NOT NULL,
                state TEXT NOT NULL,
                touched_at BIGINT NOT NULL);
            CREATE INDEX files_by_state ON files (state, kind);
            CREATE TABLE polynomials (
                name TEXT PRIMARY KEY,
                id TEXT NOT NULL UNIQUE,
                description BYTEA NOT NULL,
                privacy TEXT NOT NULL,
                max_leak BIGINT,
                restricted BIGINT NOT NULL);
            CREATE INDEX polynomials_copy ON polynomials (name, description, privacy, max_leak, restricted);
            CREATE TABLE access (
                polynomial_id TEXT NOT NULL REFERENCES polynomials (id) ON DELETE CASCADE,
                verifier TEXT NOT NULL,
                rule TEXT NOT NULL,
                PRIMARY KEY (polynomial_id, verifier));
            CREATE INDEX access_copy ON access (verifier, rule);
            CREATE TABLE listed_questions (
                polynomial_id TEXT NOT NULL REFERENCES polynomials (id) ON DELETE CASCADE,
                verifier TEXT NOT NULL,
                question TEXT NOT NULL,
                PRIMARY KEY (polynomial_id, verifier, question));
            CREATE TABLE accounts (
                polynomial TEXT NOT NULL,
                verifier TEXT NOT NULL,
                learned BIGINT NOT NULL,
                PRIMARY KEY (polynomial, verifier));
            CREATE INDEX accounts_copy ON accounts (verifier, learned);
            CREATE TABLE commitments (
                id TEXT PRIMARY KEY,
                polynomial_id TEXT NOT NULL,
                verifier TEXT NOT NULL,
                terms BYTEA NOT NULL,
                mask_bytes BIGINT NOT NULL,
                points BIGINT NOT NULL,
                used_at BIGINT NOT NULL);
            CREATE INDEX commitments_by_owner ON commitments (polynomial_id, verifier);
            CREATE INDEX commitments_copy ON commitments (id, terms, points);
            CREATE TABLE points (
                commitment_id TEXT NOT NULL REFERENCES commitments (id) ON DELETE CASCADE,
                x TEXT NOT NULL,
                PRIMARY KEY (commitment_id, x));
            """);

    private Schema() {}
}
