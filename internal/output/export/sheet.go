package export

import (
	"cmp"
	"encoding/csv"
	"io"
	"math"
	"strconv"

	"github.com/confia-rcm/confia/internal/study"
)

// Sheet writes a table in confia's own form, with the cells of some fields under their headers.
func Sheet(w io.Writer, form study.Form, fields, headers []string, rows int, cells func(row int) study.Cells) error {
	if _, err := io.WriteString(w, ByteOrderMark+study.FormPrefix+form.String()+"\n"); err != nil {
		return err
	}
	out, line := csv.NewWriter(w), make([]string, len(fields))
	for i, header := range headers {
		line[i] = escapeFormula(header)
	}
	err := out.Write(line)
	for row := 0; row < rows && err == nil; row++ {
		own := cells(row)
		for i, f := range fields {
			line[i] = escapeFormula(own[f])
			if line[i] != own[f] && isNegative(own[f]) {
				line[i] = own[f]
			}
		}
		err = out.Write(line)
	}
	out.Flush()
	return cmp.Or(err, out.Error())
}

func isNegative(text string) bool {
	x, err := strconv.ParseFloat(text, 64)
	return err == nil && x < 0 && !math.IsInf(x, 0)
}
