-- What a row's action column says was done to its part: replace, repair, inspect, service or ''.

-- +goose Up
ALTER TABLE events ADD COLUMN action TEXT NOT NULL DEFAULT '';
