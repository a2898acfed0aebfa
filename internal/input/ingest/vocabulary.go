package ingest

import (
	"embed"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// field is what a column can mean. Its name is the one that --column takes.
type field string

//go:embed headers.yaml codes.yaml schemes.yaml
var vocabularyFiles embed.FS

// meaning is one thing that a header can stand for.
type meaning struct {
	field          field
	rank           int // lower is likelier
	english, latin bool
}

type vocabulary struct {
	fields       []field
	headers      map[string][]meaning // by key, with the words both in order and sorted
	states       map[string]history.State
	statuses     map[string]status
	series       map[string]history.Series
	consequences map[string]fmea.Consequence
	policies     map[string]fmea.Policy
}

var known = sync.OnceValue(func() *vocabulary {
	v := &vocabulary{
		headers: map[string][]meaning{}, states: map[string]history.State{},
		statuses: map[string]status{}, series: map[string]history.Series{},
		consequences: map[string]fmea.Consequence{}, policies: map[string]fmea.Policy{},
	}
	for _, entry := range builtIn("headers.yaml").Items {
		v.fields = append(v.fields, field(entry.Key))
		v.addHeader(entry.Key, meaning{field: field(entry.Key), rank: 50, english: true})
		for _, language := range entry.Items {
			for rank, header := range strings.Split(language.Text, ",") {
				v.addHeader(header, meaning{field(entry.Key), rank, language.Key == "en", language.Key != "en"})
			}
		}
	}
	for _, state := range history.States {
		v.states[codeKey(state.String())] = state
	}
	for _, list := range builtIn("codes.yaml").Items {
		for _, entry := range list.Items {
			for text := range strings.SplitSeq(entry.Text+","+entry.Key, ",") {
				switch list.Key {
				case "states":
					v.states[codeKey(text)] = v.states[codeKey(entry.Key)]
				case "statuses":
					v.statuses[codeKey(text)] = status(entry.Key)
				case "consequences":
					v.consequences[codeKey(text)] = fmea.Consequence(entry.Key)
				case "policies":
					v.policies[codeKey(text)] = fmea.Policy(entry.Key)
				default:
					v.series[codeKey(text)] = history.Series(entry.Key)
				}
			}
		}
	}
	return v
})

func builtIn(name string) *yamlfile.Node {
	file, err := vocabularyFiles.Open(name)
	if err != nil {
		panic(err)
	}
	node, err := yamlfile.Read(name, file)
	if err != nil {
		panic(err)
	}
	return node
}

func (v *vocabulary) addHeader(header string, m meaning) {
	words := headerWords(header)
	for _, key := range []string{strings.Join(words, ""), sortedKey(words)} {
		i := slices.IndexFunc(v.headers[key], func(other meaning) bool { return other.field == m.field })
		if i < 0 {
			v.headers[key] = append(v.headers[key], m)
			continue
		}
		old := &v.headers[key][i]
		// A short list's ranks must not lift a header over those of a longer one.
		if old.latin && m.latin {
			m.rank = old.rank
		}
		*old = meaning{m.field, min(old.rank, m.rank), old.english || m.english, old.latin || m.latin}
	}
}

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	smallWords = wordSet("de del la el los las da do das dos the of en em in por per al and y e")
	idWords    = wordSet("id no n nr nro num numero number cod codigo code")
	// workWords surround a type without changing it.
	workWords = wordSet("mantenimiento mtto mantto mant maintenance manutencao parada paro stop outage downtime equipo")

	camelPattern   = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	bracketPattern = regexp.MustCompile(`\([^)]*\)|\[[^\]]*\]`)
)

// without drops the words of a set, unless that leaves none.
func without(words []string, set map[string]bool) []string {
	if kept := slices.DeleteFunc(slices.Clone(words), func(w string) bool { return set[w] }); len(kept) > 0 {
		return kept
	}
	return words
}

func headerWords(header string) []string {
	return without(table.Words(camelPattern.ReplaceAllString(header, "$1 $2")), smallWords)
}

func sortedKey(words []string) string {
	return " " + strings.Join(slices.Sorted(slices.Values(words)), " ")
}

// exactKey is what two spellings of one header or code have in common.
func exactKey(text string) string { return strings.Join(strings.Fields(table.Fold(text)), "") }

