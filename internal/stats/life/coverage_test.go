package life

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

var tables = flag.Bool("tables", false, "run the long simulations whose tables are in docs/methods.md")

// design draws samples under one way of suspending lives.
type design struct {
	name string
	draw func(d Distribution, rng *rand.Rand) Sample
}

func complete(n int) design { return stoppedAtFailure(n, n) }

func stoppedAtFailure(n, r int) design {
	name := fmt.Sprintf("%d lives, stopped at failure %d", n, r)
	if n == r {
		name = fmt.Sprintf("%d failures, no suspension", n)
	}
	return design{name, func(d Distribution, rng *rand.Rand) Sample {
		ages := make([]float64, n)
		for i := range ages {
			ages[i] = d.Quantile(rng.Float64())
		}
		slices.Sort(ages)
		s := make(Sample, n)
		for i, age := range ages {
			s[i] = Failure(age)
			if i >= r {
				s[i] = Suspension(ages[r-1])
			}
		}
		return s
	}}
}

func limited(name string, n int, limit func(Distribution, *rand.Rand) float64) design {
	return design{name, func(d Distribution, rng *rand.Rand) Sample {
		s := make(Sample, n)
		for i := range s {
			age := d.Quantile(rng.Float64())
			stop := limit(d, rng)
			s[i] = Failure(age)
			if age > stop {
				s[i] = Suspension(stop)
			}
		}
		return s
	}}
}

func stoppedAtTime(n int, expected float64) design {
	return limited(fmt.Sprintf("%d lives, stopped at a set age, %g failures expected", n, expected), n,
		func(d Distribution, _ *rand.Rand) float64 { return d.Quantile(expected / float64(n)) })
}

func suspendedAtRandom(n int, share float64) design {
	return limited(fmt.Sprintf("%d lives, %g %% suspended at random", n, 100*share), n,
		func(d Distribution, rng *rand.Rand) float64 {
			return d.Quantile(min(1-math.Pow(rng.Float64(), (1-share)/share), 1-1e-12))
		})
}

// history is one machine watched for a set time, as in a plant's log.
func history(meanLives float64) design {
	return design{
		fmt.Sprintf("one machine watched for %g mean lives", meanLives), func(d Distribution, rng *rand.Rand) Sample {
			var s Sample
			for left := meanLives * d.Mean(); ; {
				age := d.Quantile(rng.Float64())
				if age > left {
					return append(s, Suspension(left))
				}
				s = append(s, Failure(age))
				left -= age
			}
		},
	}
}

// coverage returns how often the 90 % bounds hold the true spread parameter,
// median, B10, mean and R(B25), among samples with four failures or more.
func coverage(family Family, d design, method BoundsMethod, samples int) (held [5]float64, unbiasedBeta float64) {
	form := forms[family]
	at := point{location: 7, spread: -math.Log(2)}
	truth := &Fit{form: form, at: at, Dist: form.at(at)}
	spread := form.params[slices.IndexFunc(form.params, func(p parameter) bool { return p.kind == ofSpread })].name
	rng := rand.New(rand.NewPCG(1, 2))
	for done := 0; done < samples; {
		s := d.draw(truth.Dist, rng)
		fit, err := MaxLikelihood(s, family)
		if failures, _ := s.Counts(); err != nil || failures < 4 {
			continue
		}
		done++
		b := testkit.OK(fit.Bounds(method, 0.9))
		for i, holds := range []bool{
			b.Param(spread).Contains(float64(truth.Param(spread))),
			b.Quantile(1 - 1/math.E).Contains(truth.Dist.Quantile(1 - 1/math.E)),
			b.Quantile(0.1).Contains(truth.Dist.Quantile(0.1)),
			b.Mean().Contains(truth.Dist.Mean()),
			b.Reliability(truth.Dist.Quantile(0.25)).Contains(0.75),
		} {
			if holds {
				held[i] += 100 / float64(samples)
			}
		}
		unbiasedBeta += float64(fit.UnbiasedBeta()) / 2 / float64(samples)
	}
	return held, unbiasedBeta
}

func TestCalibratedBoundsHoldTheTruthNineTimesInTen(t *testing.T) {
	for _, d := range []design{complete(4), stoppedAtFailure(20, 5), stoppedAtTime(60, 7), suspendedAtRandom(10, 0.3)} {
		t.Run(d.name, func(t *testing.T) {
			t.Parallel()
			held, unbiased := coverage(FamilyWeibull, d, Calibrated, 1200)
			for _, i := range []int{0, 3, 4} { // three standard errors of 1,200 samples
				if math.Abs(held[i]-90) > 2.6 {
					t.Errorf("coverage %.1f", held)
				}
			}
			if math.Abs(unbiased-1) > 0.06 {
				t.Errorf("corrected β averages %.3f of the truth", unbiased)
			}
		})
	}
}

func TestCoverageTable(t *testing.T) {
	if !*tables {
		t.Skip("long: run with -tables")
	}
	for _, d := range []design{
		complete(4), complete(8), complete(20), stoppedAtFailure(20, 4), stoppedAtTime(10, 6), stoppedAtTime(100, 6),
		suspendedAtRandom(8, 0.25), suspendedAtRandom(20, 0.6), history(6), history(12),
	} {
		fisher, _ := coverage(FamilyWeibull, d, Fisher, 20000)
		ratio, _ := coverage(FamilyWeibull, d, LikelihoodRatio, 20000)
		held, unbiased := coverage(FamilyWeibull, d, Calibrated, 20000)
		fmt.Printf("| %s | %.1f | %.1f | %.1f | %.1f | %.1f | %.1f | %.1f | %.2f |\n",
			d.name, fisher[0], ratio[0], held[0], held[1], held[2], held[3], held[4], unbiased)
		if math.Abs(held[0]-90) > 1 {
			t.Errorf("%s: the bounds on β held %.1f %%", d.name, held[0])
		}
	}
}

func TestCoverageOfOtherFamilies(t *testing.T) {
	if !*tables {
		t.Skip("long: run with -tables")
	}
	for _, family := range []Family{FamilyLogNormal, FamilyLogLogistic, FamilyGamma} {
		for _, d := range []design{complete(4), suspendedAtRandom(8, 0.25)} {
			held, _ := coverage(family, d, Calibrated, 4000)
			fmt.Printf("| %s | %s | %.1f |\n", family, d.name, held)
			if math.Abs(held[0]-90) > 2 {
				t.Errorf("%s, %s: the bounds on the spread held %.1f %%", family, d.name, held[0])
			}
		}
	}
}
