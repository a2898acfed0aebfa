package studytest

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// Component is a component with a known life, in hours.
type Component struct {
	Name string // "" for a log that names no parts
	life.Weibull
	// ReplacedAt is the age at which the plant replaces it, and InspectedEvery the time between
	// planned rows that leave it as it was. 0 is never. The log does not tell the two apart.
	ReplacedAt, InspectedEvery float64
}

// Fleet is machines of one kind. The log gives no dates for those that come late or leave early.
type Fleet struct {
	Parts    []Component
	Class    string  // with "", there is no register
	Machines int     // 20, if it is left out
	Years    float64 // 5, if it is left out
	// New says that all were installed when the log began. Otherwise they had long been running.
	New           bool
	Late, Retired float64 // the shares that come late, and that leave early
	Spread        float64 // the standard deviation of ln η between machines
	MaxPieces     int     // a repair is logged in up to so many rows, minutes apart
}

// Simulate returns a plant with one history of the fleet.
func (f Fleet) Simulate(seed uint64) Plant {
	rng := rand.New(rand.NewPCG(seed, 14))
	within := func(lowest, highest float64) float64 { return lowest + (highest-lowest)*rng.Float64() }
	p := Plant{Hours: cmp.Or(f.Years, 5) * clock.HoursPerYear}
	for i := range cmp.Or(f.Machines, 20) {
		m := machine{
			id:    fmt.Sprintf("M%d", i+1),
			until: p.Hours,
			scale: math.Exp(f.Spread * rng.NormFloat64()),
			rng:   rng,
		}
		switch kind := rng.Float64(); {
		case kind < f.Late:
			m.from = within(0.2, 0.7) * p.Hours
		case !f.New:
			m.from = -within(25, 35) * clock.HoursPerYear
		}
		if rng.Float64() < f.Retired {
			m.until = within(0.3, 0.8) * p.Hours
		}
		for _, part := range f.Parts {
			m.renew(part, max(f.MaxPieces, 1))
			m.inspect(part)
		}
		p.Rows = append(p.Rows, m.rows...)
		if f.Class != "" {
			p.Assets = append(p.Assets, Asset(m.id, f.Class, f.New))
		}
	}
	return p
}

type machine struct {
	id          string
	from, until float64
	scale       float64
	rng         *rand.Rand
	rows        []Row
}

// stop logs a stop of a few hours, and returns when the machine runs again.
func (m *machine) stop(at float64, part Component, state history.State) float64 {
	hours := 1 + 3*m.rng.Float64()
	if at >= 0 && at < m.until {
		m.rows = append(m.rows, Row{
			Asset: m.id, At: at, Hours: hours, State: state, Component: part.Name, Cost: 100 * hours,
		})
	}
	return at + hours
}

func (m *machine) renew(part Component, maxPieces int) {
	for now := m.from; now < m.until; {
		lasts := m.scale * part.AgeAt(m.rng.ExpFloat64())
		if due := part.ReplacedAt * (0.9 + 0.2*m.rng.Float64()); due > 0 && due < lasts {
			now = m.stop(now+due, part, history.Planned)
			continue
		}
		now = m.stop(now+lasts, part, history.Corrective)
		for range m.rng.IntN(maxPieces) {
			now = m.stop(now+0.1+0.5*m.rng.Float64(), part, history.Corrective)
		}
	}
}

func (m *machine) inspect(part Component) {
	if part.InspectedEvery == 0 {
		return
	}
	for now := max(m.from, 0) + part.InspectedEvery*m.rng.Float64(); now < m.until; {
		m.stop(now, part, history.Planned)
		now += part.InspectedEvery * (0.85 + 0.3*m.rng.Float64())
	}
}

// Until returns the plant as it stood after some hours, and the rows that came later.
func (p Plant) Until(hours float64) (past Plant, future []Row) {
	past = p
	past.Hours, past.Rows = hours, nil
	for _, r := range p.Rows {
		if r.At < hours {
			past.Rows = append(past.Rows, r)
		} else {
			future = append(future, r)
		}
	}
	return past, future
}

// WeibullFailures returns n failures of one mode, the first at hour 0. The n − 1 lives between
// them are evenly spaced quantiles of a Weibull, short and long ones mixed so as to show no trend.
func WeibullFailures(assetID, mode string, lifetime life.Weibull, n int) []Row {
	const goldenRatio = 0.6180339887498949
	lives := n - 1
	order := make([]int, lives)
	for i := range order {
		order[i] = i
	}
	spread := func(i int) float64 { return math.Mod(float64(i+1)*goldenRatio, 1) }
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(spread(a), spread(b)) })

	rows := []Row{{Asset: assetID, Mode: mode}}
	at := 0.0
	for _, rank := range order {
		failed := (float64(rank) + 0.5) / float64(lives)
		at += lifetime.Eta * math.Pow(-math.Log1p(-failed), 1/lifetime.Beta)
		rows = append(rows, Row{Asset: assetID, At: at, Mode: mode})
	}
	return rows
}
