package editing

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// codePattern matches a mode's code: its function's number, its functional failure's letter, and its own number.
var codePattern = regexp.MustCompile(`^(\d+)([A-Z])(\d+)$`)

// nextCode numbers a new mode as the method does: 1A1, 1A2, 1B1, 2A1. A row that only
// adds a task to a mode gets that mode's code.
func nextCode(rows []*store.Row, cells study.Cells) string {
	same := func(r *store.Row, fields ...string) bool {
		return !slices.ContainsFunc(fields, func(f string) bool { return asset.Key(r.Cells[f]) != asset.Key(cells[f]) })
	}
	var (
		function     int  // of the new mode, or 0 while no row has it
		failure      byte // likewise
		lastFunction int
		lastFailure  = map[int]byte{}   // by function
		lastMode     = map[string]int{} // by function and failure, as in "1A"
	)
	for _, r := range rows {
		if same(r, "asset", "component", "mode") && r.Cells["mode_code"] != "" &&
			(cells["function"] == "" || same(r, "function", "functional_failure")) {
			return r.Cells["mode_code"]
		}
		m := codePattern.FindStringSubmatch(r.Cells["mode_code"])
		if m == nil {
			continue
		}
		f, letter, prefix := codeNumber(m[1]), m[2][0], m[1]+m[2]
		lastFunction = max(lastFunction, f)
		lastFailure[f] = max(lastFailure[f], letter)
		lastMode[prefix] = max(lastMode[prefix], codeNumber(m[3]))
		if same(r, "asset", "function", "functional_failure") {
			function, failure = f, letter
		} else if same(r, "asset", "function") && failure == 0 {
			function = f
		}
	}
	if function == 0 || failure == 0 && lastFailure[function] == 'Z' {
		function = lastFunction + 1
	}
	if failure == 0 {
		failure = max(lastFailure[function]+1, 'A')
	}
	prefix := strconv.Itoa(function) + string(failure)
	return prefix + strconv.Itoa(lastMode[prefix]+1)
}

func codeNumber(digits string) int {
	n, _ := strconv.ParseInt(digits, 10, 32) // too large a number gives the largest
	return int(n)
}

// ModeOf returns as much of a failure mode as its decision needs.
func ModeOf(c study.Cells) *fmea.Mode {
	m := &fmea.Mode{StatedConsequence: fmea.Consequence(c["consequence"]), StatedPolicy: fmea.Policy(c["policy"])}
	for i, answer := range m.Answers.All() {
		switch c[strings.ToLower(fmea.QuestionCodes[i])] {
		case "Y":
			*answer = fmea.Yes
		case "N":
			*answer = fmea.No
		}
	}
	return m
}
