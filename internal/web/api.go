package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"reflect"
	"regexp"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/confia-rcm/confia/internal/analysis/review"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
)

const apiRoot = "/api/v1"

// api adds the routes under apiRoot. Its library checks their input and describes them.
type api struct {
	*Server
	huma.API
	needs Need // of the route that is being added
}

type requestKey struct{}

func init() {
	huma.DefaultArrayNullable = false
	// The library's own complaints take the form of ours.
	huma.NewError = func(status int, message string, causes ...error) huma.StatusError {
		p := &problem{Status: status, Title: http.StatusText(status), Code: "invalid_request", Detail: message}
		for _, cause := range causes {
			if detail, is := errors.AsType[*huma.ErrorDetail](cause); is { // without the value, which may be a password
				p.Detail, p.Field = p.Detail+"; "+detail.Location+": "+detail.Message,
					cmp.Or(p.Field, strings.TrimPrefix(detail.Location, "body."))
			} else if _, tooLarge := errors.AsType[*http.MaxBytesError](cause); tooLarge {
				p.Status = http.StatusRequestEntityTooLarge
			}
		}
		return p
	}
	huma.NewErrorWithContext = func(ctx huma.Context, status int, message string, causes ...error) huma.StatusError {
		if r, is := ctx.Context().Value(requestKey{}).(*request); is {
			message = r.T("problem.invalid_request", message)
		}
		return huma.NewError(status, message, causes...)
	}
}

// HandleFunc is how the library adds a route. It goes through the same door as a page.
func (a *api) HandleFunc(pattern string, handler func(http.ResponseWriter, *http.Request)) {
	a.handle(pattern, a.needs, func(r *request) error {
		if !strings.Contains(r.Header.Get("Content-Type"), "json") { // curl -d does not say so
			r.Header.Set("Content-Type", "application/json")
		}
		handler(r.w, r.WithContext(context.WithValue(r.Context(), requestKey{}, r)))
		return nil
	})
}

func (s *Server) addAPI() {
	config := huma.DefaultConfig("confia", s.Version)
	// its page of docs loads from elsewhere
	config.OpenAPIPath, config.DocsPath, config.SchemasPath, config.CreateHooks = "", "", "", nil
	config.RejectUnknownQueryParameters = true
	config.Servers = []*huma.Server{{URL: apiRoot}}
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}}
	config.Security = []map[string][]string{{"token": {}}, {}}
	config.Components.Schemas = huma.NewMapRegistry("#/components/schemas/", schemaName)
	config.Components.Schemas.RegisterTypeAlias(reflect.TypeFor[clock.Time](), reflect.TypeFor[*string]())
	config.Components.Schemas.RegisterTypeAlias(reflect.TypeFor[stats.Number](), reflect.TypeFor[*float64]())
	config.Components.Schemas.RegisterTypeAlias(reflect.TypeFor[history.State](), reflect.TypeFor[string]())
	config.Components.Schemas.RegisterTypeAlias(reflect.TypeFor[editing.Amount](), reflect.TypeFor[*float64]())
	a := &api{Server: s}
	a.API = huma.NewAPI(config, humago.NewAdapter(a, apiRoot))
	a.addStudies()
	a.addImports()
	a.addAnalyses()
	a.addEvents()
	a.addOrders()
	a.addTables()
	a.addPlans()
	a.addUsers()
	s.handle("GET "+apiRoot+"/openapi.json", Anyone, func(r *request) error {
		return r.sendJSON(http.StatusOK, "application/json", a.OpenAPI())
	})
}

// describe starts an operation from "METHOD /path", and what it needs and does.
func describe(route string, needs Need, summary string) huma.Operation {
	method, path, _ := strings.Cut(route, " ")
	id := strings.ToLower(method) + strings.NewReplacer("/", "-", "{", "", "}", "").Replace(path)
	return huma.Operation{
		OperationID:  id,
		Method:       method,
		Path:         path,
		Summary:      summary,
		Description:  "Needs: " + string(needs) + ".",
		MaxBodyBytes: mostBody,
	}
}

// reply is the answer of an operation.
type reply[T any] struct{ Body T }

// operation adds one that answers with a body. One whose summary begins with "Add" answers 201.
func operation[In, Out any](a *api, route string, needs Need, summary string, handle func(*request, *In) (Out, error)) {
	op := describe(route, needs, summary)
	a.needs = needs
	if strings.HasPrefix(summary, "Add ") {
		op.DefaultStatus = http.StatusCreated
	}
	huma.Register(a.API, op, func(ctx context.Context, in *In) (*reply[Out], error) {
		r := ctx.Value(requestKey{}).(*request)
		out, err := handle(r, in)
		if err != nil {
			return nil, r.explain(err)
		}
		return &reply[Out]{out}, nil
	})
}

