package lives

// Cause is why a life began or ended.
type Cause uint8

// The causes.
const (
	NoCause Cause = iota // life data do not tell
	Installed
	Failure
	Replacement
	Overhaul
	PlannedStop
	// What begins a life at an unknown age.
	WindowStart
	FirstRow // of an asset that seems to have come into service late
	LoggingResumed
	// What ends observation.
	WindowEnd
	LastRow // of an asset that seems to have left service
	Retired
	LoggingStopped

	// piece is a failure that belongs to the repair before it, and undecided a planned row
	// that may or may not have renewed its part. Neither is ever listed.
	piece
	undecided
)

func (c Cause) String() string {
	return [...]string{
		"", "installed", "failure", "replacement", "overhaul", "planned_stop",
		"window_start", "first_row", "logging_resumed",
		"window_end", "last_row", "retired", "logging_stopped", "piece", "undecided",
	}[c]
}

// MarshalText gives the cause's name.
func (c Cause) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// Unseen reports whether a life that begins so was already under way.
func (c Cause) Unseen() bool { return c == WindowStart || c == FirstRow || c == LoggingResumed }

// Planned reports whether a life that ends so was cut short on purpose.
func (c Cause) Planned() bool { return c == Replacement || c == Overhaul }

// completes reports whether a life that ends so is no suspension.
func (c Cause) completes() bool { return c == Failure || c == PlannedStop }
