package life

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/testkit"
)

func TestAPowerIsTheExponential(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		for x := -rapid.Float64Range(0, 800).Draw(r, "x"); x < -1e-20; x /= 1.07 {
			got, _, _ := powers([]weibullLife{{logAge: x, count: 1}}, 1)
			if math.Abs(got-math.Exp(x)) > 1e-15*math.Exp(x) {
				r.Fatalf("e^%v = %v, want %v", x, got, math.Exp(x))
			}
		}
	})
}

func BenchmarkWeibullOf100000Lives(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	s := make(Sample, 100_000)
	for i := range s {
		s[i] = Failure(1000 * math.Sqrt(random.ExpFloat64()))
		if i%4 == 3 {
			s[i] = Suspension(s[i].From * random.Float64())
		}
	}
	for b.Loop() {
		testkit.OK(MaxLikelihood(s, FamilyWeibull))
	}
}
