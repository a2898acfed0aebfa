package vocabulary

import (
	"regexp"
	"slices"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
)

var (
	// CurrencyWords are the currencies that a header or a cell may name.
	CurrencyWords = WordSet("usd eur cop mxn pen clp ars brl pesos soles dolares euros reais")
	// PowerUnits are in kilowatts.
	PowerUnits = map[string]float64{"kw": 1, "mw": 1e3, "gw": 1e6, "hp": 0.7456998715822702, "cv": 0.73549875}
)

// UnitOf returns the unit that a header names. That in brackets comes first, as
// in "Horas de parada (min)".
func UnitOf(header string) clock.Unit {
	for _, part := range append(BracketPattern.FindAllString(header, -1), header) {
		words := HeaderWords(part)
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
	`(?:^|[^a-z0-9])(?:miles de|mil|milhares de|thousands?(?: of)?|[x×*]? ?1[., ]?000|10\^3)\s*([a-z]+)|` +
		`([a-z]+)\W*[x×*] ?1[., ]?000(?:$|\D)`)

// ScaleOf returns 1000 for a header that counts its unit in thousands, or else 1.
func ScaleOf(header string) float64 {
	if m := thousandsPattern.FindStringSubmatch(table.Fold(header)); m != nil &&
		table.UnitOf(m[1]+m[2]) != clock.NoUnit {
		return 1000
	}
	return 1
}
