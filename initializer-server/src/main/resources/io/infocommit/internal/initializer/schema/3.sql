-- How a version's file was read, so that the next is read in the same way.
--   reading  its author's input flags, or '' if they are not known: its first use or an older release pinned it
ALTER TABLE versions ADD COLUMN reading TEXT NOT NULL DEFAULT '';
