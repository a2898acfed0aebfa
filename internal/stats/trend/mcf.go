package trend

import (
	"cmp"
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/stats"
)

// Point is the mean number of failures per system up to an age.
type Point struct {
	Time    float64        `json:"time"`
	Value   float64        `json:"value"`
	Bounds  stats.Interval `json:"bounds"`
	Systems int            `json:"systems"` // still observed at that age
}

// minSystemsForRobust is the fewest systems whose differences give a usable variance.
const minSystemsForRobust = 10

// MeanCumulative returns Nelson's mean cumulative function at each age of
// failure, with bounds on its logarithm. The variance is Lawless and Nadeau's,
// which allows systems to differ; with fewer than ten it is never taken below
// that of a Poisson process. It needs 0 < confidence < 1. With no failure there are no points.
func MeanCumulative(systems []Process, confidence float64) ([]Point, error) {
	z, err := stats.NormalDeviate(confidence)
	if err := cmp.Or(err, validate(systems)); err != nil {
		return nil, err
	}
	type event struct {
		time   float64
		system int
		leaves bool
	}
	events := make([]event, 0, Events(systems)+len(systems))
	for i, p := range systems {
		for _, t := range p.Times {
			events = append(events, event{time: t, system: i})
		}
	}
	for i, p := range systems {
		events = append(events, event{p.End, i, true})
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.time, b.time) })

	// The variance is Σ(own[i] − fair)², where own[i] is what system i added to
	// the mean and fair is an equal share. Running sums keep that linear in time.
	own := make([]float64, len(systems))
	var mean, fair, sum, squares, ofGone float64
	points := []Point{}
	observed := len(systems)
	for _, e := range events {
		mine := own[e.system]
		if e.leaves {
			ofGone += (mine - fair) * (mine - fair)
			sum -= mine
			squares -= mine * mine
			observed--
			continue
		}
		rise := 1 / float64(observed)
		own[e.system] += rise
		mean, fair = mean+rise, fair+rise*rise
		sum += rise
		squares += rise * (2*mine + rise)
		variance := ofGone + squares - 2*fair*sum + float64(observed)*fair*fair
		if len(systems) < minSystemsForRobust {
			variance = max(variance, fair)
		}
		factor := math.Exp(z * math.Sqrt(max(variance, 0)) / mean)
		if n := len(points); n > 0 && points[n-1].Time == e.time {
			points = points[:n-1]
		}
		points = append(points, Point{e.time, mean, stats.Between(mean/factor, mean*factor), observed})
	}
	return points, nil
}
