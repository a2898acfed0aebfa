package web

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/importing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// InImport names one of a study's imports.
type InImport struct {
	InStudy
	Import int64 `path:"import"`
}

type importSummary struct {
	ID       int64                `json:"id"`
	State    store.ImportState    `json:"state" enum:"reading,needs_mapping,ready,committing,committed,undone,interrupted"`
	Who      string               `json:"who"`
	Uploaded time.Time            `json:"uploaded"`
	Files    []store.File         `json:"files"`
	Mapping  string               `json:"mapping" doc:"YAML."`
	Done     int                  `json:"rows_written"`
	ToDo     int                  `json:"rows_to_write"`
	Added    int                  `json:"added"`
	Changed  int                  `json:"changed"`
	Same     int                  `json:"unchanged"`
	Removed  int                  `json:"removed"`
	LeftOut  int                  `json:"left_out"`
	Tables   []store.TableOutcome `json:"tables"`
	Heads    []study.Head         `json:"heads"`
	Findings []export.Finding     `json:"findings" doc:"The first 50 of each code."`
	Remedies []export.Remedy      `json:"finding_summary"`
}

func (r *request) importSummary(i *store.Import) importSummary {
	sum := totalOf(i)
	s := importSummary{
		ID: i.ID, State: importing.StateOf(i), Who: i.Who, Uploaded: i.Uploaded, Files: i.Files,
		Mapping: i.Mapping, Done: i.Done, ToDo: i.ToDo,
		Added: sum.Added, Changed: sum.Changed, Same: sum.Unchanged, Removed: sum.Removed, LeftOut: sum.LeftOut,
		Tables: append([]store.TableOutcome{}, i.Outcome.Tables...), Heads: append([]study.Head{}, i.Outcome.Heads...),
	}
	s.Findings, s.Remedies = export.Worded(r.Locale, i.Outcome.Findings)
	for k := range s.Remedies {
		s.Remedies[k].Count = i.Outcome.Counts[s.Remedies[k].Code]
	}
	return s
}

type importCommit struct {
	Mapping *string `json:"mapping,omitempty" doc:"YAML with the keys of study.yaml that say how to read a file: columns, codes, where, dates and so on. It replaces the import's own."`
}

func (a *api) addImports() {
	const one = inStudy + "/imports/{import}"
	operation(a, "GET "+inStudy+"/imports", Viewer, "List the imports, the latest first",
		func(r *request, in *StudyList) (list[importSummary], error) {
			rows, err := service.Read(r.Context(), r.desk, func(tx *store.StudyTx) ([]*store.Import, error) {
				return tx.Imports(in.page())
			})
			return listOf(in.Paged, rows, r.importSummary), err
		})
	summary := map[string]*huma.MediaType{contentTypes[".json"]: {Schema: schemaOf[importSummary](a)}}
	needsMapping := &huma.Response{
		Description: "Nothing was stored but the files, which need mapping or cannot be used",
		Content:     summary,
	}

	op := a.raw("POST "+inStudy+"/imports", Engineer, "Import files, and commit them at once unless they need mapping",
		contentTypes[".json"], (*request).apiImport)
	op.RequestBody = &huma.RequestBody{
		Required: true,
		Content: map[string]*huma.MediaType{"multipart/form-data": {Schema: &huma.Schema{
			Type: huma.TypeObject, Required: []string{"file"},
			Properties: map[string]*huma.Schema{
				"file": {Type: huma.TypeArray, Items: &huma.Schema{Type: huma.TypeString, Format: "binary"}},
			},
		}}},
	}
	delete(op.Responses, "200")
	op.Responses["201"], op.Responses["422"] = &huma.Response{Description: "Committed", Content: summary}, needsMapping

	op = a.raw("POST "+one+"/commit", Engineer, "Commit an import, under its mapping or another",
		contentTypes[".json"], (*request).apiCommit)
	op.RequestBody = &huma.RequestBody{
		Content: map[string]*huma.MediaType{contentTypes[".json"]: {Schema: schemaOf[importCommit](a)}},
	}
	op.Responses["200"].Content, op.Responses["422"] = summary, needsMapping

	operation(a, "GET "+one, Viewer, "Get an import, with its progress", (*request).apiImportSummary)
	operation(a, "POST "+one+"/undo", Engineer, "Undo an import",
		func(r *request, in *InImport) (importSummary, error) {
			r.allowTransfer()
			if err := r.importer.Undo(r.Context(), in.Import); err != nil {
				return importSummary{}, err
			}
			return r.apiImportSummary(in)
		})
	action(a, "DELETE "+one, Engineer, "Discard an import that is not committed", func(r *request, in *InImport) error {
		return r.importer.Discard(r.Context(), in.Import)
	})
	a.raw("GET "+one+"/files/{file}", Viewer, "Get an original file, counted from 1",
		"application/octet-stream", (*request).original)
}

func (r *request) apiImportSummary(in *InImport) (importSummary, error) {
	i, err := r.importer.Get(r.Context(), in.Import)
	if err != nil {
		return importSummary{}, err
	}
	return r.importSummary(i), nil
}

func (r *request) apiImport() error {
	files, err := r.uploads()
	if err != nil {
		return err
	}
	i, err := r.importer.ImportFiles(r.Context(), files)
	if err != nil {
		return err
	}
	r.w.Header().Set("Location", apiRoot+r.importAddress(i.ID, ""))
	return r.sendImport(http.StatusCreated, i)
}

func (r *request) apiCommit() error {
	var body importCommit
	decoder := json.NewDecoder(r.Body)
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&body)
	if err != nil && !errors.Is(err, io.EOF) {
		return unreadable(err)
	}
	var mapping *yamlfile.Node
	if body.Mapping != nil {
		mapping, err = importing.MappingOf(&store.Import{Mapping: *body.Mapping})
		if err != nil {
			return err
		}
	}
	r.allowTransfer()
	i, err := r.importer.Finish(r.Context(), r.number("import"), mapping, true)
	if err != nil {
		return err
	}
	return r.sendImport(http.StatusOK, i)
}

// sendImport answers with an import, and with no success unless it is committed.
func (r *request) sendImport(status int, i *store.Import) error {
	if i.State != store.Committed {
		status = http.StatusUnprocessableEntity
	}
	return r.sendJSON(status, contentTypes[".json"], r.importSummary(i))
}
