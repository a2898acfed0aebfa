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

// Argon2id with 19 MiB and two passes. A hash records its own costs, so these can be raised later.
const (
	memoryKiB  = 19 * 1024
	passes     = 2
	hashFormat = "$argon2id$v=19$m=%d,t=%d,p=1$%s"
)

// hashSlots bounds the memory that many attempts at once can take.
var hashSlots = make(chan struct{}, 4)

func deriveHash(password string, salt []byte, memory, rounds uint32) string {
	hashSlots <- struct{}{}
	defer func() { <-hashSlots }()
	// One keyboard gives ñ as one letter, and another as two.
	key := argon2.IDKey([]byte(norm.NFC.String(password)), salt, rounds, memory, 1, 32)
	return fmt.Sprintf(hashFormat, memory, rounds,
		base64.RawStdEncoding.EncodeToString(salt)+"$"+base64.RawStdEncoding.EncodeToString(key))
}

// The limits on a password's length, in characters.
const (
	MinPasswordLength = 10
	maxPasswordLength = 1000
)

func hashPassword(password string) (string, error) {
	length := utf8.RuneCountInString(password)
	if length < MinPasswordLength || length > maxPasswordLength {
		return "", finding.Invalid("password", "problem.password", strconv.Itoa(MinPasswordLength))
	}
	return deriveHash(password, []byte(rand.Text()[:16]), memoryKiB, passes), nil
}

func passwordMatches(hash, password string) bool {
	var memory, rounds uint32
	var rest string
	if _, err := fmt.Sscanf(hash, hashFormat, &memory, &rounds, &rest); err != nil {
		return false
	}
	encoded, _, _ := strings.Cut(rest, "$")
	salt, err := base64.RawStdEncoding.DecodeString(encoded)
	if err != nil {
		return false
	}
	return subtle.ConstantTimeCompare([]byte(deriveHash(password, salt, memory, rounds)), []byte(hash)) == 1
}

// decoyHash is checked when no user has the name, so that the time taken does not reveal which names exist.
var decoyHash = sync.OnceValue(func() string {
	return deriveHash(rand.Text(), []byte(rand.Text()), memoryKiB, passes)
})
