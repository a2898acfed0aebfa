package finding

import "strings"

// ValidationError is the error of a user's request that cannot be carried out.
type ValidationError struct {
	Key   string // the key of its message, which Args fill in
	Args  []string
	Field string // the form's field that is at fault, if any
	// Conflict is true for a valid request that the present state does not allow.
	Conflict bool
}

func (e *ValidationError) Error() string {
	return strings.TrimSpace(e.Key + " " + strings.Join(e.Args, ", "))
}

// Invalid returns the error of a field whose value is not valid.
func Invalid(field, key string, args ...string) error {
	return &ValidationError{Key: key, Args: args, Field: field}
}

// Conflict returns the error of a valid request that the present state does not allow.
func Conflict(key string, args ...string) error {
	return &ValidationError{Key: key, Args: args, Conflict: true}
}
