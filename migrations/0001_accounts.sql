-- Times are milliseconds since the epoch. Every `hash` is the SHA-256 of a random secret.

CREATE TABLE users (
  seq INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  name TEXT NOT NULL,
  role TEXT NOT NULL,
  state TEXT NOT NULL DEFAULT 'active',
  quota_bytes INTEGER,
  used_bytes INTEGER NOT NULL DEFAULT 0,
  image_count INTEGER NOT NULL DEFAULT 0,
  -- Issuer and subject of the identity provider's JWT.
  identity TEXT UNIQUE,
  created_at INTEGER NOT NULL
);
CREATE INDEX users_deleted ON users (seq) WHERE state = 'deleted';

-- ADMIN_TOKEN acts as `owner`. Uploads without an account belong to `anonymous`.
INSERT INTO users (id, name, role, created_at) VALUES
  ('anonymous', 'Anonymous', 'user', unixepoch() * 1000),
  ('owner', 'Owner', 'admin', unixepoch() * 1000);

CREATE TABLE tokens (
  seq INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  user_id TEXT NOT NULL,
  name TEXT NOT NULL,
  scope TEXT NOT NULL,
  hash TEXT NOT NULL UNIQUE,
  created_at INTEGER NOT NULL
);
CREATE INDEX tokens_by_user ON tokens (user_id);

CREATE TABLE passkeys (
  id TEXT PRIMARY KEY,
  user_id TEXT NOT NULL,
  name TEXT NOT NULL,
  public_key TEXT NOT NULL,
  counter INTEGER NOT NULL,
  created_at INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX passkeys_by_user ON passkeys (user_id);

CREATE TABLE invites (
  seq INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  hash TEXT NOT NULL UNIQUE,
  role TEXT NOT NULL,
  quota_bytes INTEGER,
  created_at INTEGER NOT NULL,
  expires_at INTEGER NOT NULL
);
CREATE INDEX invites_by_expiry ON invites (expires_at);

-- Secrets that expire: sessions, sign-in links, passkey challenges, signed links, upload passes.
CREATE TABLE tickets (
  hash TEXT PRIMARY KEY,
  kind TEXT NOT NULL,
  subject TEXT NOT NULL,
  -- The credential that opened a session. The session ends with it.
  opened_by TEXT,
  expires_at INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX tickets_by_expiry ON tickets (expires_at);
CREATE INDEX tickets_by_opener ON tickets (opened_by) WHERE opened_by IS NOT NULL;
