-- `state` is live, claimed or swept: src/core/blobs/sweep.ts has the protocol.
CREATE TABLE blobs (
  sha256 TEXT PRIMARY KEY,
  bytes INTEGER NOT NULL,
  image_count INTEGER NOT NULL DEFAULT 0,
  state TEXT NOT NULL,
  claim TEXT,
  claimed_at INTEGER NOT NULL DEFAULT 0
) WITHOUT ROWID;
CREATE INDEX blobs_unreferenced ON blobs (claimed_at) WHERE image_count = 0 AND state != 'swept';
CREATE INDEX blobs_swept ON blobs (claimed_at) WHERE state = 'swept';

-- Times that this database did not live through, as after a restore. What was stored then is kept.
CREATE TABLE gaps (
  ended_at INTEGER PRIMARY KEY,
  began_at INTEGER NOT NULL
);

-- `state` is making, made or failed. Nobody tries again before `retry_at`.
CREATE TABLE renditions (
  sha256 TEXT NOT NULL,
  name TEXT NOT NULL,
  state TEXT NOT NULL,
  bytes INTEGER NOT NULL DEFAULT 0,
  failures INTEGER NOT NULL DEFAULT 0,
  retry_at INTEGER NOT NULL,
  PRIMARY KEY (sha256, name)
) WITHOUT ROWID;

CREATE TABLE images (
  -- created_at * 1000 plus a counter, so that imported images fall into date order too.
  seq INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  owner_id TEXT NOT NULL,
  sha256 TEXT NOT NULL,
  picture_hash TEXT NOT NULL,
  delete_hash TEXT NOT NULL,
  name TEXT,
  title TEXT,
  description TEXT,
  tags TEXT NOT NULL,
  format TEXT NOT NULL,
  bytes INTEGER NOT NULL,
  width INTEGER,
  height INTEGER,
  animated INTEGER NOT NULL,
  has_alpha INTEGER NOT NULL,
  bit_depth INTEGER,
  color_space TEXT,
  dpi REAL,
  exif TEXT,
  location_removed INTEGER NOT NULL,
  -- The rendition to paste instead of the original, such as full.jpg for a HEIC.
  display TEXT,
  visibility TEXT NOT NULL,
  created_at INTEGER NOT NULL,
  expires_at INTEGER,
  revision INTEGER NOT NULL DEFAULT 0,
  -- Derived in src/core/library/search.ts.
  sort_name TEXT NOT NULL,
  search_text TEXT NOT NULL,
  search_keys TEXT NOT NULL,
  -- Each order ends in seq, so that one value is an exact place for a cursor.
  size_order TEXT AS (printf('%010d %016d', bytes, seq)),
  name_order TEXT AS (printf('%s%s%016d', sort_name, char(1), seq)),
  taken_order TEXT AS (printf('%s %016d', substr(json_extract(exif, '$.takenAt'), 1, 19), seq))
);
CREATE INDEX images_by_date ON images (owner_id);
CREATE INDEX images_by_size ON images (owner_id, size_order);
CREATE INDEX images_by_name ON images (owner_id, name_order);
CREATE INDEX images_by_taken ON images (owner_id, taken_order);
CREATE INDEX images_public ON images (visibility) WHERE visibility = 'public';
CREATE INDEX images_by_expiry ON images (expires_at) WHERE expires_at IS NOT NULL;

-- The search index. FTS5 would stop `wrangler d1 export` from working.
CREATE TABLE image_keys (
  owner_id TEXT NOT NULL,
  key TEXT NOT NULL,
  seq INTEGER NOT NULL,
  PRIMARY KEY (owner_id, key, seq)
) WITHOUT ROWID;

CREATE TABLE albums (
  seq INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  owner_id TEXT NOT NULL,
  name TEXT NOT NULL,
  folded_name TEXT NOT NULL,
  visibility TEXT NOT NULL,
  image_count INTEGER NOT NULL DEFAULT 0,
  private_count INTEGER NOT NULL DEFAULT 0,
  created_at INTEGER NOT NULL
);
CREATE INDEX albums_by_owner ON albums (owner_id);
CREATE INDEX albums_by_name ON albums (owner_id, folded_name);

CREATE TABLE album_images (
  album_id TEXT NOT NULL,
  seq INTEGER NOT NULL,
  PRIMARY KEY (album_id, seq)
) WITHOUT ROWID;
CREATE INDEX album_images_by_image ON album_images (seq);

-- Deleted albums whose album_images rows the cron has yet to remove.
CREATE TABLE deleted_albums (id TEXT PRIMARY KEY) WITHOUT ROWID;

CREATE TRIGGER index_new_image AFTER INSERT ON images BEGIN
  UPDATE blobs SET image_count = image_count + 1 WHERE sha256 = NEW.sha256;
  INSERT INTO image_keys SELECT NEW.owner_id, value, NEW.seq FROM json_each(NEW.search_keys);
END;

CREATE TRIGGER index_edited_image AFTER UPDATE OF search_keys ON images
WHEN NEW.search_keys != OLD.search_keys BEGIN
  DELETE FROM image_keys WHERE owner_id = OLD.owner_id AND seq = OLD.seq AND key IN
    (SELECT value FROM json_each(OLD.search_keys) EXCEPT SELECT value FROM json_each(NEW.search_keys));
  INSERT INTO image_keys SELECT NEW.owner_id, value, NEW.seq FROM
    (SELECT value FROM json_each(NEW.search_keys) EXCEPT SELECT value FROM json_each(OLD.search_keys));
END;

-- BEFORE, because an album's counters need the image's visibility.
CREATE TRIGGER unindex_image BEFORE DELETE ON images BEGIN
  UPDATE blobs SET image_count = image_count - 1 WHERE sha256 = OLD.sha256;
  DELETE FROM album_images WHERE seq = OLD.seq;
  DELETE FROM image_keys WHERE owner_id = OLD.owner_id AND seq = OLD.seq AND key IN
    (SELECT value FROM json_each(OLD.search_keys));
END;
