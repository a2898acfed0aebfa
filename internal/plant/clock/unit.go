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
