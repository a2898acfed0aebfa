package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Moments gathers the mean and spread of a sample, in one pass.
type Moments struct{ n, mean, squares float64 }

// Add adds a value.
func (m *Moments) Add(x float64) { m.Merge(Moments{n: 1, mean: x}) }

// Merge adds another sample, by the formula of Chan, Golub and LeVeque.
func (m *Moments) Merge(other Moments) {
	if other.n == 0 {
		return
	}
	n, gap := m.n+other.n, other.mean-m.mean
	*m = Moments{n, m.mean + gap*other.n/n, m.squares + other.squares + gap*gap*m.n*other.n/n}
}

// Mean returns the mean, which is undefined for no values.
func (m Moments) Mean() Number {
	if m.n == 0 {
		return Undefined()
	}
	return Number(m.mean)
}

// Bounds returns Student's bounds on the mean. Values that are all alike give
// none, since they may only have missed something rare.
func (m Moments) Bounds(confidence float64) Interval {
	if m.n < 2 || m.squares == 0 {
		return Unbounded()
	}
	half := distuv.StudentsT{Sigma: 1, Nu: m.n - 1}.Quantile((1+confidence)/2) * math.Sqrt(m.squares/(m.n-1)/m.n)
	return Between(m.mean-half, m.mean+half)
}
