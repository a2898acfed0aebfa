// Package render draws a view.Document in each output format.
package render

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"sync"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/view"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"svg":  svg,
		"wide": func(c *chart.Chart) bool { return c.Width > chart.Half },
	}).Parse(pageSource))
})

// page is a document as its template wants it.
type page struct {
	*view.Document
	Style    template.CSS
	Script   template.JS
	Policy   string
	Sections []section
}

type section struct {
	*view.Section
	Depth    int
	Blocks   []block
	Sections []section
}

// block has one field set, since templates cannot switch on a type.
type block struct {
	Document   *view.Document
	Paragraph  view.Paragraph
	Remark     view.Remark
	Statements view.Statements
	Figures    view.Figures
	Charts     view.Charts
	Table      *view.Table
	Numeric    []bool // of the table's columns
}

// HTML writes one page that needs no other file, and may load none.
func HTML(w io.Writer, d *view.Document) error {
	hash := sha256.Sum256([]byte(pageScript))
	return pageTemplate().Execute(w, page{
		Document: d, Sections: sections(d, d.Sections, 2),
		Style: template.CSS(pageStyle), Script: template.JS(pageScript), //nolint:gosec // our own files
		Policy: "default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'",
	})
}

func sections(d *view.Document, from []*view.Section, depth int) []section {
	all := make([]section, len(from))
	for i, s := range from {
		all[i] = section{Section: s, Depth: depth, Sections: sections(d, s.Sections, depth+1)}
		for _, each := range s.Blocks {
			b := block{Document: d}
			switch each := each.(type) {
			case view.Paragraph:
				b.Paragraph = each
			case view.Remark:
				b.Remark = each
			case view.Statements:
				b.Statements = each
			case view.Figures:
				b.Figures = each
			case view.Charts:
				b.Charts = each
			case *view.Table:
				b.Table = each
				for column := range each.Headers {
					b.Numeric = append(b.Numeric, each.Numeric(column))
				}
			}
			all[i].Blocks = append(all[i].Blocks, b)
		}
	}
	return all
}
