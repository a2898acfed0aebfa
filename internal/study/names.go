package study

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/asset"
)

// FindAsset returns the asset of the register or the history that a text names, in any spelling.
func (s *Study) FindAsset(text string) (asset.Asset, bool) {
	if s.Register.Has(text) || s.Log.Record(text) != nil {
		return s.Register.Get(text), true
	}
	key := asset.Key(text)
	for _, a := range s.Register.Assets {
		if asset.Key(a.ID) == key {
			return a, true
		}
	}
	for _, r := range s.Log.Records {
		if asset.Key(r.Asset.ID) == key {
			return r.Asset, true
		}
	}
	return asset.New(text), false
}

// Names reports whether a text names one of the study's assets or classes.
func (s *Study) Names(text string) bool {
	_, isAsset := s.FindAsset(text)
	return isAsset || slices.ContainsFunc(s.Register.Assets, func(a asset.Asset) bool {
		return a.Class != "" && asset.Key(a.Class) == asset.Key(text)
	})
}

// Parts lists the components and the failure modes that an asset is known to have: from
// its history, that of some of its class, and the worksheet.
func (s *Study) Parts(a asset.Asset) (components, modes []string) {
	const mostAlike = 30
	var names [2]asset.Names
	add := func(component, mode string) {
		for i, name := range []string{component, mode} {
			if name != "" {
				names[i].Add(name)
			}
		}
	}
	alike := 0
	for _, r := range s.Log.Records {
		if r.Asset.ID == a.ID || a.Class != "" && r.Asset.Class == a.Class && alike < mostAlike {
			alike++
			for e := range r.Rows() {
				add(s.Log.Label(e.Component), s.Log.Label(e.Mode))
			}
		}
	}
	for _, m := range s.Worksheet.Modes {
		if owner := asset.LooseKey(m.Asset); owner == "" || owner == asset.LooseKey(a.ID) ||
			owner == asset.LooseKey(a.Class) {
			add(m.Component, "")
			if s.Worksheet.HasModes {
				add("", cmp.Or(m.InHistory, m.Name))
			}
		}
	}
	list := func(n *asset.Names) (all []string) {
		for id := range int32(min(n.Len(), 300)) {
			all = append(all, n.Name(id))
		}
		slices.SortFunc(all, asset.Compare)
		return all
	}
	return list(&names[0]), list(&names[1])
}
