package ingest

import (
	"strings"

	"github.com/confia-rcm/confia/internal/input/detect"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// assetColumns reads whose row it is.
type assetColumns struct {
	*tableReader
	ids                        []*detect.Column
	location, className, title *detect.Column
	// places may tell apart two machines of one name.
	places []*place
}

func (r *tableReader) bindAssetColumns() assetColumns {
	o := assetColumns{tableReader: r, ids: r.TakeAll("asset")}
	if _, named := r.Named["asset"]; !named {
		o.location = r.Take(detect.Anything, "location")
		if o.ids == nil && o.location != nil {
			o.location.Field, o.ids, o.location = "asset", []*detect.Column{o.location}, nil
		}
	}
	// "id" is an asset only where it repeats; otherwise it numbers the rows.
	if _, named := r.Named["asset"]; !named && o.ids == nil {
		if c := r.Take(func(c *detect.Column) bool { return c.Distinct() < len(c.Sample) }, "asset", "id"); c != nil {
			o.ids = []*detect.Column{c}
		}
	}
	o.className = r.Take(detect.Anything, "class")
	if o.ids != nil {
		o.title = r.Take(o.holdsNames, "name")
	}
	if _, named := r.Named["asset"]; !named && o.ids != nil {
		for _, c := range r.Columns {
			if c.Field == "" && !c.Claimed && (placeHeaders[c.Key()] || c.Means("id") && o.holdsTags(c)) {
				o.places = append(o.places, &place{Column: c, first: map[int32]string{}})
			}
		}
	}
	return o
}

// holdsNames accepts the column of the assets' names. A bare "Description" is the row's own.
func (o assetColumns) holdsNames(c *detect.Column) bool {
	return len(vocabulary.HeaderWords(c.Header)) > 1 && !c.Means("note")
}

// place is a column of sites or of tags, with the first that each asset had.
type place struct {
	*detect.Column
	first    map[int32]string
	reported bool
}

var placeHeaders = vocabulary.WordSet("planta plant site sitio sede faena central estacion station area linea " +
	"line linha")

// holdsTags reports whether a column's texts repeat, each with one asset only.
func (o assetColumns) holdsTags(c *detect.Column) bool {
	assets := map[string]string{}
	for i := range o.SampleRows {
		tag, id := o.SampleRows[i].Cell(c.Index).Text, o.SampleRows[i].Cell(o.ids[0].Index).Text
		if first, seen := assets[tag]; seen && first != id {
			return false
		}
		assets[tag] = id
	}
	return len(assets) < len(o.SampleRows)
}

// checkPlaces warns of the first asset that is in two places.
func (o assetColumns) checkPlaces(owner int32, id string) {
	for _, p := range o.places {
		text := o.text(p.Column)
		switch first, seen := p.first[owner]; {
		case text == "" || text == first || p.reported:
		case !seen:
			p.first[owner] = strings.Clone(text)
		case vocabulary.ExactKey(text) != vocabulary.ExactKey(first):
			f := o.warn(finding.SharedName, p.Column)
			f.Subject, f.Other, p.reported = vocabulary.Shorten(id), `--column "asset=`+
				p.Name()+"+"+o.ids[0].Name()+`"`, true
		}
	}
}

// noteAssumedAsset says why the rows all belong to one asset. Call it when every other
// column has been taken.
func (o assetColumns) noteAssumedAsset() {
	if _, named := o.Named["asset"]; named || o.ids != nil {
		return
	}
	f := finding.Finding{Code: finding.AssetAssumed, Subject: o.name}
	if flag, c := o.Suggest("asset", detect.Labels); c != nil && c.Distinct() > 1 {
		f.Code, f.Other = finding.AssetUnclear, flag
	}
	o.Note(f)
}

// id returns the row's asset, and rejects a row that has none.
func (o assetColumns) id() string {
	if o.ids == nil {
		return o.name
	}
	id := o.joinedText(o.ids)
	if id == "" {
		id = o.text(o.location)
		if id == "" {
			o.reject(finding.MissingAsset, o.ids[0])
		} else {
			o.warn(finding.FallbackUsed, o.location).Other = o.ids[0].Name()
		}
	}
	return id
}

// add counts the row as its asset's, and returns the asset's number.
func (o assetColumns) add(id string) int32 {
	owner := o.loader.history.Assets.Add(id)
	o.checkPlaces(owner, id)
	if o.className != nil || o.title != nil {
		o.loader.rememberAbout(owner, history.AssetInfo{Name: o.text(o.title), Class: o.text(o.className)})
	}
	return owner
}

// rememberAbout keeps the first name and the first class that a log gives an asset.
func (ld *loader) rememberAbout(owner int32, about history.AssetInfo) {
	if about.Name != "" && ld.names[owner] == "" {
		ld.names[owner] = strings.Clone(about.Name)
	}
	if _, has := ld.classes[owner]; !has && about.Class != "" {
		ld.classes[owner] = ld.classNames.Add(about.Class)
	}
}

func (ld *loader) about(owner int32) history.AssetInfo {
	about := history.AssetInfo{Name: ld.names[owner]}
	if class, has := ld.classes[owner]; has {
		about.Class = ld.classNames.Name(class)
	}
	return about
}
