-- Access and caps that outlive a polynomial, bans, the flags that read a file, and where this state was served.

-- polynomials.restricted says who is admitted with no row in rules: 0 for any verifier, 1 for none, and 2 for the one
-- that is named 'verifier'. The next three tables go by the polynomial's name, as accounts does.

-- What the operator has said of one verifier.
--   denied    whether it is refused. Its scope is then what undoing that gives back
--   scope     ANY, LISTED, UNSAID, or UNKNOWN where an earlier release dropped it at the denial
--   key_hash  the SHA-256 of the only public key that is admitted under this name, or NULL for any
CREATE TABLE rules (
    polynomial TEXT NOT NULL,
    verifier TEXT NOT NULL,
    denied BIGINT NOT NULL,
    scope TEXT NOT NULL,
    key_hash TEXT,
    PRIMARY KEY (polynomial, verifier));
CREATE INDEX rules_copy ON rules (verifier, denied, scope, key_hash);

INSERT INTO rules (polynomial, verifier, denied, scope)
SELECT name, verifier,
       CASE rule WHEN 'DENIED' THEN 1 ELSE 0 END,
       CASE rule WHEN 'ALLOWED' THEN 'ANY' WHEN 'LISTED' THEN 'LISTED' ELSE 'UNKNOWN' END
FROM access JOIN polynomials ON id = polynomial_id;

-- The questions that a verifier may ask, where its scope is LISTED.
CREATE TABLE listed_points (
    polynomial TEXT NOT NULL,
    verifier TEXT NOT NULL,
    question TEXT NOT NULL,
    PRIMARY KEY (polynomial, verifier, question));

INSERT INTO listed_points (polynomial, verifier, question)
SELECT name, verifier, question FROM listed_questions JOIN polynomials ON id = polynomial_id;

-- One verifier's cap, in place of the polynomial's. NULL is no cap.
CREATE TABLE own_caps (
    polynomial TEXT NOT NULL,
    verifier TEXT NOT NULL,
    max_leak BIGINT,
    PRIMARY KEY (polynomial, verifier));
CREATE INDEX own_caps_copy ON own_caps (verifier, max_leak);

INSERT INTO own_caps (polynomial, verifier, max_leak)
SELECT name, verifier, caps.max_leak FROM caps JOIN polynomials ON id = polynomial_id;

-- A replica of an earlier release knows no ban. Without these tables it can answer for no polynomial.
DROP TABLE access;
DROP TABLE listed_questions;
DROP TABLE caps;

-- The row that a polynomial had, while its name has access or caps for a later one to inherit.
CREATE TABLE removed (
    name TEXT PRIMARY KEY,
    description BYTEA NOT NULL,
    privacy TEXT NOT NULL,
    max_leak BIGINT,
    restricted BIGINT NOT NULL);
CREATE INDEX removed_copy ON removed (privacy, max_leak, restricted);

-- The layout of the last table that each removed name had, which `add` takes again.
CREATE TABLE last_layouts (
    name TEXT PRIMARY KEY,
    layout BIGINT NOT NULL);
CREATE INDEX last_layouts_copy ON last_layouts (layout, name);

-- For a keyed table, accounts.learned counts look-ups. In positions and paid_points, x is then a row key's hash, and a
-- row of positions stands for all of a look-up's places, from its own on. The rows and index entries that are paid for stay.
UPDATE accounts SET learned = (index_entries + 1) / 2 WHERE learned < (index_entries + 1) / 2;
DROP INDEX accounts_index_copy;
ALTER TABLE accounts DROP COLUMN index_entries;

-- The part of a split polynomial that a commitment is to, as in its terms, or 0. The limits on commitments count apart for each.
ALTER TABLE commitments ADD COLUMN part BIGINT NOT NULL DEFAULT 0;

-- The verifiers whose every call is refused, unless its public key has the SHA-256 in key_hash.
CREATE TABLE bans (
    verifier TEXT PRIMARY KEY,
    key_hash TEXT);
CREATE INDEX bans_copy ON bans (key_hash, verifier);

-- What the operator's commands have changed, until a server has written it to its log.
CREATE TABLE changes (
    made_at BIGINT NOT NULL,
    line TEXT NOT NULL);

-- How the version's file was read, which an update inherits. It is NULL where an earlier release stored the version.
ALTER TABLE polynomials ADD COLUMN reading TEXT;

-- One row, by which Origin tells that this state is a copy or has been restored. It also orders changes to the file generation-N.
--   identity    the database's, as its engine gives it
--   folder      that file's identity
--   generation  0 until a server first starts, and from then on at least N
CREATE TABLE origin (
    identity TEXT NOT NULL,
    folder TEXT NOT NULL,
    generation BIGINT NOT NULL);
CREATE INDEX origin_copy ON origin (identity, folder, generation);
INSERT INTO origin VALUES ('', '', 0);

-- A row of files may also be cancelled: removed while it was pending.

-- An owner may delete some of a folder's segments, and repack others.
--   original  for a repacked segment, the place of the one that its files first came in. It keeps that one's turn in an export
--   pruned    how many places were empty when the owner last deleted any. An export reports further gaps
--   deleted_place, deleted_put_id  the segment that the owner deleted last. It shows a key from before then to be old
ALTER TABLE segments ADD COLUMN original BIGINT;
ALTER TABLE segments ADD COLUMN pruned BIGINT NOT NULL DEFAULT 0;
ALTER TABLE segments ADD COLUMN deleted_place BIGINT;
ALTER TABLE segments ADD COLUMN deleted_put_id TEXT;
CREATE INDEX segments_copy ON segments (original, pruned, deleted_place, deleted_put_id);

-- Each name that a polynomial has ever had, as far as is known. A dealing takes none of them, since an initializer may have pinned it.
CREATE TABLE used_names (name TEXT PRIMARY KEY);

INSERT INTO used_names (name) SELECT name FROM polynomials WHERE id NOT IN (SELECT id FROM segments)
UNION SELECT polynomial FROM accounts;
