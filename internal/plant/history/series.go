package history

// Series is one of the four sets of times that a history gives.
type Series string

// The series.
const (
	BetweenFailures Series = "tbf" // operating time between failures
	ToRestore       Series = "ttr" // waiting plus corrective
	BetweenPlanned  Series = "tbp" // operating time between planned stops
	PlannedDuration Series = "tpm"
)

// AllSeries lists the series.
var AllSeries = []Series{BetweenFailures, ToRestore, BetweenPlanned, PlannedDuration}

// IsDuration reports whether the series times stops, not the running between them.
func (s Series) IsDuration() bool { return s == ToRestore || s == PlannedDuration }
