package stats

import "math"

const (
	epsilon  = 0x1p-52
	maxSteps = 200
)

// Root finds a zero of f between a and b, where f has opposite signs, to
// within tol. It uses Chandrupatla's method, which falls back on bisection and
// so tolerates infinite values.
func Root(f func(float64) float64, a, b, tol float64) float64 {
	return root(f, a, b, f(a), f(b), tol)
}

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
			c, fc, b, fb = b, fb, a, fa
		}
		a, fa = x, fx
		least := (2*epsilon*math.Abs(a) + tol) / math.Abs(b-a)
		if fa == 0 || least > 0.5 {
			break
		}
		t = 0.5
		if xi, phi := (a-b)/(c-b), (fa-fb)/(fc-fb); phi*phi < xi && (1-phi)*(1-phi) < 1-xi {
			t = fa/(fb-fa)*fc/(fb-fc) + (c-a)/(b-a)*fa/(fc-fa)*fb/(fc-fb)
		}
		t = min(max(t, least), 1-least)
	}
	if math.Abs(fb) < math.Abs(fa) {
		return b
	}
	return a
}

// Descend finds where f, positive at x, first falls to zero in the direction
// of step. It gives up, with false, farther than reach from x.
func Descend(f func(float64) float64, x, step, reach float64) (float64, bool) {
	return descend(f, x, f(x), step, reach)
}

func descend(f func(float64) float64, x, fx, step, reach float64) (float64, bool) {
	near, fNear, tol := x, fx, 1e-11*math.Abs(step)
	if !(fNear > 0) {
		return x, true
	}
	for ; step != 0; step *= 2 {
		far := x + math.Copysign(min(math.Abs(step), reach), step)
		fFar := f(far)
		if !(fFar > 0) {
			return root(f, near, far, fNear, fFar, tol), true
		}
		if !(math.Abs(step) < reach) {
			return far, false
		}
		near, fNear = far, fFar
	}
	return x, false
}

// Crossing finds the zero of a decreasing f, on whichever side of x it lies.
func Crossing(f func(float64) float64, x, step, reach float64) (float64, bool) {
	fx := f(x)
	if fx > 0 {
		return descend(f, x, fx, step, reach)
	}
	return descend(func(x float64) float64 { return -f(x) }, x, -fx, -step, reach)
}

// Peak finds the maximum of a single-peaked f between a and b, to within tol,
// by Brent's mix of parabolas and golden sections.
func Peak(f func(float64) float64, a, b, tol float64) (x, fx float64) {
	x = (a + b) / 2
	return peak(f, a, b, x, f(x), tol)
}

func peak(f func(float64) float64, a, b, x, fx, tol float64) (float64, float64) {
	const golden = 0.3819660112501051
	second, third, fSecond, fThird := x, x, fx, fx
	var step, before float64
	for range maxSteps {
		middle, least := (a+b)/2, 2*epsilon*math.Abs(x)+tol
		if math.Abs(x-middle) <= 2*least-(b-a)/2 {
			break
		}
		r, q := (x-second)*(fx-fThird), (x-third)*(fx-fSecond)
		vertex := ((x-third)*q - (x-second)*r) / (2 * (r - q))
		if math.Abs(vertex) < math.Abs(before)/2 && x+vertex > a && x+vertex < b {
			before, step = step, vertex
			if x+step-a < 2*least || b-x-step < 2*least {
				step = math.Copysign(least, middle-x)
			}
		} else {
			before = b - x
			if x >= middle {
				before = a - x
			}
			step = golden * before
		}
		u := x + math.Copysign(max(math.Abs(step), least), step)
		fu := f(u)
		if fu > fx {
			if u < x {
				b = x
			} else {
				a = x
			}
			third, fThird, second, fSecond, x, fx = second, fSecond, x, fx, u, fu
			continue
		}
		if u < x {
			a = u
		} else {
			b = u
		}
		if fu >= fSecond || second == x {
			third, fThird, second, fSecond = second, fSecond, u, fu
		} else if fu >= fThird || third == x || third == second {
			third, fThird = u, fu
		}
	}
	return x, fx
}

// Climb finds the maximum of a single-peaked f, starting at x with the given
// step. It reports false when f is still rising farther than reach from x.
func Climb(f func(float64) float64, x, step, reach, tol float64) (top, fTop float64, found bool) {
	behind, top := x, x+step
	fBehind, fTop := f(behind), f(top)
	if !(fTop > fBehind) {
		behind, top, fTop, step = top, behind, fBehind, -step
	}
	for math.Abs(top-x) <= reach {
		ahead := top + step
		fAhead := f(ahead)
		if !(fAhead > fTop) {
			top, fTop = peak(f, min(behind, ahead), max(behind, ahead), top, fTop, tol)
			return top, fTop, true
		}
		behind, top, fTop = top, ahead, fAhead
		step *= 2
	}
	return top, fTop, false
}
