package rbd

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func block(name string, mtbf, mttr float64) *Node {
	return &Node{Name: name, Block: &Block{Life: Exponential(mtbf), Repair: Exponential(mttr)}}
}

func group(k int, of ...*Node) *Node { return &Node{K: k, Of: of} }
func series(of ...*Node) *Node       { return group(len(of), of...) }
func standby(of ...*Node) *Node      { return &Node{K: 1, Of: of, Standby: true} }

// randomDiagram has shared blocks and shared groups.
func randomDiagram(t *rapid.T) *Node {
	var nodes []*Node
	for i := range rapid.IntRange(1, 8).Draw(t, "blocks") {
		nodes = append(nodes, block(fmt.Sprint(i), rapid.Float64Range(50, 500).Draw(t, "mtbf"),
			rapid.Float64Range(5, 100).Draw(t, "mttr")))
	}
	for range rapid.IntRange(1, 7).Draw(t, "groups") {
		of := rapid.SliceOfN(rapid.SampledFrom(nodes), 1, 4).Draw(t, "members")
		if last := nodes[len(nodes)-1]; !slices.Contains(of, last) {
			of = append(of, last)
		}
		nodes = append(nodes, group(rapid.IntRange(1, len(of)).Draw(t, "k"), of...))
	}
	return nodes[len(nodes)-1]
}

func works(n *Node, units []*Node, down uint) bool {
	if n.Block != nil {
		return down&(1<<slices.Index(units, n)) == 0
	}
	up := 0
	for _, member := range n.Of {
		if works(member, units, down) {
			up++
		}
	}
	return up >= n.K
}

func TestExactAgreesWithEnumeration(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		top := randomDiagram(rt)
		e := testkit.OK(Solve(&Model{Top: top}))
		var availability, reliability, frequency float64
		birnbaum := make([]float64, len(e.Units))
		var cuts []uint
		for down := range uint(1) << len(e.Units) {
			p, r, minimal := 1.0, 1.0, true
			for i, n := range e.Units {
				a := n.Block.Life.Mean() / (n.Block.Life.Mean() + n.Block.Repair.Mean())
				survives := math.Exp(-80 / n.Block.Life.Mean())
				if down&(1<<i) != 0 {
					a, survives = 1-a, 1-survives
					minimal = minimal && works(top, e.Units, down&^(1<<i))
				}
				p, r = p*a, r*survives
			}
			if !works(top, e.Units, down) {
				if minimal {
					cuts = append(cuts, down)
				}
				continue
			}
			availability += p
			reliability += r
			for i, n := range e.Units {
				if mtbf := n.Block.Life.Mean(); !works(top, e.Units, down|1<<i) {
					frequency += p / mtbf
					birnbaum[i] += p * (mtbf + n.Block.Repair.Mean()) / mtbf
				}
			}
		}
		steady := testkit.OK(e.Steady())
		testkit.Near(t, "availability", steady.Availability, availability, 1e-12)
		testkit.Near(t, "frequency", steady.Frequency, frequency, 1e-10)
		testkit.Near(t, "reliability", testkit.OK(e.Reliability(80)), reliability, 1e-12)
		for i := range e.Units {
			testkit.Near(t, "Birnbaum", steady.Importance[i].Birnbaum, birnbaum[i], 1e-9)
		}
		sets, count, err := e.Cuts(1000)
		testkit.Must(t, err)
		var found []uint
		last := 1.0
		for _, set := range sets {
			mask, p := uint(0), 1.0
			for _, i := range set {
				b := e.Units[i].Block
				mask |= 1 << i
				p = p * b.Downtime() / (b.Life.Mean() + b.Downtime())
			}
			testkit.Equal(t, "in order", p <= last*(1+1e-12) && bits.OnesCount(mask) == len(set), true)
			found = append(found, mask)
			last = p
		}
		slices.Sort(found)
		if !slices.Equal(found, cuts) || int(count) != len(cuts) {
			rt.Fatalf("%v cut sets %b, want %b", count, found, cuts)
		}
	})
}

func TestMTTF(t *testing.T) {
	weibull := func(beta float64) *Node { return &Node{Block: &Block{Life: life.Weibull{Beta: beta, Eta: 1000}}} }
	for name, c := range map[string]struct {
		top  *Node
		want float64
	}{
		"parallel":  {group(1, block("a", 1, 1), block("b", 1e6, 1)), 1 + 1e6 - 1/(1+1e-6)},
		"2 of 3":    {group(2, block("a", 600, 1), block("b", 600, 1), block("c", 600, 1)), 500},
		"steep":     {series(weibull(40), weibull(40)), 1000 * math.Pow(2, -1.0/40) * math.Gamma(1+1.0/40)},
		"long tail": {weibull(0.25), 24000},
		"standby":   {standby(block("a", 100, 1), block("b", 100, 1), block("c", 30, 1)), 230},
		"bad switch": {
			&Node{K: 1, Standby: true, SwitchFailure: 0.1, Of: []*Node{block("a", 100, 1), block("b", 50, 1)}}, 145,
		},
	} {
		testkit.Near(t, name, testkit.OK(testkit.OK(Solve(&Model{Top: c.top})).MTTF()), c.want, 1e-8)
	}
}

