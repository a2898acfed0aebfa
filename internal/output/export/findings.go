package export

import (
	"io"
	"strconv"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// FindingsCSV writes a row for each finding.
func FindingsCSV(w io.Writer, l locale.Locale, findings []finding.Finding) error {
	return writeCSV(w, findings, func(r *record, f finding.Finding) {
		var code, severity, row, message, remedy string
		if f.Code != nil {
			code, severity = f.Code.Name, f.Code.Severity.String()
			message, remedy = l.Finding(&f), l.Remedy(&f)
		}
		if f.Row > 0 {
			row = strconv.Itoa(f.Row)
		}
		r.raw("code", code)
		r.raw("severity", severity)
		r.text("file", f.Source.File)
		r.text("sheet", f.Source.Sheet)
		r.raw("row", row)
		r.text("subject", f.Subject)
		r.boolean("left_out", f.Code != nil && f.Code.ExcludesRow)
		r.text("message", message)
		r.text("remedy", remedy)
	})
}
