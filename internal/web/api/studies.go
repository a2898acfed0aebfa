package api

import (
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

type studyName struct {
	Name string `json:"name"`
}

// InDocument names one of a study's documents.
type InDocument struct {
	InStudy
	Name string `path:"name" enum:"study.yaml,system.yaml"`
}

type documentText struct {
	Content string `json:"content"`
	Version int64  `json:"version" doc:"The version that was read. Any other is a conflict."`
}

func (a *router) addStudies() {
	globalList(a, "/studies", endpoint.SignedIn, "List the studies",
		(*request).VisibleStudies)
	operation(a, "POST /studies", endpoint.Admin, "Add a study", func(r *request, in *struct {
		Localized
		Body studyName
	}) (*store.Study, error) {
		return r.Site.Studies.Create(r.Context(), in.Body.Name)
	})
	operation(a, "GET "+studyPath, endpoint.Viewer, "Get a study", func(r *request, _ *InStudy) (*store.Study, error) {
		return r.Study, nil
	})
	action(a, "PATCH "+studyPath, endpoint.Engineer, "Rename a study", func(r *request, in *struct {
		InStudy
		Body studyName
	}) error {
		return r.Handle.Rename(r.Context(), in.Body.Name)
	})
	action(a, "DELETE "+studyPath, endpoint.Admin, "Delete a study for good", func(r *request, _ *InStudy) error {
		return r.Handle.Delete(r.Context())
	})
	a.raw("GET "+studyPath+"/export", endpoint.Viewer, "Export a study as a zipped folder",
		endpoint.ContentTypes[".zip"], (*request).SendExport)
	operation(a, "GET "+studyPath+"/documents/{name}", endpoint.Viewer, "Get the settings or the diagram",
		(*request).getDocument)
	operation(a, "PUT "+studyPath+"/documents/{name}", endpoint.Engineer, "Replace the settings or the diagram",
		func(r *request, in *struct {
			InDocument
			Body documentText
		}) (*store.Document, error) {
			typed := store.Document{Name: in.Name, Content: in.Body.Content, Version: in.Body.Version}
			if err := r.Editor.SaveDocument(r.Context(), typed); err != nil {
				return nil, err
			}
			return r.getDocument(&in.InDocument)
		})
	operation(a, "GET "+studyPath+"/assets", endpoint.Viewer, "List the assets, each before its parts",
		(*request).listAssets)
	operation(a, "GET "+studyPath+"/events", endpoint.Viewer, "List the events, the latest first",
		(*request).listEvents)
	operation(a, "GET "+studyPath+"/changes", endpoint.Viewer, "List the changes, the latest first",
		func(r *request, in *struct {
			StudyList
			Entity   store.Entity `query:"entity"`
			EntityID string       `query:"entity_id"`
		}) (list[store.Change], error) {
			rows, err := r.Handle.Changes(r.Context(), in.Entity, in.EntityID, in.page())
			return listOf(in.Paged, rows, deref), err
		})
}

func (r *request) getDocument(in *InDocument) (*store.Document, error) {
	return r.Handle.Document(r.Context(), in.Name)
}

type assetSummary struct {
	ID        string     `json:"id"`
	Name      string     `json:"name"`
	Parent    string     `json:"parent"`
	Class     string     `json:"class"`
	Down      bool       `json:"down"`
	DownSince clock.Time `json:"down_since"`
}

func (r *request) listAssets(in *struct {
	StudyList
	Search string `query:"q"`
}) (l list[assetSummary], err error) {
	v, err := r.Handle.Current(r.Context())
	if err != nil {
		return l, err
	}
	down := r.DownNow(v)
	branches := store.PageOf(endpoint.TreeOf(v).Search(in.Search), in.page())
	return listOf(in.Paged, branches, func(b report.Branch) assetSummary {
		a := assetSummary{
			ID:        b.Asset.ID,
			Name:      b.Asset.Name,
			Parent:    b.Asset.Parent,
			Class:     b.Asset.Class,
			DownSince: clock.Never,
		}
		if i := slices.IndexFunc(down, func(d ram.Stoppage) bool { return d.Asset == a.ID }); i >= 0 {
			a.Down = true
			a.DownSince = down[i].Since
		}
		return a
	}), nil
}