// action adds an operation that answers with no body.
func action[In any](a *api, route string, needs Need, summary string, handle func(*request, *In) error) {
	a.needs = needs
	huma.Register(a.API, describe(route, needs, summary), func(ctx context.Context, in *In) (*struct{}, error) {
		r := ctx.Value(requestKey{}).(*request)
		if err := handle(r, in); err != nil {
			return nil, r.explain(err)
		}
		return nil, nil
	})
}

var pathParameter = regexp.MustCompile(`\{(\w+)\}`)

// raw adds an operation that reads and writes for itself, and returns it to be described further.
func (a *api) raw(route string, needs Need, summary, contentType string, handler func(*request) error) *huma.Operation {
	op := describe(route, needs, summary)
	for _, name := range pathParameter.FindAllStringSubmatch(op.Path, -1) {
		op.Parameters = append(op.Parameters,
			&huma.Param{Name: name[1], In: "path", Required: true, Schema: &huma.Schema{Type: huma.TypeString}})
	}
	op.Responses = map[string]*huma.Response{
		"200": {Description: "OK", Content: map[string]*huma.MediaType{contentType: {}}},
		"default": {
			Description: "Error",
			Content:     map[string]*huma.MediaType{problemType: {Schema: schemaOf[problem](a)}},
		},
	}
	a.OpenAPI().AddOperation(&op)
	a.handle(op.Method+" "+apiRoot+op.Path, needs, handler)
	return &op
}

func schemaOf[T any](a *api) *huma.Schema {
	return a.OpenAPI().Components.Schemas.Schema(reflect.TypeFor[T](), true, "")
}

// The inputs that many operations share. The library sees only exported ones.
type (
	// Worded is the language of messages.
	Worded struct {
		Lang string `query:"lang" enum:"en,es" doc:"By default, that of Accept-Language."`
	}
	// InStudy names a study.
	InStudy struct {
		Worded
		Study string `path:"study"`
	}
	// Paged asks for a part of a list.
	Paged struct {
		Offset int `query:"offset" minimum:"0" maximum:"1000000000"`
		Limit  int `query:"limit" minimum:"1" maximum:"1000" default:"100"`
	}
	// StudyList asks for a part of one of a study's lists.
	StudyList struct {
		InStudy
		Paged
	}
)

// page asks for one more row than is wanted, to tell whether there are others.
func (p Paged) page() store.Page { return store.Page{Offset: p.Offset, Limit: p.Limit + 1} }

// list is a part of a list.
type list[T any] struct {
	Items []T  `json:"items"`
	Next  *int `json:"next_offset" doc:"Null on the last page."`
}

// listOf makes a list of the rows of a page, each as the API shows it.
func listOf[Row, T any](p Paged, rows []Row, shown func(Row) T) list[T] {
	l := list[T]{Items: []T{}}
	if len(rows) > p.Limit {
		rows, l.Next = rows[:p.Limit], new(p.Offset+p.Limit)
	}
	for _, row := range rows {
		l.Items = append(l.Items, shown(row))
	}
	return l
}

func itself[T any](row *T) T { return *row }

// studyList adds an operation that lists some of a study's records as they are.
func studyList[T any](
	a *api, path string, needs Need, summary string, read func(*store.StudyTx, store.Page) ([]*T, error),
) {
	operation(a, "GET "+inStudy+path, needs, summary, func(r *request, in *StudyList) (list[T], error) {
		rows, err := service.Read(r.Context(), r.desk, func(tx *store.StudyTx) ([]*T, error) {
			return read(tx, in.page())
		})
		return listOf(in.Paged, rows, itself), err
	})
}

// ownList adds an operation that lists something outside any study.
func ownList[T any](
	a *api, path string, needs Need, summary string, read func(*request, *store.Tx, store.Page) ([]*T, error),
) {
	operation(a, "GET "+path, needs, summary, func(r *request, in *struct {
		Worded
		Paged
	}) (l list[T], err error) {
		err = r.db().Read(r.Context(), func(tx *store.Tx) error {
			rows, err := read(r, tx, in.page())
			l = listOf(in.Paged, rows, itself)
			return err
		})
		return l, err
	})
}

// releasedNames holds the schemas whose published name is not that of their Go type.
// Generated clients are written against these names, so they stay when a type is renamed.
var releasedNames = map[reflect.Type]string{
	reflect.TypeFor[review.Item]():           "ReviewItem",
	reflect.TypeFor[service.ConflictError](): "Clash",
}

func schemaName(t reflect.Type, hint string) string {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if name, found := releasedNames[t]; found {
		return name
	}
	return locale.Capital(huma.DefaultSchemaNamer(t, hint))
}
