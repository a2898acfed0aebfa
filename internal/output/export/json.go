// Package export writes results for programs and spreadsheets: JSON and CSV,
// unrounded, with keys that are the same in every language. It also writes a
// plan as iCalendar, and a table in confia's own form.
package export

import (
	"encoding/json"
	"io"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/study"
)

// Envelope is what every JSON answer has besides its results.
type Envelope struct {
	Study    About     `json:"study"`
	Findings []Finding `json:"findings"`
	// Remedies has the remedy of each code once, since findings may be many.
	Remedies []Remedy `json:"finding_summary"`
}

// About describes the study.
type About struct {
	Name         string       `json:"name"`
	Window       clock.Window `json:"window"`
	Confidence   float64      `json:"confidence"`
	Currency     string       `json:"currency,omitempty"`
	CapacityUnit string       `json:"capacity_unit,omitempty"`
}

// Finding is a finding with its words.
type Finding struct {
	Code     string `json:"code"`
	Severity string `json:"severity"`
	File     string `json:"file,omitempty"`
	Sheet    string `json:"sheet,omitempty"`
	Row      int    `json:"row,omitempty"`
	Subject  string `json:"subject,omitempty"`
	Column   string `json:"column,omitempty"`
	LeftOut  bool   `json:"left_out,omitempty"`
	Message  string `json:"message"`
}

// Remedy sums up the findings of one code.
type Remedy struct {
	Code     string `json:"code"`
	Severity string `json:"severity"`
	Count    int    `json:"count"`
	Remedy   string `json:"remedy"`
}

// NewEnvelope words the findings.
func NewEnvelope(l locale.Locale, s *study.Study, findings []finding.Finding) Envelope {
	e := Envelope{Study: About{s.Name, s.Window(), s.Confidence, s.Currency, s.CapacityUnit}}
	e.Findings, e.Remedies = Worded(l, findings)
	return e
}

// Worded returns findings with their words, and the remedy of each code.
func Worded(l locale.Locale, findings []finding.Finding) ([]Finding, []Remedy) {
	worded, remedies := make([]Finding, len(findings)), []Remedy{}
	for i := range findings {
		f := &findings[i]
		worded[i] = Finding{
			f.Code.Name, f.Code.Severity.String(), f.Source.File, f.Source.Sheet, f.Row,
			f.Subject, f.Column, f.Code.LeavesOut, l.Finding(f),
		}
	}
	for _, g := range finding.ByCode(findings) {
		remedies = append(remedies,
			Remedy{g.Code.Name, g.Code.Severity.String(), len(g.Findings), l.Remedy(&g.Findings[0])})
	}
	return worded, remedies
}

// Check is the result of checking a study.
type Check struct {
	Tables []study.Table `json:"tables"`
}

// JSON writes one object with the fields of a result, and then the envelope's.
func JSON[Result any](w io.Writer, result *Result, e Envelope) error {
	first, err := json.MarshalIndent(result, "", " ")
	if err != nil {
		return err
	}
	second, err := json.MarshalIndent(e, "", " ")
	if err != nil {
		return err
	}
	for _, part := range [][]byte{first[:len(first)-len("\n}")], []byte(","), second[len("{"):], []byte("\n")} {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}
