package life

import "math"

const expSteps = 64

var expTable = func() (table [expSteps]uint64) {
	for i := range table {
		table[i] = math.Float64bits(math.Exp2(float64(i) / expSteps))
	}
	return table
}()

// powers returns Σt^β, Σt^β·ln t and Σt^β·ln²t, ignoring the ages at entry. A fit spends most of its
// time here, so eˣ is worked out in line, from a table: twice as fast as math.Exp, and
// exact but for its last two bits.
func powers(lives []weibullLife, beta float64) (sum, first, second float64) {
	const (
		rounder         = 0x1.8p52 // a sum with it has no fraction, and its low bits are the whole part
		ln2High, ln2Low = 0x1.62e42feep-1, math.Ln2 - 0x1.62e42feep-1
	)
	for i := range lives {
		l := &lives[i]
		x := beta * l.logAge
		var power float64
		if x > -700 { // x = k·ln2/64 + r
			rounded := float64(x*(expSteps/math.Ln2)) + rounder
			k := math.Float64bits(rounded)
			whole := rounded - rounder
			r := x - whole*(ln2High/expSteps) - whole*(ln2Low/expSteps)
			step := math.Float64frombits(expTable[k%expSteps] + k/expSteps<<52)
			power = step + step*(r+r*r*(1./2+r*(1./6)+r*r*(1./24+r*(1./120))))
		} else {
			power = math.Exp(x)
		}
		term := l.count * power
		sum += term
		first += term * l.logAge
		second += term * l.logAge * l.logAge
	}
	return sum, first, second
}
