package system_test

import (
	"context"
	"math"
	"runtime"
	"testing"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/analysis/system"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/rbd"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/study/studytest"
	"github.com/confia-rcm/confia/internal/testkit"
)

// The diagrams of these tests are made up, and their figures are closed forms.

func exponential(mean float64) life.Weibull { return life.Weibull{Beta: 1, Eta: mean} }

// pump is up 80 % of the time.
func pump(name string) *rbd.Node {
	return &rbd.Node{Name: name, Block: &rbd.Block{Life: exponential(100), Repair: exponential(25)}}
}

func atLeast(k int, members ...*rbd.Node) *rbd.Node { return &rbd.Node{K: k, Of: members} }

func design(top *rbd.Node) *study.Design { return &study.Design{Model: &rbd.Model{Top: top}} }

func analyze(ctx context.Context, o system.Options, designs ...*study.Design) *system.Result {
	return testkit.OK(system.Analyze(ctx, studytest.Plant{}.Study(), &study.Diagram{Designs: designs}, o))
}

func TestAnExactSystemAndItsScenario(t *testing.T) {
	present := design(atLeast(2, pump("S"), atLeast(1, pump("A"), pump("B"))))
	withoutS := design(atLeast(1, pump("A"), pump("B")))
	r := analyze(t.Context(), system.Options{At: []float64{50}}, present, withoutS)

	survives := math.Exp(-0.5)
	testkit.Near(t, "availability", r.Availability, 0.8*0.96, 1e-12)
	testkit.Near(t, "reliability", r.Reliability[0].Value, survives*survives*(2-survives), 1e-12)
	testkit.Near(t, "MTTF", r.MTTF, 100-100.0/3, 1e-6)
	testkit.EqualSlices(t, "single points", r.SinglePoints, []string{"S"})
	testkit.EqualSlices(t, "the other cut set", r.CutSets[1], []string{"A", "B"})
	testkit.Equal(t, "the most important", r.Importance[0].ID, "S")
	testkit.Near(t, "the scenario's gain", r.Scenarios[0].Change.Availability, 0.2*0.96, 1e-12)
	testkit.Equal(t, "simulation", r.Simulation, nil)
}

// With one crew, the Markov chain of two pumps has both down for 1/13 of the time.
func TestALimitedCrewIsSimulated(t *testing.T) {
	withCrews := func(crews int, yearlyCost float64) *study.Design {
		d := design(atLeast(1, pump("A"), pump("B")))
		d.Crews, d.DowntimeCost, d.YearlyCost = crews, 10, yearlyCost
		return d
	}
	simulate := func() *system.Result {
		return analyze(t.Context(), system.Options{Runs: 200}, withCrews(1, 0), withCrews(2, 1000), withCrews(1, 0))
	}
	r := simulate()
	testkit.Equal(t, "exact", r.Exact, false)
	testkit.Near(t, "downtime in ten years", r.Simulation.Downtime, 87_600.0/13, 0.02)
	testkit.Near(t, "a second crew's worth", r.Scenarios[0].Change.Cost, 10_000+876_000*(0.04-1.0/13), 0.02)
	testkit.Near(t, "no change", r.Scenarios[1].Change.Availability, 0, 0)

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	testkit.Equal(t, "downtime on one core", simulate().Simulation.Downtime, r.Simulation.Downtime)
}

func TestAnInterruptedSimulationKeepsItsRuns(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	stopAt50 := func(done, _ int) {
		if done == 50 {
			stop()
		}
	}
	o := system.Options{Simulate: true, Runs: 1e6, Progress: stopAt50}
	r := analyze(ctx, o, design(atLeast(2, pump("A"), pump("B"))))
	testkit.EqualSlices(t, "findings", studytest.CodeNames(r.Findings), []string{"interrupted"})
	testkit.Near(t, "availability", r.Simulation.Availability, 0.64, 0.01)
}

func TestDesignsThatCouldMislead(t *testing.T) {
	spare := pump("S")
	backedUp := func(name string) *rbd.Node {
		return &rbd.Node{K: 1, Of: []*rbd.Node{pump(name), spare}, Standby: true}
	}
	sized := pump("A")
	sized.Block.Capacity = 5
	halfSized := design(&rbd.Node{K: 1, Of: []*rbd.Node{sized, pump("B")}, AddsCapacity: true})
	halfSized.Demand = 9
	slow := &rbd.Block{Life: life.Weibull{Beta: 3, Eta: 150_000}, Repair: exponential(1000)}

	for code, d := range map[*finding.Code]*study.Design{
		finding.SharedStandby: design(atLeast(2, backedUp("A"), backedUp("B"))),
		finding.NoCapacity:    halfSized,
		finding.ShortHorizon:  design(&rbd.Node{Name: "A", Block: slow}),
	} {
		r := analyze(t.Context(), system.Options{Simulate: true, Runs: 100}, d)
		testkit.Equal(t, code.Name, len(studytest.Find(r.Findings, code)), 1)
	}
}

// P runs for 8,700 of the year's hours.
func TestBlocksFromTheHistory(t *testing.T) {
	builder := lives.NewBuilder(studytest.Plant{Hours: 8760, Rows: []studytest.Row{
		{Asset: "P", At: 744, Hours: 10, Component: "seal"},
		{Asset: "P", At: 2880, Hours: 30, Component: "seal"},
		{Asset: "P", At: 5832, Hours: 20, Component: "motor"},
		{Asset: "Q", At: 1416, Hours: 60, Component: "motor"},
	}}.Study())
	seal := system.LawsOf(builder)("P/seal")
	testkit.Near(t, "the seal's mean life", seal.Life.Mean(), 4350, 1e-9)
	testkit.Near(t, "its mean repair", seal.Repair.Mean(), 20, 1e-9)
	testkit.Equal(t, "an unknown name", system.LawsOf(builder)("kiln"), nil)

	r := analyze(t.Context(), system.Options{}, testkit.OK(system.ComponentDiagram(builder, "")).Designs...)
	testkit.EqualSlices(t, "the worst asset's components, in series", r.SinglePoints, []string{"seal", "motor"})
	testkit.Near(t, "MTTF", r.MTTF, 2900, 1e-6)
}
