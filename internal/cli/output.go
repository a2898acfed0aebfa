package cli

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/pdf"
	"github.com/confia-rcm/confia/internal/output/render"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/output/xlsx"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/study"
)

// format is a form of output.
type format string

const (
	asText format = "text"
	asJSON format = "json"
	asCSV  format = "csv"
	asHTML format = "html"
	asXLSX format = "xlsx"
	asPDF  format = "pdf"
	asICS  format = "ics"
)

var formatOfExtension = map[string]format{".txt": asText, ".json": asJSON, ".csv": asCSV, ".html": asHTML, ".htm": asHTML, ".xlsx": asXLSX, ".pdf": asPDF, ".ics": asICS}

// target is where a result goes, and in what form.
type target struct {
	path   string // "" for standard output
	format format
}

func (a *app) addOutputFlags(cmd *cobra.Command) {
	cmd.Flags().String("format", "", a.T("flag.format"))
	cmd.Flags().StringP("output", "o", "", a.T("flag.output"))
}

// target reads --format and -o. The first of the formats is the default.
func (o *options) target(formats ...format) target {
	t := target{textFlag(o.cmd, "output"), choice(o, "format", formats...)}
	if t.path == "" && (t.format == asXLSX || t.format == asPDF) { // not for a terminal
		o.fail(o.node("output").Refuse(finding.BadExtension, "."+string(t.format)))
	}
	if t.path == "" || t.path == "-" {
		return target{format: t.format}
	}
	if byName := formatOfExtension[strings.ToLower(filepath.Ext(t.path))]; slices.Contains(formats, byName) {
		t.format = byName
	} else if !o.given("format") {
		var extensions []string
		for extension, f := range formatOfExtension {
			if slices.Contains(formats, f) {
				extensions = append(extensions, extension)
			}
		}
		slices.Sort(extensions)
		o.fail(o.node("output").Refuse(finding.BadExtension, strings.Join(extensions, ", ")))
	}
	return t
}

var everyFormat = []format{asText, asJSON, asCSV, asHTML, asXLSX, asPDF}

// answer is a result in each of its forms. Only the one asked for is made.
type answer struct {
	study    *study.Study
	findings []finding.Finding
	// audit are findings that a document lists itself.
	audit    []finding.Finding
	document func() *view.Document
	json     func(io.Writer, export.Envelope) error
	csv      func(io.Writer) error
	calendar func(io.Writer) error
	// holdsFindings is true when the result itself lists them.
	holdsFindings bool
}

func jsonOf[Result any](result *Result) func(io.Writer, export.Envelope) error {
	return func(w io.Writer, e export.Envelope) error { return export.JSON(w, result, e) }
}

// deliver writes the findings to standard error, and the result to its target.
func (a *app) deliver(t target, r answer) error {
	all := slices.Concat(r.findings, r.audit)
	switch {
	case r.holdsFindings:
	case t.format != asJSON && t.format != asCSV:
		a.tell(report.Findings(a.Locale, r.findings))
	default:
		a.tell(report.Findings(a.Locale, all))
	}
	write := func(w io.Writer) error {
		switch t.format {
		case asJSON:
			return r.json(w, export.NewEnvelope(a.Locale, r.study, all))
		case asHTML:
			return render.HTML(w, r.document())
		case asXLSX:
			return xlsx.Write(w, r.document())
		case asPDF:
			return pdf.Write(w, r.document())
		case asICS:
			return r.calendar(w)
		case asCSV:
			if t.path != "" { // without this mark, Excel garbles the accents
				if _, err := io.WriteString(w, "\uFEFF"); err != nil {
					return err
				}
			}
			return r.csv(w)
		}
		return render.Text(w, r.document())
	}
	if t.path == "" {
		return buffered(a.stdout, write)
	}
	if err := writeFile(t.path, write); err != nil {
		return cannotWrite(t.path, err)
	}
	return nil
}

// tell writes a document to standard error, with a blank line after it.
func (a *app) tell(d *view.Document) {
	if len(d.Sections) > 0 && render.Text(a.stderr, d) == nil {
		a.say("")
	}
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	b := bufio.NewWriterSize(w, 64<<10)
	if err := write(b); err != nil {
		return err
	}
	return b.Flush()
}

// writeFile writes beside the file and then renames, so that neither a fault nor
// Ctrl-C leaves half a file or harms an older one.
func writeFile(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // a device or a pipe cannot be replaced
		return writeNew(path, os.O_WRONLY, write)
	}
	partial := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+"."+strconv.Itoa(os.Getpid()))
	stop := make(chan os.Signal, 1)
	signal.Notify(stop, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(stop)
	err := writeNew(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, write)
	if len(stop) > 0 {
		err = syscall.EINTR
	}
	if err == nil {
		err = os.Rename(partial, path)
	}
	if err != nil {
		_ = os.Remove(partial) // it may never have been made
	}
	return err
}

func writeNew(path string, mode int, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, mode, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, write), file.Close())
}

func cannotWrite(path string, err error) error {
	if pathErr, is := errors.AsType[*fs.PathError](err); is {
		err = pathErr.Err
	} else if linkErr, is := errors.AsType[*os.LinkError](err); is {
		err = linkErr.Err
	}
	return finding.Refuse(finding.Finding{Code: finding.CannotWrite, Source: finding.Source{File: path}, Value: err.Error()})
}
