package service

import (
	"archive/zip"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// Export writes the whole study as a zipped folder. The command line gives the same
// figures on it, and another server can import it. Its subfolders hold the original
// files and the records, which no analysis reads.
func (d StudyHandle) Export(ctx context.Context, w io.Writer) error {
	return d.View(ctx, func(tx *store.StudyTx) error {
		s, err := readWithoutLogs(tx, emptySnapshot(), true, d.Now())
		if err != nil {
			return err
		}
		x := &exporter{Snapshot: s, tx: tx, zip: zip.NewWriter(w)}
		for _, write := range []func() error{x.documents, x.logs, x.otherSheets, x.originals, x.records, x.zip.Close} {
			if err := write(); err != nil {
				return err
			}
		}
		return nil
	})
}

type exporter struct {
	*Snapshot
	tx     *store.StudyTx
	zip    *zip.Writer
	tables int
}

func (x *exporter) file(name string, write func(io.Writer) error) error {
	w, err := x.zip.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: x.tx.Now})
	if err != nil {
		return err
	}
	return write(w)
}

func (x *exporter) text(name string, content []byte) error {
	return x.file(name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func (x *exporter) documents() error {
	stored, err := ParseDocument(x.Settings)
	if err != nil {
		return err
	}
	top := &yamlfile.Node{}
	top.Set(x.Name, "name")
	top.Merge(stored.Without(settings.ReadingKeys...))
	if err := x.text(store.Settings, []byte(top.YAML())); err != nil ||
		strings.TrimSpace(x.Diagram.Content) == "" {
		return err
	}
	return x.text(store.Diagram, []byte(x.Diagram.Content))
}

var unsafeInName = regexp.MustCompile(`[^\pL\pN._ ()-]+`)

// SafeName makes a text fit to name a file on any system.
func SafeName(text string) string {
	runes := []rune(strings.Trim(unsafeInName.ReplaceAllString(text, "_"), ". "))
	return cmp.Or(string(runes[:min(len(runes), 80)]), "_")
}

// tableName numbers a table's file, so that a folder lists them in their order.
func (x *exporter) tableName(source finding.Source) string {
	x.tables++
	return fmt.Sprintf("%04d %s.csv", x.tables,
		SafeName(strings.TrimSuffix(source.File, path.Ext(source.File))+" "+source.Sheet))
}

func (x *exporter) table(
	name string, form study.Form, fields []string, rows int, cells func(row int) study.Cells,
) error {
	headers := make([]string, len(fields))
	for i, f := range fields {
		headers[i] = schema.Header(f, form, x.CapacityUnit)
	}
	return x.file(name, func(w io.Writer) error { return export.Sheet(w, form, fields, headers, rows, cells) })
}

func (x *exporter) logs() error {
	entries := map[int64][]history.Entry{}
	err := x.tx.EachEvent(store.EventFilter{}, func(e *store.Event) error {
		entries[e.Source] = append(entries[e.Source], e.Entry)
		return nil
	})
	for _, source := range x.logSources() {
		own := entries[source.ID]
		if err != nil || len(own) == 0 {
			continue
		}
		slices.SortStableFunc(own, func(a, b history.Entry) int { return cmp.Compare(a.Row, b.Row) })
		err = x.table(x.tableName(source.Name), source.Form, schema.LogFields(source.Form),
			len(own), func(row int) study.Cells { return schema.Events.Encode(&own[row]) })
	}
	return err
}

func (x *exporter) otherSheets() error {
	for _, sheet := range x.sheets() {
		name := sheet.Source.File
		if !sheet.Form.Kind.IsGrid() {
			name = x.tableName(sheet.Source)
		}
		if err := x.table(name, sheet.Form, schema.UsedFields(sheet), len(sheet.Rows), func(row int) study.Cells {
			return sheet.Rows[row].Cells
		}); err != nil {
			return err
		}
	}
	return nil
}

func (x *exporter) originals() error {
	imports, err := x.tx.Imports(store.Whole, store.Committed)
	if err != nil {
		return err
	}
	for _, i := range imports {
		for k, f := range i.Files {
			content, err := x.tx.Content(i, k)
			if err == nil {
				err = x.text(fmt.Sprintf("originals/%d.%d %s", i.ID, k+1, SafeName(f.Name)), content)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (x *exporter) records() error {
	return errors.Join(
		exportRecords(x, "changes", func(p store.Page) ([]*store.Change, error) { return x.tx.Changes("", "", p) }),
		exportRecords(x, "work-orders", func(p store.Page) ([]*work.Order, error) {
			return x.tx.Orders(store.OrderFilter{}, p)
		}),
		exportRecords(x, "plans", x.tx.Plans), exportRecords(x, "tasks", x.tx.Tasks),
		exportRecords(x, "reviews", x.tx.Reviews),
	)
}

func exportRecords[T any](x *exporter, name string, list func(store.Page) ([]T, error)) error {
	all, err := list(store.Whole)
	if err != nil {
		return err
	}
	return x.file("records/"+name+".json", func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", " ")
		return encoder.Encode(all)
	})
}
