-- Authors, withdrawal and freshness. Times are milliseconds since 1970.

-- A retired version now keeps its description and fingerprint for a while, so that a withdrawal finds each pin of its data.
--   reading       its author's input flags, so that the next file is read in the same way, or '' if they are not known
--   withdrawn_at  NULL unless it is withdrawn, which is for good
--   stale_since   when it stopped being current, or NULL while it is
ALTER TABLE versions ADD COLUMN reading TEXT NOT NULL DEFAULT '';
ALTER TABLE versions ADD COLUMN withdrawn_at BIGINT;
ALTER TABLE versions ADD COLUMN stale_since BIGINT;

-- Release 1.1.0 kept no times, so what it replaced counts from now.
UPDATE versions SET stale_since =
-- SQLite only: unixepoch() * 1000
-- PostgreSQL only: floor(extract(epoch FROM now())) * 1000
WHERE retired = 1 OR EXISTS (
    SELECT 1 FROM versions newest
    WHERE newest.prover = versions.prover AND newest.polynomial = versions.polynomial
    AND newest.version = (
        SELECT MAX(version) FROM versions other WHERE other.prover = versions.prover AND other.polynomial = versions.polynomial)
    AND (newest.description <> versions.description OR newest.fingerprint <> versions.fingerprint));

-- Who has vouched for each pin. One that its first use made has no row.
--   author      NAME@KEY, or '' for the initializer's operator
--   vouched_at  0 if an older release took it
CREATE TABLE vouches (
    pin_id TEXT NOT NULL REFERENCES versions (id) ON DELETE CASCADE,
    author TEXT NOT NULL,
    vouched_at BIGINT NOT NULL,
    PRIMARY KEY (pin_id, author));

INSERT INTO vouches (pin_id, author, vouched_at) SELECT id, '', 0 FROM versions WHERE vouched = 1;

-- A replica of release 1.1.0 would go on making keys for a withdrawn version. Without this column it can make none.
-- SQLite only: DROP INDEX versions_copy;
ALTER TABLE versions DROP COLUMN vouched;

-- Who may vouch for each name, and withdraw its versions.
--   key_hash  the SHA-256 of the only public key that will do, in hex, or '' for any
CREATE TABLE authors (
    prover TEXT NOT NULL,
    polynomial TEXT NOT NULL,
    author TEXT NOT NULL,
    key_hash TEXT NOT NULL,
    PRIMARY KEY (prover, polynomial, author));

-- The description of each name's last pin when it was last unpinned, so that a file is pinned again in the same layout.
CREATE TABLE unpinned (
    prover TEXT NOT NULL,
    polynomial TEXT NOT NULL,
    description BYTEA NOT NULL,
    PRIMARY KEY (prover, polynomial));

-- Each time that a server has started with no pin and no author.
CREATE TABLE empty_starts (started_at BIGINT PRIMARY KEY);

-- These serve no query. SQLite's integrity check compares each with its table, and so finds a flipped bit.
-- SQLite only: CREATE INDEX versions_copy ON versions (id, retired, withdrawn_at, stale_since, description);
-- SQLite only: CREATE INDEX vouches_copy ON vouches (pin_id, vouched_at);
-- SQLite only: CREATE INDEX authors_copy ON authors (key_hash);