func codeKey(text string) string {
	return strings.Join(without(without(table.Words(text), smallWords), workWords), " ")
}

// meanings looks a header up, as it stands and then with less and less of it.
func (v *vocabulary) meanings(header string) []meaning {
	if len(header) > 200 {
		return nil
	}
	whole, bare := headerWords(header), headerWords(bracketPattern.ReplaceAllString(header, " "))
	isUnit := func(word string) bool { return table.UnitOf(word) != clock.NoUnit || powerUnits[word] > 0 }
	tries := [][]string{whole, bare}
	// "Minutos de parada" is "Horas de parada", and "km" a life as "horas" is.
	if i := slices.IndexFunc(bare, isUnit); i >= 0 && powerUnits[bare[i]] == 0 {
		tries = append(tries, slices.Replace(slices.Clone(bare), i, i+1, "hours"),
			slices.Replace(slices.Clone(bare), i, i+1, "horas"))
	}
	tries = append(tries, slices.DeleteFunc(slices.Clone(bare), isUnit), without(without(bare, idWords), currencyWords))
	for n, words := range tries {
		found := v.headers[strings.Join(words, "")]
		if found == nil {
			found = v.headers[sortedKey(words)]
		}
		found = slices.Clone(found)
		if len(words) == 0 || found == nil {
			continue
		}
		// A word for a unit may be a field of its own, as "Días" and "Meses" are.
		if n == 0 && len(words) == 1 && isUnit(words[0]) &&
			!slices.ContainsFunc(found, func(m meaning) bool { return m.field == "time" }) {
			found = append(found, meaning{field: "time", rank: 60})
		}
		for i := range found {
			if n >= 2 && slices.Compare(words, bare) != 0 && len(words) == 1 && isUnit(words[0]) {
				found[i].english, found[i].latin = false, false
			}
		}
		return found
	}
	return nil
}

var (
	currencyWords = wordSet("usd eur cop mxn pen clp ars brl pesos soles dolares euros reais")
	// powerUnits are in kilowatts.
	powerUnits = map[string]float64{"kw": 1, "mw": 1e3, "gw": 1e6, "hp": 0.7456998715822702, "cv": 0.73549875}
)

// unitOf returns the unit that a header names. That in brackets comes first, as
// in "Horas de parada (min)".
func unitOf(header string) clock.Unit {
	for _, part := range append(bracketPattern.FindAllString(header, -1), header) {
		words := headerWords(part)
		if slices.Equal(words, []string{"mm", "ss"}) {
			return clock.Minutes
		}
		if table.NotationOf(part) == table.DaysHoursMinutes {
			return clock.Hours
		}
		for i, word := range words {
			if word == "miles" && i+1 < len(words) && table.UnitOf(words[i+1]) != clock.NoUnit { // "miles de km"
				continue
			}
			if unit := table.UnitOf(word); unit != clock.NoUnit && (len(word) > 1 || i == len(words)-1) {
				return unit
			}
		}
	}
	return clock.NoUnit
}

var thousandsPattern = regexp.MustCompile(
	`(?:^|[^a-z0-9])(?:miles de|mil|milhares de|thousands?(?: of)?|[x×*]? ?1[., ]?000|10\^3)\s*([a-z]+)|([a-z]+)\W*[x×*] ?1[., ]?000(?:$|\D)`)

// scaleOf returns 1000 for a header that counts its unit in thousands, or else 1.
func scaleOf(header string) float64 {
	if m := thousandsPattern.FindStringSubmatch(table.Fold(header)); m != nil &&
		table.UnitOf(m[1]+m[2]) != clock.NoUnit {
		return 1000
	}
	return 1
}

// distance counts the letters to change to make one word of another.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// resembles reports whether a header is nearly one of a field's, or has one
// among its words.
func (v *vocabulary) resembles(header string, f field) bool {
	words := headerWords(header)
	key := strings.Join(words, "")
	for candidate, meanings := range v.headers {
		if len(key) < 60 && len(candidate) > 2 &&
			slices.ContainsFunc(meanings, func(m meaning) bool { return m.field == f }) &&
			(slices.Contains(words, candidate) || distance(key, candidate) <= len(candidate)/4) {
			return true
		}
	}
	return false
}
