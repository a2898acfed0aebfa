package vocabulary

import "strings"

// FlagOf reads yes or no, where S is "sí".
func FlagOf(text string) Status {
	switch s := Known().Statuses[CodeKey(text)]; {
	case strings.EqualFold(text, "s"):
		return Yes
	case s == Yes || s == No:
		return s
	}
	return ""
}

// IsCode reports whether a text names a state or a status.
func IsCode(text string) bool {
	_, isState := Known().States[CodeKey(text)]
	return isState || Known().Statuses[CodeKey(text)] != ""
}

// Status is what a text of a status column says.
type Status string

// The statuses. What Yes and No mean depends on the column's header.
const (
	Failure      Status = "failure"
	Suspension   Status = "suspension"
	LeftCensored Status = "left"
	Yes          Status = "yes"
	No           Status = "no"
)
