package clock

// Unit is what a life or a meter is counted in.
type Unit string

// The units. NoUnit is for a column that names none.
const (
	NoUnit  Unit = ""
	Seconds Unit = "seconds"
	Minutes Unit = "minutes"
	Hours   Unit = "hours"
	Days    Unit = "days"
	Weeks   Unit = "weeks"
	Months  Unit = "months"
	Years   Unit = "years"
	Km      Unit = "km"
	Miles   Unit = "miles"
	Cycles  Unit = "cycles"
)

// Units lists the named units.
var Units = []Unit{Seconds, Minutes, Hours, Days, Weeks, Months, Years, Km, Miles, Cycles}

// InHours returns the length of one unit, or 0 if it is not a unit of time.
// A month is a twelfth of a year.
func (u Unit) InHours() float64 {
	switch u {
	case Seconds:
		return 1.0 / 3600
	case Minutes:
		return 1.0 / 60
	case Hours:
		return 1
	case Days:
		return 24
	case Weeks:
		return 168
	case Months:
		return HoursPerYear / 12
	case Years:
		return HoursPerYear
	}
	return 0
}

// Span is an amount of time or of use. The zero value is "not given".
type Span struct {
	Amount float64 `json:"amount"`
	Unit   Unit    `json:"unit"`
}

// IsSet reports whether the span has an amount.
func (s Span) IsSet() bool { return s.Amount > 0 }

// OnCalendar reports whether the span is counted in days or longer, and so goes
// by whether the asset runs or not.
func (s Span) OnCalendar() bool { return s.Unit.InHours() >= 24 }

// In returns the span in another unit, or 0 where it cannot be told. A span with
// no unit is taken to be in that one. usage is how much of that unit an asset
// runs in a year, or 0 if unknown: time is then all running time.
func (s Span) In(unit Unit, usage float64) float64 {
	hours := s.Amount * s.Unit.InHours()
	switch {
	case s.Unit == unit || s.Unit == NoUnit:
		return s.Amount
	case s.OnCalendar() && usage > 0:
		return hours / HoursPerYear * usage
	case unit.InHours() > 0:
		return hours / unit.InHours()
	case unit == NoUnit: // lives that name no unit are most often hours
		return hours
	}
	return 0
}
