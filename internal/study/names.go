package study

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/history"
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

// Subjects lists some of the things whose lives an interval can be worked out from.
func (s *Study) Subjects(most int) (names []string) {
	seen := map[string]bool{"": true}
	add := func(name string) {
		if !seen[name] && len(names) < most {
			seen[name], names = true, append(names, name)
		}
	}
	for _, g := range s.Lives {
		add(g.Name)
	}
	for _, r := range s.Log.Records[:min(len(s.Log.Records), most)] {
		if r.Shape == history.Totals {
			continue
		}
		add(r.Asset.ID)
		add(r.Asset.Class)
		for _, e := range r.Course().Failures {
			for _, part := range []history.Label{e.Event.Component, e.Event.Mode} {
				if part != 0 {
					add(cmp.Or(r.Asset.Class, r.Asset.ID) + "/" + s.Log.Label(part))
				}
			}
		}
	}
	slices.SortFunc(names, asset.Compare)
	return names
}

// Names reports whether a text names one of the study's assets or classes.
func (s *Study) Names(text string) bool {
	_, isAsset := s.FindAsset(text)
	return isAsset || slices.ContainsFunc(s.Register.Assets, func(a asset.Asset) bool { return a.Class != "" && asset.Key(a.Class) == asset.Key(text) })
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
		if owner := asset.LooseKey(m.Asset); owner == "" || owner == asset.LooseKey(a.ID) || owner == asset.LooseKey(a.Class) {
			if add(m.Component, ""); s.Worksheet.HasModes {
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
