package ingest

import (
	"strings"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// owners reads whose row it is.
type owners struct {
	*reading
	ids                        []*column
	location, className, title *column
	// places may tell apart two machines of one name.
	places []*place
}

func (r *reading) bindOwners() owners {
	o := owners{reading: r, ids: r.takeAll("asset")}
	if _, named := r.given["asset"]; !named {
		o.location = r.take(anything, "location")
		if o.ids == nil && o.location != nil {
			o.location.field, o.ids, o.location = "asset", []*column{o.location}, nil
		}
	}
	// "id" is an asset only where it repeats; otherwise it numbers the rows.
	if _, named := r.given["asset"]; !named && o.ids == nil {
		if c := r.take(func(c *column) bool { return c.distinct() < len(c.sample) }, "asset", "id"); c != nil {
			o.ids = []*column{c}
		}
	}
	o.className = r.take(anything, "class")
	if o.ids != nil {
		o.title = r.take(o.describes, "name")
	}
	if _, named := r.given["asset"]; !named && o.ids != nil {
		for _, c := range r.columns {
			if c.field == "" && !c.claimed && (placeHeaders[c.key()] || c.means("id") && o.tags(c)) {
				o.places = append(o.places, &place{column: c, first: map[int32]string{}})
			}
		}
	}
	return o
}

// describes accepts the column of the assets' names. A bare "Description" is the row's own.
func (o owners) describes(c *column) bool { return len(headerWords(c.header)) > 1 && !c.means("note") }

// place is a column of sites or of tags, with the first that each asset had.
type place struct {
	*column
	first    map[int32]string
	reported bool
}

var placeHeaders = wordSet("planta plant site sitio sede faena central estacion station area linea line linha")

// tags reports whether a column's texts repeat, each with one asset only.
func (o owners) tags(c *column) bool {
	assets := map[string]string{}
	for i := range o.rows {
		tag, id := o.rows[i].Cell(c.index).Text, o.rows[i].Cell(o.ids[0].index).Text
		if first, seen := assets[tag]; seen && first != id {
			return false
		}
		assets[tag] = id
	}
	return len(assets) < len(o.rows)
}

// checkPlaces warns of the first asset that is in two places.
func (o owners) checkPlaces(owner int32, id string) {
	for _, p := range o.places {
		text := o.text(p.column)
		switch first, seen := p.first[owner]; {
		case text == "" || text == first || p.reported:
		case !seen:
			p.first[owner] = strings.Clone(text)
		case exactKey(text) != exactKey(first):
			f := o.warn(finding.SharedName, p.column)
			f.Subject, f.Other, p.reported = shorten(id), `--column "asset=`+p.name()+"+"+o.ids[0].name()+`"`, true
		}
	}
}

// explain says why the rows all belong to one asset. Call it when every other
// column has been taken.
func (o owners) explain() {
	if _, named := o.given["asset"]; named || o.ids != nil {
		return
	}
	f := finding.Finding{Code: finding.AssetAssumed, Subject: o.name}
	if flag, c := o.suggest("asset", labels); c != nil && c.distinct() > 1 {
		f.Code, f.Other = finding.AssetUnclear, flag
	}
	o.note(f)
}

// id returns the row's asset, and rejects a row that has none.
func (o owners) id() string {
	if o.ids == nil {
		return o.name
	}
	id := o.joined(o.ids)
	if id == "" {
		id = o.text(o.location)
		if id == "" {
			o.reject(finding.MissingAsset, o.ids[0])
		} else {
			o.warn(finding.FallbackUsed, o.location).Other = o.ids[0].name()
		}
	}
	return id
}

// add counts the row as its asset's, and returns the asset's number.
func (o owners) add(id string) int32 {
	owner := o.loader.history.Assets.Add(id)
	o.checkPlaces(owner, id)
	if o.className != nil || o.title != nil {
		o.loader.tell(owner, history.About{Name: o.text(o.title), Class: o.text(o.className)})
	}
	return owner
}

// tell keeps the first name and the first class that a log gives an asset.
func (ld *loader) tell(owner int32, about history.About) {
	if about.Name != "" && ld.names[owner] == "" {
		ld.names[owner] = strings.Clone(about.Name)
	}
	if _, has := ld.classes[owner]; !has && about.Class != "" {
		ld.classes[owner] = ld.classNames.Add(about.Class)
	}
}

func (ld *loader) about(owner int32) history.About {
	about := history.About{Name: ld.names[owner]}
	if class, has := ld.classes[owner]; has {
		about.Class = ld.classNames.Name(class)
	}
	return about
}
