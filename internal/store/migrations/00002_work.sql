-- The daily work. Each record is JSON in "details"; the other columns are copies, for
-- finding it.

-- +goose Up
CREATE TABLE plans (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  id BIGINT NOT NULL,
  details TEXT NOT NULL,
  PRIMARY KEY (study_id, id)
);

-- The tasks of the latest plan. issue_time is null while one has an open order.
CREATE TABLE tasks (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  id BIGINT NOT NULL,
  details TEXT NOT NULL,
  due_time BIGINT NOT NULL,
  issue_time BIGINT,
  PRIMARY KEY (study_id, id)
);
CREATE INDEX tasks_to_issue ON tasks (issue_time);

CREATE TABLE work_orders (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  id BIGINT NOT NULL,
  details TEXT NOT NULL,
  state TEXT NOT NULL,
  asset_key TEXT NOT NULL,
  due_time BIGINT,
  end_time BIGINT,
  PRIMARY KEY (study_id, id)
);
CREATE INDEX work_orders_by_state ON work_orders (study_id, state);

-- The review items that were accepted or dismissed. The open ones are worked out.
CREATE TABLE reviews (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  id BIGINT NOT NULL,
  details TEXT NOT NULL,
  PRIMARY KEY (study_id, id)
);

ALTER TABLE events ADD COLUMN asset_name TEXT NOT NULL DEFAULT '';
