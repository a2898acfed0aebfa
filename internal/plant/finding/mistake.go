package finding

import "strings"

// Mistake is the error of something that a person asked for, and that cannot be done.
type Mistake struct {
	Key   string // of its message
	Args  []string
	Field string // of the form, if one is at fault
	// Conflict is true where the request is sound, but not as things now stand.
	Conflict bool
}

func (m *Mistake) Error() string { return strings.TrimSpace(m.Key + " " + strings.Join(m.Args, ", ")) }

// Wrong returns the mistake of a field's value.
func Wrong(field, key string, args ...string) error {
	return &Mistake{Key: key, Args: args, Field: field}
}

// Conflict returns the mistake of asking for something at the wrong time.
func Conflict(key string, args ...string) error {
	return &Mistake{Key: key, Args: args, Conflict: true}
}
