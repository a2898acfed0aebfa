package stats

import "github.com/confia-rcm/confia/internal/stats/internal/check"

var (
	// ErrInvalid is wrapped by every error about an argument outside its range, in this
	// package and in those below it.
	ErrInvalid = check.ErrInvalid
	// ErrConfidence reports a confidence that is not above 0 and below 1. It wraps ErrInvalid.
	ErrConfidence = check.ErrConfidence
)
