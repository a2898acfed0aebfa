package api

import (
	"context"
	"net/http"
	"reflect"
	"regexp"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"github.com/confia-rcm/confia/internal/web/endpoint"
)

// describe starts the description of an operation. The route is "METHOD /path".
func describe(route string, needed endpoint.Permission, summary string) huma.Operation {
	method, path, _ := strings.Cut(route, " ")
	id := strings.ToLower(method) + strings.NewReplacer("/", "-", "{", "", "}", "").Replace(path)
	return huma.Operation{
		OperationID:  id,
		Method:       method,
		Path:         path,
		Summary:      summary,
		Description:  "Needs: " + string(needed) + ".",
		MaxBodyBytes: endpoint.MaxBodyBytes,
	}
}

// reply is the answer of an operation.
type reply[T any] struct{ Body T }

// operation adds an operation that answers with a body: with status 201 if its summary begins with "Add".
func operation[In, Out any](
	a *router, route string, needed endpoint.Permission, summary string, handle func(*request, *In) (Out, error),
) {
	op := describe(route, needed, summary)
	a.permission = needed
	if strings.HasPrefix(summary, "Add ") {
		op.DefaultStatus = http.StatusCreated
	}
	huma.Register(a.API, op, func(ctx context.Context, in *In) (*reply[Out], error) {
		r := ctx.Value(requestKey{}).(*request)
		out, err := handle(r, in)
		if err != nil {
			return nil, r.Explain(err)
		}
		return &reply[Out]{out}, nil
	})
}

// action adds an operation that answers with no body.
func action[In any](
	a *router, route string, needed endpoint.Permission, summary string, handle func(*request, *In) error,
) {
	a.permission = needed
	huma.Register(a.API, describe(route, needed, summary), func(ctx context.Context, in *In) (*struct{}, error) {
		r := ctx.Value(requestKey{}).(*request)
		if err := handle(r, in); err != nil {
			return nil, r.Explain(err)
		}
		return nil, nil
	})
}

var pathParameter = regexp.MustCompile(`\{(\w+)\}`)

// raw adds an operation whose handler reads the request and writes the response itself.
// It returns the description, for the caller to complete.
func (a *router) raw(
	route string, needed endpoint.Permission, summary, contentType string, handler func(*request) error,
) *huma.Operation {
	op := describe(route, needed, summary)
	for _, name := range pathParameter.FindAllStringSubmatch(op.Path, -1) {
		op.Parameters = append(op.Parameters,
			&huma.Param{Name: name[1], In: "path", Required: true, Schema: &huma.Schema{Type: huma.TypeString}})
	}
	op.Responses = map[string]*huma.Response{
		"200": {Description: "OK", Content: map[string]*huma.MediaType{contentType: {}}},
		"default": {
			Description: "Error",
			Content:     map[string]*huma.MediaType{endpoint.ProblemType: {Schema: schemaOf[endpoint.Problem](a)}},
		},
	}
	a.OpenAPI().AddOperation(&op)
	a.handle(op.Method+" "+Root+op.Path, needed, func(r *endpoint.Request) error { return handler(&request{r}) })
	return &op
}

func schemaOf[T any](a *router) *huma.Schema {
	return a.OpenAPI().Components.Schemas.Schema(reflect.TypeFor[T](), true, "")
}
