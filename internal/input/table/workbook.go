package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// workbook reads XLSX. The streaming readers of spreadsheet libraries give a
// cell's value without its format, so that 1:30 arrives as 0.0625 and a typed
// date cannot be told from a number; and they end a damaged sheet in silence.
type workbook struct {
	source    finding.Source
	parts     map[string]*zip.File
	strings   []string
	styles    []style
	epoch1904 bool
}

// style is what a number format makes of a number.
type style uint8

const (
	plainStyle style = iota
	percentStyle
	// These show a unit after the number, as 0" min" does.
	secondsStyle
	minutesStyle
	hoursStyle
	daysStyle
	dateStyle    // a date, a time of day or both
	elapsedStyle // [h]:mm
)

type relationships struct {
	List []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

type propertiesPart struct {
	Category string `xml:"category"`
}

type workbookPart struct {
	Properties struct {
		Date1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

type stylesPart struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Cells []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

func openWorkbook(source finding.Source, file File) ([]*Table, error) {
	archive, err := zip.NewReader(file, file.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, damaged(source, err)
	}
	w := &workbook{source: source, parts: map[string]*zip.File{}}
	var unzipped uint64
	for _, f := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
		// The zip reader holds each part to its declared size. No real sheet
		// shrinks two hundred times.
		unzipped += min(f.UncompressedSize64, MaxUnzippedBytes+1)
		if unzipped > MaxUnzippedBytes {
			return nil, tooLarge(source, MaxUnzippedBytes)
		}
		if f.UncompressedSize64 > 32<<20 && f.UncompressedSize64/200 > f.CompressedSize64 {
			return nil, tooLarge(source, 32<<20)
		}
	}
	switch {
	case w.parts["xl/workbook.bin"] != nil:
		return nil, refuse(finding.OtherFormat, source, "XLSB")
	case w.parts["content.xml"] != nil:
		return nil, refuse(finding.OtherFormat, source, "OpenDocument")
	case w.parts["xl/workbook.xml"] == nil:
		return nil, refuse(finding.OtherFormat, source, "ZIP")
	}
	tables, err := w.tables()
	if err != nil {
		return nil, damaged(source, err)
	}
	return tables, nil
}

// damaged turns an error of the zip or the XML into a refusal. It returns nil and refusals unchanged.
func damaged(source finding.Source, err error) error {
	if errors.Is(err, errLongLine) {
		return overLimit(finding.CellTooLong, source, 0, MaxCellBytes)
	}
	if _, refused := errors.AsType[finding.Refusal](err); refused || err == nil {
		return err
	}
	return refuse(finding.DamagedWorkbook, source, err.Error())
}

func (w *workbook) tables() ([]*Table, error) {
	var book workbookPart
	var links relationships
	bookErr := decodePart(w, "xl/workbook.xml", &book)
	linksErr := decodePart(w, "xl/_rels/workbook.xml.rels", &links)
	if err := errors.Join(bookErr, linksErr); err != nil {
		return nil, err
	}
	w.epoch1904 = book.Properties.Date1904
	if len(book.Sheets) > MaxTables {
		return nil, overLimit(finding.TooManyTables, w.source, 0, MaxTables)
	}
	sheetParts := map[string]string{}
	for _, link := range links.List {
		name, absolute := strings.CutPrefix(strings.ToLower(link.Target), "/")
		if !absolute {
			name = path.Join("xl", name)
		}
		var err error
		switch path.Base(link.Type) {
		case "worksheet":
			sheetParts[link.ID] = name
		case "sharedStrings":
			err = w.readStrings(name)
		case "styles":
			err = w.readStyles(name)
		}
		if err != nil {
			return nil, err
		}
	}
	var about propertiesPart
	_ = decodePart(w, "docprops/core.xml", &about) // a workbook needs no properties
	var tables []*Table
	for _, entry := range book.Sheets {
		if part, isWorksheet := sheetParts[entry.ID]; isWorksheet {
			s := &sheet{book: w, part: part, source: finding.Source{File: w.source.File, Sheet: entry.Name}}
			tables = append(tables, &Table{
				Source: s.source, Format: Workbook, Hidden: entry.State != "" && entry.State != "visible",
				Generated: about.Category == "confia report", epoch1904: w.epoch1904, scan: s.scan,
			})
		}
	}
	return tables, nil
}

// read passes a part's content to use.
func (w *workbook) read(name string, limit int, use func(io.Reader) error) error {
	f := w.parts[name]
	if f == nil {
		return errors.New(name + " is missing")
	}
	if f.UncompressedSize64 > uint64(limit) {
		return tooLarge(w.source, limit)
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	return errors.Join(use(&tokenLimitReader{reader: r}), r.Close())
}

// tokenLimitReader fails on XML that runs on and on without a tag, which a decoder
// would hold in memory.
type tokenLimitReader struct {
	reader io.Reader
	run    int
}

func (s *tokenLimitReader) Read(p []byte) (int, error) {
	n, err := s.reader.Read(p)
	s.run += n
	if bytes.IndexByte(p[:n], '<') >= 0 {
		s.run = 0
	}
	if s.run > maxLineBytes {
		return 0, errLongLine
	}
	return n, err
}

func decodePart[T workbookPart | relationships | stylesPart | propertiesPart](w *workbook, name string, into *T) error {
	return w.read(name, 32<<20, func(r io.Reader) error { return xml.NewDecoder(r).Decode(into) })
}

func (w *workbook) readStrings(name string) error {
	return w.read(name, MaxHeldBytes, func(r io.Reader) error {
		decoder := xml.NewDecoder(r)
		for {
			token, err := decoder.RawToken()
			if errors.Is(err, io.EOF) {
				return nil
			}
			if err != nil {
				return err
			}
			if start, ok := token.(xml.StartElement); ok && start.Name.Local == "si" {
				value, _, err := readValue(decoder, "si")
				if err != nil {
					return err
				}
				w.strings = append(w.strings, value)
				if len(w.strings) > MaxRows/2 {
					return tooLarge(w.source, MaxHeldBytes)
				}
			}
		}
	})
}

var escapePattern = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// readValue returns the text of a cell or a shared string, up to its end tag,
// and its formula.
func readValue(decoder *xml.Decoder, until string) (value, formula string, err error) {
	inside, phonetic := "", false
	for len(value)+len(formula) <= MaxCellBytes {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return "", "", err
		}
		switch t := token.(type) {
		case xml.StartElement:
			inside = t.Name.Local
			phonetic = phonetic || inside == "rPh"
			if inside == "f" {
				formula = "="
			}
		case xml.CharData:
			if inside == "f" {
				formula += string(t)
			} else if (inside == "v" || inside == "t") && !phonetic {
				value += string(t)
			}
		case xml.EndElement:
			inside = ""
			phonetic = phonetic && t.Name.Local != "rPh"
			if t.Name.Local != until {
				continue
			}
			if strings.Contains(value, "_x") {
				value = escapePattern.ReplaceAllStringFunc(value, func(escape string) string {
					code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern admits only hex digits
					return string(rune(code))
				})
			}
			return clean(value), formula, nil
		}
	}
	return "", "", errLongLine
}

func (w *workbook) readStyles(name string) error {
	var part stylesPart
	if err := decodePart(w, name, &part); err != nil {
		return err
	}
	custom := map[int]style{}
	for _, f := range part.Formats {
		custom[f.ID] = styleOfCode(f.Code)
	}
	for _, cell := range part.Cells {
		s, isCustom := custom[cell.Format]
		switch id := cell.Format; {
		case isCustom:
		case id == 9 || id == 10:
			s = percentStyle
		case id == 46:
			s = elapsedStyle
		case id >= 14 && id <= 22, id >= 27 && id <= 36, id == 45, id == 47, id >= 50 && id <= 58:
			s = dateStyle
		}
		w.styles = append(w.styles, s)
	}
	return nil
}

var (
	literalPattern = regexp.MustCompile(`"[^"]*"|[\\_*].|general|e[+-]`)
	elapsedPattern = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	bracketPattern = regexp.MustCompile(`\[[^\]]*\]`)
)

var unitStyles = map[clock.Unit]style{
	clock.Seconds: secondsStyle,
	clock.Minutes: minutesStyle,
	clock.Hours:   hoursStyle,
	clock.Days:    daysStyle,
}

func styleOfCode(code string) style {
	shown := plainStyle
	literals := strings.Join(literalPattern.FindAllString(strings.ReplaceAll(code, "General", ""), -1), "")
	if words := Words(strings.ReplaceAll(literals, `\`, "")); len(words) > 0 {
		shown = unitStyles[UnitOf(words[0])]
	}
	code = literalPattern.ReplaceAllString(strings.ToLower(code), "")
	switch bare := bracketPattern.ReplaceAllString(code, ""); {
	case elapsedPattern.MatchString(code):
		return elapsedStyle
	case strings.ContainsAny(bare, "ymdhs") && !strings.Contains(bare, "#"):
		return dateStyle
	case strings.Contains(bare, "%"):
		return percentStyle
	}
	return shown
}
