package history

// State is what an asset is doing. Where rows overlap, the greater one wins.
type State uint8

// The states, in rising order of precedence.
const (
	Note State = iota // changes nothing
	Operating
	PlannedDerated
	Derated
	Standby
	OutOfService
	Planned
	Overhaul // planned, and renews the asset
	Waiting
	Corrective
)

// States lists every state, in the order that people expect to read them.
var States = []State{
	Operating, Derated, PlannedDerated, Standby, Waiting, Corrective, Planned, Overhaul, OutOfService, Note,
}

func (s State) String() string {
	return [...]string{
		"note", "operating", "planned_derated", "derated", "standby",
		"out_of_service", "planned", "overhaul", "waiting", "corrective",
	}[s]
}

// ParseState returns the state of that name.
func ParseState(name string) (State, bool) {
	for _, s := range States {
		if s.String() == name {
			return s, true
		}
	}
	return Note, false
}

// MarshalText gives the state's name.
func (s State) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// IsRunning reports whether the asset is running, and so growing older.
func (s State) IsRunning() bool { return s >= Operating && s <= Derated }

// Down reports whether the asset cannot run.
func (s State) Down() bool { return s >= OutOfService }

// Failed reports whether the asset is down because it failed.
func (s State) Failed() bool { return s >= Waiting }

// IsPlanned reports whether the asset is down for planned work.
func (s State) IsPlanned() bool { return s == Planned || s == Overhaul }
