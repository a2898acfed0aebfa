// Package solve finds roots and maxima of functions of one variable.
package solve

import (
	"errors"
	"math"
)

// The ways in which a search fails.
var (
	ErrNoRoot    = errors.New("no root in the range searched")
	ErrNoMaximum = errors.New("no maximum in the range searched")
)

const (
	epsilon  = 0x1p-52
	maxSteps = 200
)

// Root finds where a continuous f is zero between a and b, to within tol. It returns NaN and
// ErrNoRoot if f has the same sign at both ends, or is NaN at either.
func Root(f func(float64) float64, a, b, tol float64) (float64, error) {
	fa, fb := f(a), f(b)
	switch {
	case fa == 0:
		return a, nil
	case fb == 0:
		return b, nil
	case fa < 0 && fb > 0, fa > 0 && fb < 0:
		return root(f, a, b, fa, fb, tol), nil
	}
	return math.NaN(), ErrNoRoot
}

// root is Chandrupatla's method, which falls back on bisection and so tolerates infinite values.
func root(f func(float64) float64, a, b, fa, fb, tol float64) float64 {
	t := fa / (fa - fb)
	if !(t > 0.01 && t < 0.99) {
		t = 0.5
	}
	for range maxSteps {
		x := a + t*(b-a)
		fx := f(x)
		c, fc := a, fa
		if (fx > 0) != (fa > 0) {
			c = b
			fc = fb
			b = a
			fb = fa
		}
		a, fa = x, fx
		minStep := (2*epsilon*math.Abs(a) + tol) / math.Abs(b-a)
		if fa == 0 || minStep > 0.5 {
			break
		}
		t = 0.5
		xi := (a - b) / (c - b)
		phi := (fa - fb) / (fc - fb)
		if phi*phi < xi && (1-phi)*(1-phi) < 1-xi { // inverse quadratic interpolation is safe
			t = fa/(fb-fa)*fc/(fb-fc) + (c-a)/(b-a)*fa/(fc-fa)*fb/(fc-fb)
		}
		t = min(max(t, minStep), 1-minStep)
	}
	if math.Abs(fb) < math.Abs(fa) {
		return b
	}
	return a
}

// FirstRoot finds where f first stops being positive, from x in the direction of step. That is
// x itself if f(x) ≤ 0. If f is NaN at x, or still positive at the distance reach, it returns
// the last point tried and ErrNoRoot.
func FirstRoot(f func(float64) float64, x, step, reach float64) (float64, error) {
	return firstRoot(f, x, f(x), step, reach)
}

func firstRoot(f func(float64) float64, x, fx, step, reach float64) (float64, error) {
	switch {
	case math.IsNaN(fx):
		return x, ErrNoRoot
	case fx <= 0:
		return x, nil
	}
	near, fNear := x, fx
	tol := 1e-11 * math.Abs(step)
	for ; step != 0; step *= 2 {
		far := x + math.Copysign(min(math.Abs(step), reach), step)
		fFar := f(far)
		if !(fFar > 0) {
			return root(f, near, far, fNear, fFar, tol), nil
		}
		if !(math.Abs(step) < reach) {
			return far, ErrNoRoot
		}
		near, fNear = far, fFar
	}
	return x, ErrNoRoot
}

// DecreasingRoot finds the zero of a decreasing f, on whichever side of x it lies, with a first
// step > 0. It fails as FirstRoot does.
func DecreasingRoot(f func(float64) float64, x, step, reach float64) (float64, error) {
	fx := f(x)
	if fx > 0 {
		return firstRoot(f, x, fx, step, reach)
	}
	return firstRoot(func(x float64) float64 { return -f(x) }, x, -fx, -step, reach)
}

// Maximize finds the maximum of a single-peaked f between a and b, to within tol,
// by Brent's mix of parabolas and golden sections.
func Maximize(f func(float64) float64, a, b, tol float64) (x, fx float64) {
	x = (a + b) / 2
	return brent(f, a, b, x, f(x), tol)
}

func brent(f func(float64) float64, a, b, x, fx, tol float64) (float64, float64) {
	const golden = 0.3819660112501051
	second := x
	third := x
	fSecond := fx
	fThird := fx
	var step, before float64
	for range maxSteps {
		middle := (a + b) / 2
		minStep := 2*epsilon*math.Abs(x) + tol
		if math.Abs(x-middle) <= 2*minStep-(b-a)/2 {
			break
		}
		r := (x - second) * (fx - fThird)
		q := (x - third) * (fx - fSecond)
		vertex := ((x-third)*q - (x-second)*r) / (2 * (r - q))
		if math.Abs(vertex) < math.Abs(before)/2 && x+vertex > a && x+vertex < b {
			before, step = step, vertex
			if x+step-a < 2*minStep || b-x-step < 2*minStep {
				step = math.Copysign(minStep, middle-x)
			}
		} else {
			before = b - x
			if x >= middle {
				before = a - x
			}
			step = golden * before
		}
		u := x + math.Copysign(max(math.Abs(step), minStep), step)
		fu := f(u)
		if fu > fx {
			if u < x {
				b = x
			} else {
				a = x
			}
			third = second
			fThird = fSecond
			second = x
			fSecond = fx
			x = u
			fx = fu
			continue
		}
		if u < x {
			a = u
		} else {
			b = u
		}
		if fu >= fSecond || second == x {
			third = second
			fThird = fSecond
			second = u
			fSecond = fu
		} else if fu >= fThird || third == x || third == second {
			third, fThird = u, fu
		}
	}
	return x, fx
}

// MaximizeFrom finds the maximum of a single-peaked f, starting at x with the given step. If f
// is still rising at the distance reach, it returns the best point tried and ErrNoMaximum.
func MaximizeFrom(f func(float64) float64, x, step, reach, tol float64) (top, fTop float64, err error) {
	behind, top := x, x+step
	fBehind, fTop := f(behind), f(top)
	if !(fTop > fBehind) {
		behind, top, fTop, step = top, behind, fBehind, -step
	}
	for math.Abs(top-x) <= reach {
		ahead := top + step
		fAhead := f(ahead)
		if !(fAhead > fTop) {
			top, fTop = brent(f, min(behind, ahead), max(behind, ahead), top, fTop, tol)
			return top, fTop, nil
		}
		behind, top, fTop = top, ahead, fAhead
		step *= 2
	}
	return top, fTop, ErrNoMaximum
}
