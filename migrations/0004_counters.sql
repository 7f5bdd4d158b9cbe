-- Counters change in the same transaction as what they count, so no request ever scans.

CREATE TABLE totals (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  image_count INTEGER NOT NULL DEFAULT 0,
  image_bytes INTEGER NOT NULL DEFAULT 0,
  referenced_bytes INTEGER NOT NULL DEFAULT 0,
  blob_count INTEGER NOT NULL DEFAULT 0,
  blob_bytes INTEGER NOT NULL DEFAULT 0,
  rendition_count INTEGER NOT NULL DEFAULT 0,
  rendition_bytes INTEGER NOT NULL DEFAULT 0,
  -- Where and when the search for orphans last stopped, and the age beyond which it touches nothing.
  orphan_cursor TEXT,
  orphans_searched_at INTEGER,
  database_created_at INTEGER NOT NULL
);
INSERT INTO totals (id, database_created_at) VALUES (1, (unixepoch() + 1) * 1000);

CREATE TABLE days (
  day TEXT PRIMARY KEY,
  uploads INTEGER NOT NULL DEFAULT 0,
  bytes_added INTEGER NOT NULL DEFAULT 0
) WITHOUT ROWID;

CREATE TABLE months (
  month TEXT PRIMARY KEY,
  transformations INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TRIGGER count_new_image AFTER INSERT ON images BEGIN
  UPDATE totals SET image_count = image_count + 1, image_bytes = image_bytes + NEW.bytes;
  UPDATE users SET image_count = image_count + 1, used_bytes = used_bytes + NEW.bytes
    WHERE id = NEW.owner_id;
  INSERT INTO days (day, uploads) VALUES (date(NEW.created_at / 1000, 'unixepoch'), 1)
    ON CONFLICT DO UPDATE SET uploads = uploads + 1;
END;

CREATE TRIGGER count_deleted_image AFTER DELETE ON images BEGIN
  UPDATE totals SET image_count = image_count - 1, image_bytes = image_bytes - OLD.bytes;
  UPDATE users SET image_count = image_count - 1, used_bytes = used_bytes - OLD.bytes
    WHERE id = OLD.owner_id;
END;

-- A blob's `bytes` is 0 once it is swept, and while it is claimed as an orphan.
CREATE TRIGGER count_new_blob AFTER INSERT ON blobs WHEN NEW.bytes > 0 BEGIN
  UPDATE totals SET blob_count = blob_count + 1, blob_bytes = blob_bytes + NEW.bytes;
END;

CREATE TRIGGER count_changed_blob AFTER UPDATE OF bytes ON blobs WHEN NEW.bytes != OLD.bytes BEGIN
  UPDATE totals SET
    blob_count = blob_count + (NEW.bytes > 0) - (OLD.bytes > 0),
    blob_bytes = blob_bytes + NEW.bytes - OLD.bytes;
END;

CREATE TRIGGER count_referenced_blob AFTER UPDATE OF image_count ON blobs
WHEN NEW.image_count = 0 OR OLD.image_count = 0 BEGIN
  UPDATE totals SET
    referenced_bytes = referenced_bytes + NEW.bytes * (NEW.image_count - OLD.image_count);
END;

CREATE TRIGGER count_bytes_by_day AFTER UPDATE OF blob_bytes ON totals BEGIN
  INSERT INTO days (day, bytes_added) VALUES (date('now'), NEW.blob_bytes - OLD.blob_bytes)
    ON CONFLICT DO UPDATE SET bytes_added = bytes_added + excluded.bytes_added;
END;

CREATE TRIGGER count_made_rendition AFTER UPDATE OF bytes ON renditions BEGIN
  UPDATE totals SET
    rendition_count = rendition_count + (NEW.bytes > 0) - (OLD.bytes > 0),
    rendition_bytes = rendition_bytes + NEW.bytes - OLD.bytes;
END;

CREATE TRIGGER count_deleted_rendition AFTER DELETE ON renditions WHEN OLD.bytes > 0 BEGIN
  UPDATE totals SET
    rendition_count = rendition_count - 1, rendition_bytes = rendition_bytes - OLD.bytes;
END;

CREATE TRIGGER count_album_addition AFTER INSERT ON album_images BEGIN
  UPDATE albums SET
    image_count = image_count + 1,
    private_count = private_count + (SELECT visibility = 'private' FROM images WHERE seq = NEW.seq)
  WHERE id = NEW.album_id;
END;

CREATE TRIGGER count_album_removal AFTER DELETE ON album_images BEGIN
  UPDATE albums SET
    image_count = image_count - 1,
    private_count = private_count - (SELECT visibility = 'private' FROM images WHERE seq = OLD.seq)
  WHERE id = OLD.album_id;
END;

CREATE TRIGGER count_private_in_albums AFTER UPDATE OF visibility ON images
WHEN (NEW.visibility = 'private') != (OLD.visibility = 'private') BEGIN
  UPDATE albums SET private_count = private_count + iif(NEW.visibility = 'private', 1, -1)
    WHERE id IN (SELECT album_id FROM album_images WHERE seq = NEW.seq);
END;
