package settings

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats/rbd"
	"github.com/confia-rcm/confia/internal/study"
)

var (
	// DesignKeys are the keys of a system.yaml that describe one design, and that a scenario may change.
	DesignKeys = []string{
		"system", "blocks", "subsystems", "spares", "crews", "demand", "downtime_cost",
		"production_value", "yearly_cost",
	}
	diagramKeys = append(slices.Clone(DesignKeys), "name", "scenarios", "horizon", "runs")
	// A group has one of the first four.
	groupKeys = []string{"series", "parallel", "of", "standby", "k", "name", "switch", "switch_repair"}
)

const maxScenarios = 50

// ReadDiagram reads a system.yaml. The error is a finding.Refusal.
func ReadDiagram(top *yamlfile.Node, lawsOf func(name string) *study.BlockEstimate) (*study.Diagram, error) {
	f := top.Fields(diagramKeys...)
	d := &study.Diagram{Horizon: yamlfile.Optional(f, "horizon", Hours), Runs: yamlfile.Optional(f, "runs", Runs)}
	forms := []*yamlfile.Node{top}
	if list := f.Get("scenarios"); list != nil {
		if list.Kind != yamlfile.Map || len(list.Items) > maxScenarios {
			f.Fail(list.InvalidValue("{Second crew: {crews: 2}}"))
		}
		for _, n := range list.Items {
			f.Fail(n.Fields(DesignKeys...).Err)
			forms = append(forms, merged(top, n, 0))
		}
	}
	if f.Err != nil {
		return nil, f.Err
	}
	used := map[string]bool{}
	for _, form := range forms {
		r := &designReader{Fields: form.Fields(diagramKeys...), lawsOf: lawsOf}
		design := r.read()
		if r.Err != nil {
			return nil, r.Err
		}
		design.Name = form.Key
		if form == top && f.Get("name") != nil {
			design.Name = f.Get("name").Text
		}
		for name := range r.made {
			used[name] = true
		}
		d.Designs = append(d.Designs, design)
	}
	for _, form := range forms {
		for _, n := range definitions(form.Fields(diagramKeys...)) {
			if !used[n.Key] {
				used[n.Key] = true
				d.Findings = append(d.Findings, finding.Finding{
					Code:      finding.UnusedBlock,
					Source:    finding.Source{File: n.File},
					Row:       n.Line,
					RowIsLine: true,
					Subject:   n.Key,
				})
			}
		}
	}
	return d, nil
}

// exclusiveKeys are the keys of a block that say the same thing in two ways.
var exclusiveKeys = map[string]string{
	"mtbf": "life", "life": "mtbf", "mttr": "repair", "repair": "mttr", "age": "every", "every": "age",
}

// merged returns a design with a scenario's keys in place of its own. Blocks,
// their tasks and spares change key by key; anything else is replaced whole.
func merged(base, change *yamlfile.Node, depth int) *yamlfile.Node {
	result := *change
	result.Kind, result.Items = yamlfile.Map, slices.Clone(base.Items)
	for _, item := range change.Items {
		same := func(n *yamlfile.Node) bool { return n.Key == item.Key || depth != 1 && n.Name() == item.Name() }
		if i := slices.IndexFunc(result.Items, same); i >= 0 {
			old := result.Items[i]
			if old.Kind == yamlfile.Map && item.Kind == yamlfile.Map && !isGroup(old) &&
				!isGroup(item) && (depth < 2 || item.Name() == "preventive" || item.Name() == "spare") {
				item = merged(old, item, depth+1)
			}
		}
		result.Items = append(slices.DeleteFunc(result.Items, func(n *yamlfile.Node) bool {
			return same(n) || depth > 1 && n.Name() == exclusiveKeys[item.Name()]
		}), item)
	}
	return &result
}

func isGroup(n *yamlfile.Node) bool {
	return slices.ContainsFunc(n.Items, func(item *yamlfile.Node) bool {
		return item.Kind != yamlfile.Map && slices.Contains(groupKeys[:4], item.Name())
	})
}

// definitions returns the named blocks and subsystems.
func definitions(f *yamlfile.Fields) []*yamlfile.Node {
	var all []*yamlfile.Node
	for _, key := range []string{"blocks", "subsystems"} {
		if list := f.Get(key); list != nil && list.Kind != yamlfile.Map {
			f.Fail(list.InvalidValue("{P1: {mtbf: 2000, mttr: 8}}"))
		} else if list != nil {
			all = append(all, list.Items...)
		}
	}
	return all
}

// designReader reads one design.
type designReader struct {
	*yamlfile.Fields
	lawsOf  func(string) *study.BlockEstimate
	design  *study.Design
	defined map[string]*yamlfile.Node
	made    map[string]*rbd.Node
	spares  map[string]*rbd.Spare
	path    []string // the subsystems being read
	depth   int
}

func (r *designReader) read() *study.Design {
	f := r.Fields
	r.design = &study.Design{
		Model: &rbd.Model{
			Crews:  yamlfile.Optional(f, "crews", whole(1, 1e6)),
			Demand: yamlfile.Optional(f, "demand", (*yamlfile.Node).Positive),
		},
		Estimates: map[*rbd.Block]*study.BlockEstimate{}, DowntimeCost: yamlfile.Optional(f, "downtime_cost", amount),
		ProductionValue: yamlfile.Optional(f, "production_value", amount),
		YearlyCost:      yamlfile.Optional(f, "yearly_cost", amount),
	}
	if r.design.ProductionValue > 0 {
		f.Require("demand")
	}
	r.defined, r.made, r.spares = map[string]*yamlfile.Node{}, map[string]*rbd.Node{}, map[string]*rbd.Spare{}
	if list := f.Get("spares"); list != nil {
		for _, n := range list.Items {
			r.spares[n.Key] = yamlfile.Try(f, n, readSpare)
		}
	}
	all := definitions(f)
	for _, n := range all {
		if r.defined[n.Key] != nil {
			f.Fail(n.Refuse(finding.RepeatedBlock, ""))
		}
		r.defined[n.Key] = n
	}
	if system := f.Require("system"); f.Err == nil {
		r.design.Top = r.node(system)
	}
	if f.Err == nil {
		r.checkCapacities()
	}
	return r.design
}

