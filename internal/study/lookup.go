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

// HasAssetOrClass reports whether a text names one of the study's assets or classes.
func (s *Study) HasAssetOrClass(text string) bool {
	_, isAsset := s.FindAsset(text)
	return isAsset || slices.ContainsFunc(s.Register.Assets, func(a asset.Asset) bool {
		return a.Class != "" && asset.Key(a.Class) == asset.Key(text)
	})
}

// ComponentsAndModes lists the components and the failure modes that an asset is known to have: from
// its history, that of some of its class, and the worksheet.
func (s *Study) ComponentsAndModes(a asset.Asset) (components, modes []string) {
	const maxRecords = 30
	var componentNames, modeNames asset.Names
	add := func(names *asset.Names, name string) {
		if name != "" {
			names.Add(name)
		}
	}
	records := 0
	for _, r := range s.Log.Records {
		sameClass := a.Class != "" && r.Asset.Class == a.Class
		if r.Asset.ID == a.ID || sameClass && records < maxRecords {
			records++
			for e := range r.Rows() {
				add(&componentNames, s.Log.LabelName(e.Component))
				add(&modeNames, s.Log.LabelName(e.Mode))
			}
		}
	}
	for _, m := range s.Worksheet.Modes {
		owner := asset.LooseKey(m.Asset)
		if owner == "" || owner == asset.LooseKey(a.ID) || owner == asset.LooseKey(a.Class) {
			add(&componentNames, m.Component)
			if s.Worksheet.HasModes {
				add(&modeNames, cmp.Or(m.HistoryName, m.Name))
			}
		}
	}
	return sortedNames(&componentNames), sortedNames(&modeNames)
}

// sortedNames sorts the names that were met first, as many as a list of choices can hold.
func sortedNames(names *asset.Names) []string {
	const maxNames = 300
	var all []string
	for id := range int32(min(names.Len(), maxNames)) {
		all = append(all, names.Name(id))
	}
	slices.SortFunc(all, asset.Compare)
	return all
}
