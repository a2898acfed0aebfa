package store

import "time"

// CredentialKind tells a browser's session from an API token.
type CredentialKind string

// The kinds.
const (
	Session CredentialKind = "session"
	Token   CredentialKind = "token"
)

// Credential is a session or an API token.
type Credential struct {
	ID         string         `json:"id"`
	SecretHash string         `json:"-"`
	UserID     string         `json:"-"`
	Kind       CredentialKind `json:"-"`
	Label      string         `json:"label"`
	Created    time.Time      `json:"created"`
	Expires    time.Time      `json:"-"`
}

func (c *Credential) columns() columns {
	return columns{
		{"id", &c.ID},
		{"secret_hash", &c.SecretHash},
		{"user_id", &c.UserID},
		{"kind", &c.Kind},
		{"label", &c.Label},
		{"created_at", unixTime{&c.Created}},
		{"expires_at", unixTime{&c.Expires}},
	}
}

// AddCredential adds a credential, and deletes those that have expired.
func (tx *Tx) AddCredential(c *Credential) error {
	c.ID, c.Created = NewID(), tx.Now
	err := tx.exec("deleting expired credentials", "DELETE FROM credentials WHERE expires_at < $1", tx.Now.Unix())
	if err != nil {
		return err
	}
	return tx.insert("credentials", c.columns())
}

// UserByCredential returns the user whose credential has a secret.
func (tx *Tx) UserByCredential(kind CredentialKind, secretHash string) (*User, error) {
	return selectOne[User](tx, "users",
		"WHERE id = (SELECT user_id FROM credentials WHERE kind = $1 AND secret_hash = $2 AND expires_at > $3)",
		kind, secretHash, tx.Now.Unix())
}

// Tokens lists a user's API tokens.
func (tx *Tx) Tokens(userID string, p Page) ([]*Credential, error) {
	return selectAll[Credential](tx, "credentials",
		"WHERE user_id = $1 AND kind = $2 ORDER BY created_at, id"+p.sql(), userID, Token)
}

// RevokeToken removes one of a user's tokens.
func (tx *Tx) RevokeToken(userID, id string) error {
	return tx.execOr(ErrNotFound, "revoking a token",
		"DELETE FROM credentials WHERE user_id = $1 AND id = $2", userID, id)
}

// EndSession removes the session that has a secret.
func (tx *Tx) EndSession(secretHash string) error {
	return tx.exec("ending a session", "DELETE FROM credentials WHERE secret_hash = $1", secretHash)
}

// EndSessions removes all of a user's sessions.
func (tx *Tx) EndSessions(userID string) error {
	return tx.exec("ending sessions", "DELETE FROM credentials WHERE user_id = $1 AND kind = $2", userID, Session)
}

// FailedSignIns returns how often signing in has failed of late for a name or an address,
// and when last. Counts older than forget are dropped. The row is locked until the transaction ends.
func (tx *Tx) FailedSignIns(subject string, forget time.Duration) (failures int, last time.Time, err error) {
	oldest := tx.Now.Add(-forget).Unix()
	if err := tx.exec("deleting old sign-ins", "DELETE FROM login_attempts WHERE last_at < $1", oldest); err != nil {
		return 0, last, err
	}
	err = tx.scan("reading failed sign-ins", []any{&failures, unixTime{&last}},
		`INSERT INTO login_attempts (subject, failures, last_at) VALUES ($1, 0, $2)
		ON CONFLICT (subject) DO UPDATE SET subject = excluded.subject RETURNING failures, last_at`,
		subject, tx.Now.Unix())
	return failures, last, err
}

// AddFailedSignIns adds n, which may be negative, to a subject's failed sign-ins. The count stops at 0.
func (tx *Tx) AddFailedSignIns(subject string, n int) error {
	return tx.exec("counting failed sign-ins", `UPDATE login_attempts
		SET failures = CASE WHEN failures + $2 < 0 THEN 0 ELSE failures + $2 END, last_at = $3
		WHERE subject = $1`, subject, n, tx.Now.Unix())
}
