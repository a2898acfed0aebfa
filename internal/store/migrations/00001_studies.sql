-- One script serves SQLite and PostgreSQL, so it keeps to what both know. A released
-- script never changes: add another.
--
-- Times ending in _at are Unix seconds. A plant's own times (start_time, end_time) are
-- its wall clock, in seconds from the start of 1970. Cells and other lists are JSON.

-- +goose Up
CREATE TABLE users (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  name_key TEXT NOT NULL UNIQUE,
  password_hash TEXT NOT NULL,
  admin BOOLEAN NOT NULL,
  created_at BIGINT NOT NULL
);

-- Sessions and API tokens. Only the secret's hash is kept.
CREATE TABLE credentials (
  id TEXT PRIMARY KEY,
  secret_hash TEXT NOT NULL UNIQUE,
  user_id TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
  kind TEXT NOT NULL,
  label TEXT NOT NULL,
  created_at BIGINT NOT NULL,
  expires_at BIGINT NOT NULL
);

CREATE TABLE login_attempts (
  subject TEXT PRIMARY KEY,
  failures BIGINT NOT NULL,
  last_at BIGINT NOT NULL
);

-- revision counts the writes that can move a figure. epoch changes with those that
-- move rows in bulk, after which a server reads the study afresh.
CREATE TABLE studies (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  capacity_unit TEXT NOT NULL,
  revision BIGINT NOT NULL,
  epoch TEXT NOT NULL,
  created_at BIGINT NOT NULL
);

CREATE TABLE members (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  user_id TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
  role TEXT NOT NULL,
  PRIMARY KEY (study_id, user_id)
);

-- The last number given to each kind of record.
CREATE TABLE counters (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  name TEXT NOT NULL,
  last BIGINT NOT NULL,
  PRIMARY KEY (study_id, name)
);

CREATE TABLE documents (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  name TEXT NOT NULL,
  content TEXT NOT NULL,
  version BIGINT NOT NULL,
  PRIMARY KEY (study_id, name)
);

CREATE TABLE imports (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  id BIGINT NOT NULL,
  state TEXT NOT NULL,
  who TEXT NOT NULL,
  files TEXT NOT NULL,
  mapping TEXT NOT NULL,
  outcome TEXT NOT NULL,
  attempt TEXT NOT NULL,
  rows_done BIGINT NOT NULL,
  rows_to_do BIGINT NOT NULL,
  beat_at BIGINT NOT NULL,
  created_at BIGINT NOT NULL,
  PRIMARY KEY (study_id, id)
);

CREATE TABLE file_chunks (
  study_id TEXT NOT NULL,
  import_id BIGINT NOT NULL,
  file BIGINT NOT NULL,
  chunk BIGINT NOT NULL,
  content BYTEA NOT NULL,
  PRIMARY KEY (study_id, import_id, file, chunk),
  FOREIGN KEY (study_id, import_id) REFERENCES imports ON DELETE CASCADE
);

-- A table of an import, or the entries typed in (import 0). An import's events are
-- written in many transactions, and count once the last makes their source live.
CREATE TABLE sources (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  id BIGINT NOT NULL,
  import_id BIGINT NOT NULL,
  file TEXT NOT NULL,
  sheet TEXT NOT NULL,
  form TEXT NOT NULL,
  description TEXT NOT NULL,
  findings TEXT NOT NULL,
  supersedes TEXT NOT NULL,
  live BOOLEAN NOT NULL,
  PRIMARY KEY (study_id, id)
);

-- The rows of logs. It has no foreign key, which would slow every import.
-- as_imported is null until someone edits the row.
CREATE TABLE events (
  study_id TEXT NOT NULL,
  id BIGINT NOT NULL,
  source_id BIGINT NOT NULL,
  import_id BIGINT NOT NULL,
  row_no BIGINT NOT NULL,
  asset TEXT NOT NULL,
  class TEXT NOT NULL,
  start_time BIGINT,
  end_time BIGINT,
  meter DOUBLE PRECISION,
  state TEXT NOT NULL,
  code TEXT NOT NULL,
  component TEXT NOT NULL,
  mode TEXT NOT NULL,
  order_no TEXT NOT NULL,
  note TEXT NOT NULL,
  cost DOUBLE PRECISION,
  lost DOUBLE PRECISION,
  lost_is_share BOOLEAN NOT NULL,
  variant BIGINT NOT NULL,
  as_imported TEXT,
  void BOOLEAN NOT NULL,
  version BIGINT NOT NULL,
  asset_key TEXT NOT NULL,
  sort_time BIGINT NOT NULL,
  PRIMARY KEY (study_id, id)
);
CREATE INDEX events_by_asset ON events (study_id, asset_key);
CREATE INDEX events_by_time ON events (study_id, sort_time, id);

-- The revision at which an asset's events were last changed one by one.
CREATE TABLE touches (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  asset_key TEXT NOT NULL,
  revision BIGINT NOT NULL,
  PRIMARY KEY (study_id, asset_key)
);

-- The rows of every other table.
CREATE TABLE sheet_rows (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  id BIGINT NOT NULL,
  source_id BIGINT NOT NULL,
  import_id BIGINT NOT NULL,
  row_no BIGINT NOT NULL,
  kind TEXT NOT NULL,
  place DOUBLE PRECISION NOT NULL,
  cells TEXT NOT NULL,
  as_imported TEXT,
  void BOOLEAN NOT NULL,
  version BIGINT NOT NULL,
  PRIMARY KEY (study_id, id)
);

-- What an import changed in rows that were there before, so that it can be undone.
CREATE TABLE replaced (
  study_id TEXT NOT NULL,
  import_id BIGINT NOT NULL,
  entity TEXT NOT NULL,
  entity_id TEXT NOT NULL,
  source_id BIGINT NOT NULL,
  row_no BIGINT NOT NULL,
  cells_before TEXT,
  cells_after TEXT,
  PRIMARY KEY (study_id, import_id, entity, entity_id),
  FOREIGN KEY (study_id, import_id) REFERENCES imports ON DELETE CASCADE
);

CREATE TABLE changes (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  id BIGINT NOT NULL,
  who TEXT NOT NULL,
  entity TEXT NOT NULL,
  entity_id TEXT NOT NULL,
  cells_before TEXT,
  cells_after TEXT,
  reason TEXT NOT NULL,
  import_id BIGINT NOT NULL,
  made_at BIGINT NOT NULL,
  PRIMARY KEY (study_id, id)
);
CREATE INDEX changes_by_entity ON changes (study_id, entity, entity_id);
