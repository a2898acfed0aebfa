package life

import (
	"fmt"

	"github.com/confia-rcm/confia/internal/stats"
)

// Errors about arguments. Each wraps stats.ErrInvalid.
var (
	ErrUnknownFamily = fmt.Errorf("%w: unknown family", stats.ErrInvalid)
	ErrInvalidLife   = fmt.Errorf("%w: impossible life", stats.ErrInvalid)
)

// MissingParamError reports a parameter that New needed and was not given. It wraps stats.ErrInvalid.
type MissingParamError struct{ Param Param }

func (e MissingParamError) Error() string { return "missing parameter " + string(e.Param) }

// Unwrap returns stats.ErrInvalid.
func (e MissingParamError) Unwrap() error { return stats.ErrInvalid }

// NoEstimate is the error for valid data that support no estimate. Its value is a stable code
// for the reason.
type NoEstimate string

// The reasons.
const (
	ErrNoFailures      NoEstimate = "no_failures"
	ErrNoSpread        NoEstimate = "no_spread"        // all failures may be at one age, and nothing outlived it
	ErrNoMaximum       NoEstimate = "no_maximum"       // the likelihood rises without end
	ErrNoInteriorPeak  NoEstimate = "no_interior_peak" // no failure-free period stands out
	ErrTooFewFailures  NoEstimate = "too_few_failures"
	ErrNeedsExactTimes NoEstimate = "needs_exact_times" // the method takes no intervals or ages at entry
	ErrNeedsLikelihood NoEstimate = "needs_likelihood"  // the family has no probability paper
	ErrNoMixture       NoEstimate = "no_mixture"        // the lives do not show two populations
)

func (r NoEstimate) Error() string { return "no estimate: " + string(r) }
