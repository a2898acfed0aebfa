package life

import (
	"math"
	"sort"

	"github.com/confia-rcm/confia/internal/stats/internal/solve"
)

// cumulative is the running integral of a smooth density given on an even grid.
type cumulative struct {
	start, step  float64
	density, sum []float64
}

func newCumulative(start, step float64, logDensity []float64) cumulative {
	n := len(logDensity)
	c := cumulative{start, step, make([]float64, n), make([]float64, n)}
	for i, l := range logDensity {
		c.density[i] = math.Exp(l)
	}
	at := func(i int) float64 { return c.density[min(max(i, 0), n-1)] }
	for i := 1; i < n; i++ { // the integral of the cubic through four neighbours
		c.sum[i] = c.sum[i-1] + max(0, step*(13*(at(i-1)+at(i))-at(i-2)-at(i+1))/24)
	}
	return c
}

func (c cumulative) total() float64 { return c.sum[len(c.sum)-1] }

// share returns the part of the integral below x, by Hermite interpolation.
func (c cumulative) share(x float64) float64 {
	place := (x - c.start) / c.step
	if !(place > 0) {
		return 0
	}
	if place >= float64(len(c.sum)-1) {
		return 1
	}
	i := int(place)
	u := place - float64(i)
	rise := (c.sum[i+1]-c.sum[i])*u*u*(3-2*u) + c.step*u*(1-u)*(c.density[i]*(1-u)-c.density[i+1]*u)
	return (c.sum[i] + rise) / c.total()
}

// quantile inverts share.
func (c cumulative) quantile(p float64) float64 {
	i := max(1, min(sort.SearchFloat64s(c.sum, p*c.total()), len(c.sum)-1))
	upper := c.start + float64(i)*c.step
	lower := upper - c.step
	x, err := solve.Root(func(x float64) float64 { return c.share(x) - p }, lower, upper, 1e-9*c.step)
	switch {
	case err == nil:
		return x
	case c.share(lower) > p: // rounding has put the root just outside the cell
		return lower
	}
	return upper
}
