package account

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"

	"github.com/confia-rcm/confia/internal/plant/finding"
)

// Argon2id with 19 MiB and two passes. A hash names its own costs, so these may rise.
const (
	memoryKiB, passes = 19 * 1024, 2
	hashFormat        = "$argon2id$v=19$m=%d,t=%d,p=1$%s"
)

// hashing bounds the memory that many attempts at once can take.
var hashing = make(chan struct{}, 4)

func derive(password string, salt []byte, memory, rounds uint32) string {
	hashing <- struct{}{}
	defer func() { <-hashing }()
	// One keyboard gives ñ as one letter, and another as two.
	key := argon2.IDKey([]byte(norm.NFC.String(password)), salt, rounds, memory, 1, 32)
	return fmt.Sprintf(hashFormat, memory, rounds,
		base64.RawStdEncoding.EncodeToString(salt)+"$"+base64.RawStdEncoding.EncodeToString(key))
}

// ShortestPassword is how many letters a password needs.
const ShortestPassword = 10

func hashPassword(password string) (string, error) {
	if n := utf8.RuneCountInString(password); n < ShortestPassword || n > 1000 {
		return "", finding.Wrong("password", "problem.password", strconv.Itoa(ShortestPassword))
	}
	return derive(password, []byte(rand.Text()[:16]), memoryKiB, passes), nil
}

func matches(hash, password string) bool {
	var memory, rounds uint32
	var rest string
	if _, err := fmt.Sscanf(hash, hashFormat, &memory, &rounds, &rest); err != nil {
		return false
	}
	encoded, _, _ := strings.Cut(rest, "$")
	salt, err := base64.RawStdEncoding.DecodeString(encoded)
	return err == nil && subtle.ConstantTimeCompare([]byte(derive(password, salt, memory, rounds)), []byte(hash)) == 1
}

// noOnesHash is checked for a name that no one has, so that it takes as long as any other.
var noOnesHash = sync.OnceValue(func() string { return derive(rand.Text(), []byte(rand.Text()), memoryKiB, passes) })
