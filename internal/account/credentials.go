package account

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/store"
)

// SessionLifetime is how long someone stays signed in.
const SessionLifetime = 30 * 24 * time.Hour

// hashSecret returns the hash under which a secret is stored. A secret is random, so a fast hash will do.
func hashSecret(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// Issue makes a session or a token. It returns the secret, of which only a hash is stored.
func (a Accounts) Issue(
	ctx context.Context, userID string, kind store.CredentialKind, label string,
) (c *store.Credential, secret string, err error) {
	secret = "confia_" + rand.Text()
	c = &store.Credential{
		SecretHash: hashSecret(secret),
		UserID:     userID,
		Kind:       kind,
		Label:      strings.TrimSpace(label),
		Expires:    time.Now().Add(SessionLifetime),
	}
	if kind == store.Token {
		c.Expires = time.Now().AddDate(100, 0, 0) // in effect, until it is revoked
		if c.Label == "" || utf8.RuneCountInString(c.Label) > maxNameLength {
			return nil, "", finding.Invalid("label", "problem.name", strconv.Itoa(maxNameLength))
		}
	}
	return c, secret, a.DB.Write(ctx, func(tx *store.Tx) error { return tx.AddCredential(c) })
}

// Identify returns the user whose session or token has a secret, or store.ErrNotFound.
func (a Accounts) Identify(ctx context.Context, kind store.CredentialKind, secret string) (*store.User, error) {
	return read(ctx, a, func(tx *store.Tx) (*store.User, error) {
		return tx.UserByCredential(kind, hashSecret(secret))
	})
}

// EndSession signs out the session that has a secret.
func (a Accounts) EndSession(ctx context.Context, secret string) error {
	return a.DB.Write(ctx, func(tx *store.Tx) error { return tx.EndSession(hashSecret(secret)) })
}

// Tokens lists a user's API tokens.
func (a Accounts) Tokens(ctx context.Context, userID string, p store.Page) ([]*store.Credential, error) {
	return read(ctx, a, func(tx *store.Tx) ([]*store.Credential, error) { return tx.Tokens(userID, p) })
}

// RevokeToken deletes one of a user's API tokens.
func (a Accounts) RevokeToken(ctx context.Context, userID, tokenID string) error {
	return a.DB.Write(ctx, func(tx *store.Tx) error { return tx.RevokeToken(userID, tokenID) })
}
