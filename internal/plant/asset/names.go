package asset

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Key returns what all spellings of an id have in common. It ignores case,
// spacing, a final stop, and what a spreadsheet does to an id made of digits: 001200, 1200
// and 1200.0 are one.
func Key(id string) string {
	if id != "" && id[0] > '9' && !strings.ContainsFunc(id, func(r rune) bool { return r <= ' ' || r > '~' || r == '.' || r == '/' }) { // most are plain tags
		return strings.ToLower(id)
	}
	folded := strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(id))
	parts := strings.Split(strings.TrimSuffix(folded, "."), "/")
	for i, part := range parts {
		if digits := strings.TrimSuffix(part, ".0"); digits != "" && strings.Trim(digits, "0123456789") == "" {
			parts[i] = "0" + strings.TrimLeft(digits, "0")
		}
	}
	return strings.Join(parts, "/")
}

// LooseKey is Key without accents. It matches the names that different people
// have typed in different tables.
func LooseKey(name string) string {
	return Key(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(name)))
}

// Names numbers ids as they are met, giving every spelling of one id the same
// number. The zero value is ready to use.
type Names struct {
	bySpelling index
	byKey      map[string]int32
	spellings  []spelling
	texts      []string  // of the spellings, which are thus few bytes for a row to touch
	ids        [][]int32 // the spellings of each id
}

type spelling struct{ id, uses int32 }

// Add counts one use of a spelling and returns its id's number, from 0 up.
func (n *Names) Add(text string) int32 {
	i, seen := n.bySpelling.get(text)
	if !seen {
		i = n.learn(strings.Clone(text))
	}
	n.spellings[i].uses++
	return n.spellings[i].id
}

func (n *Names) learn(text string) int32 {
	if n.byKey == nil {
		n.byKey = map[string]int32{}
	}
	key := Key(text)
	id, seen := n.byKey[key]
	if !seen {
		id = int32(len(n.ids))
		n.byKey[key], n.ids = id, append(n.ids, nil)
	}
	i := int32(len(n.spellings))
	n.bySpelling.add(text, i)
	n.ids[id] = append(n.ids[id], i)
	n.spellings, n.texts = append(n.spellings, spelling{id: id}), append(n.texts, strings.Join(strings.Fields(norm.NFC.String(text)), " "))
	return i
}

// Clone returns a copy that can be added to apart.
func (n *Names) Clone() Names {
	ids := make([][]int32, len(n.ids))
	for i, own := range n.ids {
		ids[i] = slices.Clip(own)
	}
	return Names{n.bySpelling.clone(), maps.Clone(n.byKey), slices.Clone(n.spellings), slices.Clip(n.texts), ids}
}

// Reset forgets how often the spellings of a Key were used, and returns its number.
func (n *Names) Reset(key string) (id int32, known bool) {
	if id, known = n.byKey[key]; known {
		for _, i := range n.ids[id] {
			n.spellings[i].uses = 0
		}
	}
	return id, known
}

// Len returns the number of ids.
func (n *Names) Len() int { return len(n.ids) }

// Name returns an id's commonest spelling, the first on a tie.
func (n *Names) Name(id int32) string { return n.Spellings(id)[0] }

// Spellings returns an id's spellings, with Name's first.
func (n *Names) Spellings(id int32) []string {
	if own := n.ids[id]; len(own) == 1 {
		return []string{n.texts[own[0]]}
	}
	var texts []string
	uses := map[string]int32{}
	for _, i := range n.ids[id] {
		if _, seen := uses[n.texts[i]]; !seen {
			texts = append(texts, n.texts[i])
		}
		uses[n.texts[i]] += n.spellings[i].uses
	}
	best := 0
	for i, text := range texts {
		if uses[text] > uses[texts[best]] {
			best = i
		}
	}
	texts[0], texts[best] = texts[best], texts[0]
	return texts
}

// Compare orders ids as people do, with P2 before P10.
func Compare(a, b string) int {
	digits := func(s string) (n int) {
		for n < len(s) && s[n]-'0' < 10 {
			n++
		}
		return n
	}
	shared := 0 // the ids of a fleet begin alike
	for shared < min(len(a), len(b)) && a[shared] == b[shared] && a[shared] < utf8.RuneSelf && a[shared]-'0' >= 10 {
		shared++
	}
	for x, y := strings.ToLower(a[shared:]), strings.ToLower(b[shared:]); x != "" && y != ""; {
		i, j := digits(x), digits(y)
		if i == 0 || j == 0 {
			i, j = 1, 1
		}
		if i != j {
			return i - j
		}
		if c := strings.Compare(x[:i], y[:j]); c != 0 {
			return c
		}
		x, y = x[i:], y[j:]
	}
	if len(a) != len(b) {
		return len(a) - len(b)
	}
	return strings.Compare(a, b)
}