// Two like blocks in cold standby are a birth-and-death chain: 1, ρ, ρ²/2.
func TestStandbyInTheLongRun(t *testing.T) {
	steady := testkit.OK(testkit.OK(Solve(&Model{Top: standby(block("a", 100, 25), block("b", 100, 25))})).Steady())
	down := 0.03125 / 1.28125
	testkit.Near(t, "unavailability", steady.Unavailability, down, 1e-12)
	testkit.Near(t, "frequency", steady.Frequency, down*2/25, 1e-12)
}

func TestSharesOfDowntime(t *testing.T) {
	all := testkit.OK(testkit.OK(Solve(&Model{
		Top: series(block("a", 99, 1), group(1, block("b", 9, 1), block("c", 4, 1))),
	})).Steady()).Importance
	a, bc := 0.01, 0.1*0.2 // with all three down, a is the one that stopped the system two times in three
	testkit.Near(t, "a", all[0].Share, (a-a*bc/3)/(a+bc-a*bc), 1e-10)
	testkit.Near(t, "b", all[1].Share, all[2].Share, 1e-10)
	testkit.Near(t, "gain", all[0].Gain, a*(1-bc), 1e-12)
}

func manyOf(n int, mtbf func(i int) float64) []*Node {
	blocks := make([]*Node, n)
	for i := range blocks {
		blocks[i] = block(fmt.Sprint(i), mtbf(i), 50)
	}
	return blocks
}

func TestAWideVote(t *testing.T) {
	e := testkit.OK(Solve(&Model{Top: group(180, manyOf(200, func(int) float64 { return 450 })...)}))
	testkit.Near(t, "availability", testkit.OK(e.Steady()).Availability, distuv.Binomial{N: 200, P: 0.1}.CDF(20), 1e-9)
	_, count, err := e.Cuts(10)
	testkit.Must(t, err)
	testkit.Near(t, "cut sets", count, binomial(200, 21), 1e-9)
}

func binomial(n, k int) float64 {
	product := 1.0
	for i := range k {
		product *= float64(n-i) / float64(i+1)
	}
	return product
}

// plant has 1,000 blocks: 245 stages of two trains, fed by 20 shared supplies.
func plant() *Node {
	blocks := manyOf(1000, func(i int) float64 { return 5000 + 10*float64(i) })
	var stages []*Node
	for i := range 245 {
		own, supply := blocks[20+4*i:], 2*(i%10)
		stages = append(stages, group(1, series(own[0], own[1], blocks[supply]),
			series(own[2], own[3], blocks[supply+1])))
	}
	return series(stages...)
}

// ring has 1,000 blocks, of which any two neighbours stop it.
func ring() *Node {
	blocks := manyOf(1000, func(int) float64 { return 5000 })
	var pairs []*Node
	for i := range blocks {
		at := 7 * i % 1000 // written out of order
		pairs = append(pairs, group(1, blocks[at], blocks[(at+1)%1000]))
	}
	return series(pairs...)
}

// The chance that no two neighbours are down is the trace of [[p q] [p 0]] to the nth.
func TestARing(t *testing.T) {
	p := 5000.0 / 5050
	testkit.Near(t, "availability", testkit.OK(testkit.OK(Solve(&Model{Top: ring()})).Steady()).Availability,
		math.Pow((p+math.Sqrt(p*p+4*p*(1-p)))/2, 1000), 1e-10)
}

func TestSharedSuppliesStayExact(t *testing.T) {
	_, count, err := testkit.OK(Solve(&Model{Top: plant()})).Cuts(10)
	testkit.Must(t, err)
	testkit.Equal(t, "cut sets", count, 245*8+10)
}

func BenchmarkExact(b *testing.B) {
	for name, top := range map[string]*Node{
		"180 of 200":  group(180, manyOf(200, func(i int) float64 { return 1000 + float64(i) })...),
		"1000 shared": plant(), "ring of 1000": ring(),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				e := testkit.OK(Solve(&Model{Top: top}))
				testkit.OK(e.Steady())
				testkit.OK(e.MTTF())
				_, _, err := e.Cuts(100)
				testkit.Must(b, err)
			}
		})
	}
}
