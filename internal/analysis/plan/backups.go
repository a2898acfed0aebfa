package plan

import (
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/stats/rbd"
	"github.com/confia-rcm/confia/internal/study"
)

// place is a member of a redundant group.
type place struct {
	group  *rbd.Node
	member int
}

// places returns, for each asset that the diagram has, the redundant groups that
// it is in. The keys are those of asset.LooseKey.
func places(s *study.Study) map[string][]place {
	places := map[string][]place{}
	if s.Diagram == nil {
		return places
	}
	design := s.Diagram.Designs[0]
	key := func(n *rbd.Node) string {
		name := n.Name
		if laws := design.Estimates[n.Block]; laws != nil && !s.Register.Has(name) {
			name, _, _ = strings.Cut(laws.Asset, "/")
		}
		return asset.LooseKey(name)
	}
	design.Top.Walk(func(n *rbd.Node) bool {
		for i := 0; i < len(n.Of) && n.K < len(n.Of); i++ {
			for _, b := range n.Of[i].Blocks() {
				places[key(b)] = append(places[key(b)], place{n, i})
			}
		}
		if n.Block != nil && places[key(n)] == nil {
			places[key(n)] = []place{}
		}
		return true
	})
	return places
}

// backups returns who stands in for each of the plan's assets: by the diagram if
// it has both, and otherwise those of its class and parent.
func (p *planner) backups() func(string) []string {
	var ids, drawn []string
	for _, j := range p.jobs {
		ids = append(ids, j.Asset)
	}
	slices.Sort(ids)
	ids = slices.Compact(ids)
	byKey := places(p.Study)
	places := map[string][]place{}
	alike := map[[2]string][]string{}
	kind := func(id string) [2]string { return [2]string{p.Register.Get(id).Class, p.Register.Get(id).Parent} }
	for _, id := range ids {
		places[id] = byKey[asset.LooseKey(id)]
		if places[id] != nil {
			drawn = append(drawn, id)
		}
		if k := kind(id); k[0] != "" {
			alike[k] = append(alike[k], id)
		}
	}
	all := map[string][]string{}
	for _, id := range ids {
		all[id] = alike[kind(id)]
		if places[id] == nil {
			continue
		}
		own := slices.DeleteFunc(slices.Clone(all[id]), func(other string) bool { return places[other] != nil })
		for _, other := range drawn {
			if backUpEachOther(places[id], places[other]) {
				own = append(own, other)
			}
		}
		slices.Sort(own)
		all[id] = own
	}
	return func(id string) []string { return all[id] }
}

// backUpEachOther reports whether two assets are in different members of one redundant group.
func backUpEachOther(first, second []place) bool {
	for _, a := range first {
		for _, b := range second {
			if a.group == b.group && a.member != b.member {
				return true
			}
		}
	}
	return false
}
