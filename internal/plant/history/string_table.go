package history

import "unicode/utf8"

// stringTable keeps many short texts end to end, each after a byte with its length, in blocks that
// never move.
type stringTable struct {
	blocks [][]byte
}

const (
	textBlockBytes = 1 << 20
	// maxTextBytes is how much of a note is kept, in bytes. It is for showing only.
	maxTextBytes = 255
)

func (t *stringTable) add(s string) TextID {
	const maxBlocks = 1<<12 - 1
	if s == "" || len(t.blocks) == maxBlocks {
		return 0
	}
	if len(s) > maxTextBytes {
		cut := maxTextBytes - len("…")
		for !utf8.RuneStart(s[cut]) {
			cut--
		}
		s = s[:cut] + "…"
	}
	last := len(t.blocks) - 1
	if last < 0 || len(t.blocks[last])+len(s) >= textBlockBytes {
		t.blocks = append(t.blocks, make([]byte, 1, textBlockBytes)) // no text begins at 0
		last++
	}
	at := TextID(last*textBlockBytes + len(t.blocks[last]))
	t.blocks[last] = append(t.blocks[last], byte(len(s)))
	t.blocks[last] = append(t.blocks[last], s...)
	return at
}

func (t *stringTable) get(at TextID) []byte {
	if at == 0 {
		return nil
	}
	rest := t.blocks[at/textBlockBytes][at%textBlockBytes:]
	return rest[1 : 1+int(rest[0])]
}
