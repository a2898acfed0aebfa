package asset

import (
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Names numbers ids as they are met, giving every spelling of one id the same
// number. The zero value is ready to use.
type Names struct {
	bySpelling spellingIndex
	byKey      map[string]int32
	spellings  []spelling
	texts      []string  // by spelling; kept apart so that Add touches little memory
	ids        [][]int32 // the spellings of each id
}

type spelling struct{ id, uses int32 }

// Add counts one use of a spelling and returns its id's number, from 0 up.
func (n *Names) Add(text string) int32 {
	i, seen := n.bySpelling.get(text)
	if !seen {
		i = n.addSpelling(strings.Clone(text))
	}
	n.spellings[i].uses++
	return n.spellings[i].id
}

func (n *Names) addSpelling(text string) int32 {
	if n.byKey == nil {
		n.byKey = map[string]int32{}
	}
	key := Key(text)
	id, seen := n.byKey[key]
	if !seen {
		id = int32(len(n.ids))
		n.byKey[key] = id
		n.ids = append(n.ids, nil)
	}
	i := int32(len(n.spellings))
	n.bySpelling.add(text, i)
	n.ids[id] = append(n.ids[id], i)
	n.spellings = append(n.spellings, spelling{id: id})
	n.texts = append(n.texts, strings.Join(strings.Fields(norm.NFC.String(text)), " "))
	return i
}

// Clone returns an independent copy.
func (n *Names) Clone() Names {
	ids := make([][]int32, len(n.ids))
	for i, own := range n.ids {
		ids[i] = slices.Clip(own)
	}
	return Names{n.bySpelling.clone(), maps.Clone(n.byKey), slices.Clone(n.spellings), slices.Clip(n.texts), ids}
}

// Reset forgets how often the spellings of a Key were used, and returns its number.
func (n *Names) Reset(key string) (id int32, known bool) {
	id, known = n.byKey[key]
	if known {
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