// node reads a name or a group. After a mistake its result means nothing.
func (r *designReader) node(n *yamlfile.Node) *rbd.Node {
	r.depth++
	defer func() { r.depth-- }()
	switch {
	case r.Err != nil:
	case r.depth > 2*yamlfile.MaxDepth:
		r.Fail(finding.Refuse(finding.Finding{
			Code:      finding.TooDeep,
			Source:    finding.Source{File: n.File},
			Row:       n.Line,
			RowIsLine: true,
			Limit:     yamlfile.MaxDepth,
		}))
	case n.Kind == yamlfile.Scalar:
		return r.named(n)
	case n.Kind == yamlfile.List:
		r.Fail(n.InvalidValue("{series: [A, B]}"))
	default:
		return r.group(n)
	}
	return nil
}

func (r *designReader) named(use *yamlfile.Node) *rbd.Node {
	name, definition := use.Text, r.defined[use.Text]
	switch at := slices.Index(r.path, name); {
	case r.made[name] != nil:
	case at >= 0:
		r.Fail(use.Refuse(finding.BlockCycle, vocabulary.Shorten(strings.Join(append(r.path[at:], name), " → "))))
	case definition == nil && (name == "" || r.lawsOf(name) == nil):
		r.Fail(use.Refuse(finding.UnknownBlock, r.nearest(name)))
	case definition == nil: // an asset needs no definition
		r.made[name] = &rbd.Node{Name: name, Block: r.block(&yamlfile.Node{Key: name, File: use.File, Line: use.Line})}
	case isGroup(definition) || r.Get("subsystems") != nil && slices.Contains(r.Get("subsystems").Items, definition):
		r.path = append(r.path, name)
		r.made[name] = r.node(definition)
		if r.made[name] != nil && r.made[name].Name == "" {
			r.made[name].Name = name
		}
		r.path = r.path[:len(r.path)-1]
	default:
		r.made[name] = &rbd.Node{Name: name, Block: r.block(definition)}
	}
	return r.made[name]
}

// nearest returns the defined name that a name is a slip for, or "".
func (r *designReader) nearest(name string) string {
	best, shortest := "", 1+len(name)/4
	for _, n := range definitions(r.Fields) {
		if d := vocabulary.EditDistance(vocabulary.ExactKey(vocabulary.Shorten(name)),
			vocabulary.ExactKey(vocabulary.Shorten(n.Key))); d < shortest {
			best, shortest = n.Key, d
		}
	}
	return best
}

func (r *designReader) group(n *yamlfile.Node) *rbd.Node {
	f, g := n.Fields(groupKeys...), &rbd.Node{}
	var list *yamlfile.Node
	for _, key := range groupKeys[:4] {
		if own := f.Get(key); own != nil && list != nil {
			f.Fail(own.Refuse(finding.RivalKeys, list.Key))
		} else if own != nil {
			list = own
		}
	}
	if list == nil {
		list = f.Require("series, parallel, of, standby")
	}
	r.Fail(f.Err)
	if r.Err != nil {
		return nil
	}
	for _, item := range list.AsList() {
		member := r.node(item)
		if r.Err == nil && slices.Contains(g.Of, member) && list.Name() != "series" { // it would count as its own spare
			r.Fail(item.Refuse(finding.RepeatedMember, ""))
		}
		g.Of = append(g.Of, member)
	}
	if name := f.Get("name"); name != nil {
		g.Name = name.Text
	}
	k := f.Get("k")
	g.K, g.AddsCapacity, g.Standby = 1, list.Name() != "series", list.Name() == "standby"
	switch {
	case list.Name() == "series" && k != nil:
		f.Fail(k.Refuse(finding.RivalKeys, list.Key))
	case list.Name() == "series":
		g.K = len(g.Of)
	case list.Name() == "of" || k != nil:
		g.K = yamlfile.Try(f, f.Require("k"), whole(1, math.MaxInt32))
		if g.K > len(g.Of) {
			f.Fail(k.Refuse(finding.TooFewMembers, strconv.Itoa(len(g.Of))))
		}
	}
	if own := cmp.Or(f.Get("switch"), f.Get("switch_repair")); own != nil && !g.Standby {
		f.Fail(own.Refuse(finding.RivalKeys, list.Key))
	} else if own != nil {
		g.SwitchFailure = 1 - yamlfile.Try(f, f.Require("switch"), func(n *yamlfile.Node) (float64, error) {
			return n.Number(func(x float64) bool { return x > 0 && x <= 1 }, "0.98, 98%")
		})
		g.SwitchRepair = yamlfile.Optional(f, "switch_repair", readDuration)
	}
	r.Fail(f.Err)
	return g
}

// checkCapacities refuses a capacity on a shared block, which each path through
// it would count in full.
func (r *designReader) checkCapacities() {
	if r.design.Demand == 0 {
		return
	}
	uses := r.design.Top.Uses()
	r.design.Top.Walk(func(n *rbd.Node) bool {
		if uses[n] < 2 {
			return true
		}
		for _, b := range n.Blocks() {
			if b.Block.Capacity > 0 {
				r.Fail(r.defined[b.Name].Refuse(finding.SharedCapacity, ""))
			}
		}
		return false
	})
}
