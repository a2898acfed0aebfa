package export

import (
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/stats"
)

// ByteOrderMark begins a file, or Excel garbles its accents.
const ByteOrderMark = "\uFEFF"

// record builds one row of a CSV file, and with the first also its header, so
// that a column's name and its value stand in one place.
type record struct {
	names, values []string
	named         bool
}

func (r *record) raw(name, value string) {
	r.values = append(r.values, value)
	if !r.named {
		r.names = append(r.names, name)
	}
}

// text adds a user's text. One that a spreadsheet would run as a formula gets
// an apostrophe in front.
func (r *record) text(name, value string) { r.raw(name, guarded(value)) }

func guarded(value string) string {
	if trimmed := strings.TrimLeft(value, " \t\r\n"); trimmed != "" &&
		strings.ContainsAny(value[:1]+trimmed[:1], "=+-@\t\r") {
		value = "'" + value
	}
	// Where the list separator is a semicolon, a spreadsheet splits the line there.
	if strings.ContainsAny(value, ";\t\n\r") {
		value = guardAfterSeparators(value)
	}
	return value
}

func guardAfterSeparators(value string) string {
	var b strings.Builder
	starts := false
	for _, c := range value {
		if starts && strings.ContainsRune("=+-@", c) {
			b.WriteByte('\'')
		}
		starts = strings.ContainsRune(";\t\n\r", c) || starts && (c == ' ' || c == '"')
		b.WriteRune(c)
	}
	return b.String()
}

func (r *record) number(name string, n stats.Number) { r.raw(name, n.String()) }
func (r *record) float(name string, x float64)       { r.number(name, stats.Number(x)) }
func (r *record) count(name string, n int)           { r.raw(name, strconv.Itoa(n)) }
func (r *record) flag(name string, b bool)           { r.raw(name, strconv.FormatBool(b)) }

func (r *record) interval(name string, i stats.Interval) {
	if r.named {
		r.values = append(r.values, i[0].String(), i[1].String())
		return
	}
	r.number(name+"_lower", i[0])
	r.number(name+"_upper", i[1])
}

// writeCSV writes a row for each item. With no item it writes the header that
// the zero item gives.
func writeCSV[Item any](w io.Writer, items []Item, fill func(*record, Item)) error {
	var first Item
	if len(items) > 0 {
		first = items[0]
	}
	var head record
	fill(&head, first)
	if err := csv.NewWriter(w).WriteAll([][]string{head.names}); err != nil {
		return err
	}
	// Writing out numbers is slow, so the cores share it, some thousands of rows at a time.
	for some := range slices.Chunk(slices.Collect(slices.Chunk(items, 256)), 32) {
		for _, text := range parallel.Map(len(some), func(i int) []byte {
			var b bytes.Buffer
			out, r := csv.NewWriter(&b), record{named: true}
			for _, item := range some[i] {
				r.values = r.values[:0]
				fill(&r, item)
				_ = out.Write(r.values) // memory cannot fail
			}
			out.Flush()
			return b.Bytes()
		}) {
			if _, err := w.Write(text); err != nil {
				return err
			}
		}
	}
	return nil
}
