-- Cache tags that wait to be purged. Triggers fill it, so a change and its purge are one
-- transaction. The tags are those of src/core/cache-tags.ts.
CREATE TABLE purges (
  tag TEXT PRIMARY KEY,
  -- 0 until the first purge is done, then the time of the second.
  due_at INTEGER NOT NULL DEFAULT 0,
  -- Changes when the tag is queued again, so that a purge already under way does not settle it.
  nonce TEXT NOT NULL DEFAULT (hex(randomblob(8)))
) WITHOUT ROWID;
CREATE INDEX purges_by_due ON purges (due_at);

CREATE TRIGGER purge_after_new_image AFTER INSERT ON images WHEN NEW.visibility = 'public' BEGIN
  INSERT INTO purges (tag) VALUES ('explore')
    ON CONFLICT DO UPDATE SET due_at = 0, nonce = excluded.nonce;
END;

CREATE TRIGGER purge_after_edited_image AFTER UPDATE OF revision ON images BEGIN
  INSERT INTO purges (tag) VALUES ('image-' || NEW.id)
    ON CONFLICT DO UPDATE SET due_at = 0, nonce = excluded.nonce;
  INSERT INTO purges (tag) SELECT 'explore' WHERE NEW.visibility = 'public'
    ON CONFLICT DO UPDATE SET due_at = 0, nonce = excluded.nonce;
END;

CREATE TRIGGER purge_after_deleted_image AFTER DELETE ON images BEGIN
  INSERT INTO purges (tag) VALUES ('image-' || OLD.id)
    ON CONFLICT DO UPDATE SET due_at = 0, nonce = excluded.nonce;
END;

CREATE TRIGGER purge_after_changed_album AFTER UPDATE ON albums BEGIN
  INSERT INTO purges (tag) VALUES ('album-' || NEW.id)
    ON CONFLICT DO UPDATE SET due_at = 0, nonce = excluded.nonce;
END;

CREATE TRIGGER purge_after_deleted_album AFTER DELETE ON albums BEGIN
  INSERT INTO purges (tag) VALUES ('album-' || OLD.id)
    ON CONFLICT DO UPDATE SET due_at = 0, nonce = excluded.nonce;
END;

CREATE TRIGGER purge_after_deleted_user AFTER UPDATE OF state ON users
WHEN NEW.state = 'deleted' BEGIN
  INSERT INTO purges (tag) VALUES ('user-' || NEW.id)
    ON CONFLICT DO UPDATE SET due_at = 0, nonce = excluded.nonce;
END;
