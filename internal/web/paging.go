package web

import (
	"html/template"
	"strconv"

	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

// pageRows is how many rows of a list a page shows.
const pageRows = 100

// paging returns the part of a list that the page asks for, and one more row, to tell
// whether there are others.
func (r *request) paging() store.Page {
	return store.Page{Offset: int(endpoint.ParseNatural(r.Query("offset"))), Limit: pageRows + 1}
}

// pageOf drops the extra row that paging asked for, and returns the links to the previous and next pages.
func pageOf[T any](r *request, rows []T) ([]T, template.HTML) {
	var links []link
	offset := r.paging().Offset
	if offset > 0 {
		links = append(links, link{
			Text:    "← " + r.T("web.previous"),
			Address: r.CurrentURL("offset", strconv.Itoa(max(offset-pageRows, 0))),
		})
	}
	if len(rows) > pageRows {
		rows = rows[:pageRows]
		links = append(links,
			link{Text: r.T("web.next") + " →", Address: r.CurrentURL("offset", strconv.Itoa(offset+pageRows))})
	}
	return rows, r.links(links...)
}
