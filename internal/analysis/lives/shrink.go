package lives

import (
	"slices"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// Shrunk is a Weibull for one asset that borrows from the others of its class.
type Shrunk struct {
	Class     string         `json:"class"`
	Members   int            `json:"members"`
	Beta      float64        `json:"beta"`
	Eta       float64        `json:"eta"`
	EtaBounds stats.Interval `json:"eta_bounds"`
	Mean      stats.Number   `json:"mean"`
	B10       stats.Number   `json:"b10"`
	OwnWeight float64        `json:"own_weight"`
}

// addShrunk gives each fit the shrunk estimate of its series, where that has a class with
// enough members and failures.
func (b *Builder) addShrunk(fits []*Fit, series []*Series) {
	for i, shrunk := range b.shrink(series) {
		fits[i].Shrunk = shrunk
	}
}

// ShrunkOf returns a machine's estimate drawn toward its class's, or nil.
func (b *Builder) ShrunkOf(m *Machine) *Shrunk {
	if m.Class == "" {
		return nil
	}
	return b.shrunk.get(m.Class, func() map[string]*Shrunk {
		alike := slices.DeleteFunc(slices.Clone(b.Log.Records), func(r *history.Record) bool {
			return b.ClassOf(r.Asset.Class) != m.Class
		})
		series := b.HistorySeries(alike, history.AllSeries[:1], Grouping{})
		byAsset := map[string]*Shrunk{}
		for i, shrunk := range b.shrink(series) {
			byAsset[series[i].Group] = shrunk
		}
		return byAsset
	})[m.ID()]
}

func (b *Builder) shrink(series []*Series) []*Shrunk {
	type key struct {
		class string
		unit  clock.Unit
	}
	var classes [][]int
	index := map[key]int{}
	for i, each := range series {
		if each.shrinkClass == "" || each.Kind != history.BetweenFailures || len(each.Sample) == 0 {
			continue
		}
		k := key{each.shrinkClass, each.Unit}
		if _, has := index[k]; !has {
			index[k] = len(classes)
			classes = append(classes, nil)
		}
		classes[index[k]] = append(classes[index[k]], i)
	}
	byClass := parallel.Map(len(classes), func(c int) []life.Shrunk {
		samples := make([]life.Sample, len(classes[c]))
		for j, i := range classes[c] {
			samples[j] = series[i].Sample
		}
		estimates, _ := life.Shrink(samples) // with none, each member keeps only its own fit
		return estimates
	})
	all := make([]*Shrunk, len(series))
	for c, estimates := range byClass {
		for j, e := range estimates {
			i := classes[c][j]
			etaBounds, _ := e.EtaBounds(b.Confidence) // open with an error
			all[i] = &Shrunk{
				Class:     series[i].shrinkClass,
				Members:   len(estimates),
				Beta:      e.Beta,
				Eta:       e.Eta,
				EtaBounds: etaBounds,
				Mean:      stats.Number(e.Mean()),
				B10:       stats.Number(e.Quantile(0.1)),
				OwnWeight: e.OwnWeight,
			}
		}
	}
	return all
}
