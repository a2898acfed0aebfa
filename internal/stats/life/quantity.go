package life

import "math"

// quantity is something that is estimated, such as a parameter or a B-life.
// Bounds are worked out on a scale without limits and then turned into values.
type quantity struct {
	kind  quantityKind
	at    func(point) float64 // on that scale; it never falls as the location grows
	value func(float64) float64
	// locationFor inverts at, for a given spread and no shift.
	locationFor func(spread float64) func(x float64) float64
}

type quantityKind uint8

const (
	ofLocation quantityKind = iota
	ofSpread
	ofShift
)

// spreadQuantity is a power of the width.
func spreadQuantity(power float64) quantity {
	return quantity{
		kind:  ofSpread,
		at:    func(p point) float64 { return p.spread },
		value: func(spread float64) float64 { return math.Exp(power * spread) },
	}
}

// slidingQuantity is one that moves step for step with the location.
func slidingQuantity(at func(point) float64, value func(float64) float64) quantity {
	return quantity{at: at, value: value, locationFor: func(spread float64) func(float64) float64 {
		offset := at(point{spread: spread})
		return func(x float64) float64 { return x - offset }
	}}
}

// ageQuantity is an age read off a distribution, such as its mean.
func (f *form) ageQuantity(read func(Distribution) float64) quantity {
	return slidingQuantity(func(p point) float64 {
		// Reading at location 0 keeps far-off points from overflowing.
		y := p.location + f.axis(read(f.at(point{spread: p.spread})))
		if p.shift > 0 {
			return f.axis(p.shift + f.age(y))
		}
		return y
	}, f.age)
}

// reliabilityQuantity is R(t), on the scale of the family's paper.
func (f *form) reliabilityQuantity(t float64) quantity {
	q := quantity{value: func(x float64) float64 { return math.Exp(f.paper.LogSurvival(-x)) }}
	if f.curved {
		q.at = func(p point) float64 { return -math.Log(-f.at(p).LogSurvival(t)) }
		q.locationFor = func(spread float64) func(float64) float64 {
			d := f.at(point{spread: spread})
			return func(x float64) float64 { return f.axis(t) - f.axis(d.Quantile(CDF(standardGumbel, -x))) }
		}
		return q
	}
	y := f.axis(t)
	q.at = func(p point) float64 { return (p.location - y) / p.sigma() }
	q.locationFor = func(spread float64) func(float64) float64 {
		width := math.Exp(spread)
		return func(x float64) float64 { return y + x*width }
	}
	return q
}
