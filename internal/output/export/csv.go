package export

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/stats"
)

// ByteOrderMark goes at the start of a CSV file, so that Excel reads it as UTF-8.
const ByteOrderMark = "\uFEFF"

// record builds one row of a CSV file. Until headerDone is set it also collects the column names,
// so that a column's name and its value are given in one place.
type record struct {
	names, values []string
	headerDone    bool
}

func (r *record) raw(name, value string) {
	r.values = append(r.values, value)
	if !r.headerDone {
		r.names = append(r.names, name)
	}
}

// text adds a user's text. One that a spreadsheet would run as a formula gets
// an apostrophe in front.
func (r *record) text(name, value string) { r.raw(name, escapeFormula(value)) }

// escapeFormula puts an apostrophe wherever a spreadsheet would start reading a formula.
func escapeFormula(value string) string {
	trimmed := strings.TrimLeft(value, " \t\r\n")
	if trimmed != "" && strings.ContainsAny(value[:1]+trimmed[:1], "=+-@\t\r") {
		value = "'" + value
	}
	// Where the list separator is a semicolon, a spreadsheet splits the line there.
	if strings.ContainsAny(value, ";\t\n\r") {
		value = escapeAfterSeparators(value)
	}
	return value
}

func escapeAfterSeparators(value string) string {
	var b strings.Builder
	atCellStart := false
	for _, c := range value {
		if atCellStart && strings.ContainsRune("=+-@", c) {
			b.WriteByte('\'')
		}
		atCellStart = strings.ContainsRune(";\t\n\r", c) || atCellStart && (c == ' ' || c == '"')
		b.WriteRune(c)
	}
	return b.String()
}

func (r *record) number(name string, n stats.Number) { r.raw(name, n.String()) }
func (r *record) float(name string, x float64)       { r.number(name, stats.Number(x)) }
func (r *record) count(name string, n int)           { r.raw(name, strconv.Itoa(n)) }
func (r *record) boolean(name string, b bool)        { r.raw(name, strconv.FormatBool(b)) }

func (r *record) interval(name string, i stats.Interval) {
	if r.headerDone {
		r.values = append(r.values, i.Lower.String(), i.Upper.String())
		return
	}
	r.number(name+"_lower", i.Lower)
	r.number(name+"_upper", i.Upper)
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
		return fmt.Errorf("writing CSV: %w", err)
	}
	// Formatting numbers is slow, so chunks are formatted in parallel. Batches bound the memory used.
	const rowsPerChunk, chunksPerBatch = 256, 32
	chunks := slices.Collect(slices.Chunk(items, rowsPerChunk))
	for batch := range slices.Chunk(chunks, chunksPerBatch) {
		formatted := parallel.Map(len(batch), func(i int) []byte { return formatRows(batch[i], fill) })
		for _, rows := range formatted {
			if _, err := w.Write(rows); err != nil {
				return fmt.Errorf("writing CSV: %w", err)
			}
		}
	}
	return nil
}

func formatRows[Item any](items []Item, fill func(*record, Item)) []byte {
	var b bytes.Buffer
	out := csv.NewWriter(&b)
	r := record{headerDone: true}
	for _, item := range items {
		r.values = r.values[:0]
		fill(&r, item)
		_ = out.Write(r.values) // writing to a buffer cannot fail
	}
	out.Flush()
	return b.Bytes()
}
