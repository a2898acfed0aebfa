package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
)

// Moments gathers the mean and spread of a sample, in one pass. The zero value is empty.
type Moments struct{ n, mean, squares float64 }

// Add adds a value. After one that is NaN or infinite, the mean and its bounds are undefined.
func (m *Moments) Add(x float64) { m.Merge(Moments{n: 1, mean: x}) }

// Merge adds another sample, by the formula of Chan, Golub and LeVeque.
func (m *Moments) Merge(other Moments) {
	if other.n == 0 {
		return
	}
	n, gap := m.n+other.n, other.mean-m.mean
	m.squares = m.squares + other.squares + gap*gap*m.n*other.n/n
	m.mean += gap * other.n / n
	m.n = n
}

// Mean returns the mean, which is undefined for no values.
func (m Moments) Mean() Number {
	if m.n == 0 {
		return Undefined()
	}
	return Number(m.mean)
}

// Bounds returns Student's bounds on the mean. They are open with an error, with fewer than two
// values, and where all are equal, since such a sample may only have missed something rare.
func (m Moments) Bounds(confidence float64) (Interval, error) {
	if err := check.Confidence(confidence); err != nil {
		return Unbounded(), err
	}
	if m.n < 2 || m.squares == 0 {
		return Unbounded(), nil
	}
	t := distuv.StudentsT{Sigma: 1, Nu: m.n - 1}.Quantile((1 + confidence) / 2)
	half := t * math.Sqrt(m.squares/(m.n-1)/m.n)
	return Between(m.mean-half, m.mean+half), nil
}
