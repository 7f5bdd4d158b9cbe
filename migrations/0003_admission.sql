CREATE TABLE reports (
  seq INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  image_id TEXT NOT NULL,
  reason TEXT NOT NULL,
  contact TEXT,
  state TEXT NOT NULL,
  created_at INTEGER NOT NULL
);
CREATE INDEX reports_by_state ON reports (state);
CREATE INDEX reports_by_image ON reports (image_id, state);

CREATE TABLE moderation_log (
  seq INTEGER PRIMARY KEY,
  actor_id TEXT NOT NULL,
  actor_name TEXT NOT NULL,
  action TEXT NOT NULL,
  target TEXT NOT NULL,
  note TEXT,
  created_at INTEGER NOT NULL
);

-- The picture hash is blocked too, so that changed metadata does not bring a file back.
CREATE TABLE blocks (
  sha256 TEXT PRIMARY KEY,
  picture_hash TEXT NOT NULL
) WITHOUT ROWID;
CREATE INDEX blocks_by_picture ON blocks (picture_hash);

-- Inside the insert's transaction, these hold under any concurrency. The messages are the
-- `Refusal` type of src/core/ports/library.ts.
CREATE TRIGGER admit_image BEFORE INSERT ON images BEGIN
  SELECT RAISE(ABORT, 'refused:id_taken') FROM images WHERE id = NEW.id;
  SELECT RAISE(ABORT, 'refused:owner_gone') WHERE NOT EXISTS
    (SELECT 1 FROM users WHERE id = NEW.owner_id AND state != 'deleted');
  SELECT RAISE(ABORT, 'refused:blocked') FROM blocks
    WHERE sha256 = NEW.sha256 OR picture_hash = NEW.picture_hash;
  SELECT RAISE(ABORT, 'refused:quota_exceeded') FROM users
    WHERE id = NEW.owner_id AND used_bytes + NEW.bytes > quota_bytes;
  SELECT RAISE(ABORT, 'refused:blob_not_live') WHERE NOT EXISTS
    (SELECT 1 FROM blobs WHERE sha256 = NEW.sha256 AND state = 'live');
END;
