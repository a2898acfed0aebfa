package table

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/confia-rcm/confia/internal/plant/finding"
)

// The encodings of a text file.
const (
	UTF8        = "UTF-8"
	UTF16       = "UTF-16"
	Windows1252 = "Windows-1252"
	CodePage850 = "CP850"
	MacRoman    = "Mac Roman"
)

// textFile is a text file in any of the encodings that Windows and Excel write.
type textFile struct {
	source   finding.Source
	file     File
	encoding string
	skip     int64             // the byte-order mark
	utf16    encoding.Encoding // nil unless UTF-16
	legacy   *charmap.Charmap  // for the bytes that are not UTF-8
	head     string            // the first lines, decoded
}

func newText(source finding.Source, file File, head []byte) *textFile {
	t := &textFile{source: source, file: file, encoding: UTF8, legacy: charmap.Windows1252}
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	// Latin text in UTF-16 has a zero in nearly every second byte.
	many := len(head) / 3
	switch {
	case bytes.HasPrefix(head, []byte("\xEF\xBB\xBF")):
		t.skip = 3
	case bytes.HasPrefix(head, []byte("\xFF\xFE")) || zeros[1] > many && zeros[0] < zeros[1]/10+1:
		t.encoding, t.utf16 = UTF16, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(head, []byte("\xFE\xFF")) || zeros[0] > many && zeros[1] < zeros[0]/10+1:
		t.encoding, t.utf16 = UTF16, unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		if int64(len(head)) < file.Size() { // it may end in the middle of a letter
			head = head[:bytes.LastIndexAny(head, "\r\n")+1]
		}
		if !utf8.Valid(head) {
			t.encoding, t.legacy = codePage(head)
		}
	}
	decoded, _ := io.ReadAll(io.LimitReader(t.reader(), 64<<10)) // a fault shows again when the rows are read
	t.head = t.decode(decoded)
	return t
}

// codePage picks, among those that Excel saves CSV in, the code page that makes
// the most Spanish and Portuguese letters out of the bytes.
func codePage(head []byte) (string, *charmap.Charmap) {
	name, best, bestLetters := Windows1252, charmap.Windows1252, -1
	for _, page := range []struct {
		name  string
		chars *charmap.Charmap
	}{{Windows1252, charmap.Windows1252}, {CodePage850, charmap.CodePage850}, {MacRoman, charmap.Macintosh}} {
		letters := 0
		for i, b := range head {
			// Byte A0 is á in one page and a hard space in another.
			inWord := i > 0 && i+1 < len(head) && head[i-1] >= 'A' && head[i+1] >= 'a'
			if b >= 0x80 && (b != 0xA0 || inWord) &&
				strings.ContainsRune("áéíóúñüãõçâêôàÁÉÍÓÚÑÃÕÇº°\u00a0", page.chars.DecodeByte(b)) {
				letters++
			}
		}
		if bestLetters < 0 || letters > 2*bestLetters {
			name, best, bestLetters = page.name, page.chars, letters
		}
	}
	return name, best
}

func (t *textFile) reader() io.Reader {
	r := io.NewSectionReader(t.file, t.skip, t.file.Size()-t.skip)
	if t.utf16 != nil {
		return t.utf16.NewDecoder().Reader(r)
	}
	return r
}

// decode converts to UTF-8 byte by byte, because a file that two programs have written to may be
// partly in UTF-8 already.
func (t *textFile) decode(b []byte) string {
	if utf8.Valid(b) {
		return string(b)
	}
	var s strings.Builder
	s.Grow(len(b) + len(b)/8)
	for len(b) > 0 {
		r, size := utf8.DecodeRune(b)
		if r == utf8.RuneError && size == 1 {
			r = t.legacy.DecodeByte(b[0])
		}
		s.WriteRune(r)
		b = b[size:]
	}
	return s.String()
}

// Decode returns the content of a small text file, in whatever encoding.
func Decode(content []byte) string {
	t := newText(finding.Source{}, bytes.NewReader(content), content)
	decoded, _ := io.ReadAll(t.reader()) // neither memory nor the decoder can fail
	return t.decode(decoded)
}

// isBinary reports whether control characters are too many for a text. Zeros are
// let pass in greater numbers, since some exports pad with them.
func (t *textFile) isBinary() bool {
	controls, zeros := 0, 0
	for _, r := range t.head {
		switch {
		case r == 0:
			zeros++
		case r < ' ' && !strings.ContainsRune("\t\n\r\f\v\x1a\x1b", r), r == utf8.RuneError:
			controls++
		}
	}
	return controls > len(t.head)/50 || zeros > len(t.head)/2
}

// lineReader reads a text line by line, whatever ends them. The lines are parts of
// large blocks, so that reading one allocates nothing.
type lineReader struct {
	text    *textFile
	reader  io.Reader
	pending []byte   // read, but not yet a whole line
	block   string   // whole lines not yet split
	peeked  []string // split, but not yet taken
	err     error
}

func (t *textFile) lines() *lineReader { return &lineReader{text: t, reader: t.reader()} }

var errLongLine = errors.New("line too long")

func (l *lineReader) fill() bool {
	const blockBytes = 128 << 10
	for l.block == "" && l.err == nil {
		had := len(l.pending)
		l.pending = slices.Grow(l.pending, blockBytes)[:had+blockBytes]
		n, err := io.ReadFull(l.reader, l.pending[had:])
		l.pending = l.pending[:had+n]
		l.err = err
		end := len(l.pending)
		if errors.Is(err, io.ErrUnexpectedEOF) {
			l.err = io.EOF
		} else if err == nil { // a last \r may be half of \r\n
			end = bytes.LastIndexAny(bytes.TrimSuffix(l.pending, []byte("\r")), "\r\n") + 1
		}
		if end == 0 && len(l.pending) > maxLineBytes {
			l.err = errLongLine
		}
		l.block = l.text.decode(l.pending[:end])
		if strings.Contains(l.block, "\r") {
			l.block = strings.ReplaceAll(strings.ReplaceAll(l.block, "\r\n", "\n"), "\r", "\n")
		}
		l.pending = append(l.pending[:0], l.pending[end:]...)
	}
	return l.block != ""
}

func (l *lineReader) split() (line string, ok bool) {
	if l.block == "" && !l.fill() {
		return "", false
	}
	if end := strings.IndexByte(l.block, '\n'); end >= 0 {
		line, l.block = l.block[:end], l.block[end+1:]
	} else {
		line, l.block = l.block, ""
	}
	return line, true
}

func (l *lineReader) next() (line string, ok bool) {
	if len(l.peeked) == 0 {
		return l.split()
	}
	line, l.peeked = l.peeked[0], l.peeked[1:]
	return line, true
}

// peek returns a line to come, 0 for the next, without taking it.
func (l *lineReader) peek(i int) (string, bool) {
	for len(l.peeked) <= i {
		line, ok := l.split()
		if !ok {
			return "", false
		}
		l.peeked = append(l.peeked, line)
	}
	return l.peeked[i], true
}
