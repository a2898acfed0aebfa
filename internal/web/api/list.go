package api

import (
	"context"

	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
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
		rows = rows[:p.Limit]
		l.Next = new(p.Offset + p.Limit)
	}
	for _, row := range rows {
		l.Items = append(l.Items, shown(row))
	}
	return l
}

func deref[T any](row *T) T { return *row }

// studyList adds an operation that lists some of a study's records as they are.
func studyList[T any](
	a *router, path string, needed endpoint.Permission, summary string,
	read func(service.StudyHandle, context.Context, store.Page) ([]*T, error),
) {
	operation(a, "GET "+studyPath+path, needed, summary, func(r *request, in *StudyList) (list[T], error) {
		rows, err := read(r.Handle, r.Context(), in.page())
		return listOf(in.Paged, rows, deref), err
	})
}

// globalList adds an operation that lists something outside any study.
func globalList[T any](
	a *router, path string, needed endpoint.Permission, summary string, read func(*request, store.Page) ([]*T, error),
) {
	operation(a, "GET "+path, needed, summary, func(r *request, in *struct {
		Localized
		Paged
	}) (list[T], error) {
		rows, err := read(r, in.page())
		return listOf(in.Paged, rows, deref), err
	})
}
