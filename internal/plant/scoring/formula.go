package scoring

import (
	"errors"
	"fmt"
	"strings"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/vm"

	"github.com/confia-rcm/confia/internal/stats"
)

// Formula is arithmetic on named numbers.
type Formula struct {
	Text    string
	program *vm.Program
}

// NewFormula compiles a formula that may use the given names, + − × /, ^, min,
// max, abs and "test ? a : b".
func NewFormula(text string, names []string) (*Formula, error) {
	values := map[string]float64{}
	for _, name := range names {
		values[name] = 1
	}
	source := strings.NewReplacer("×", "*", "−", "-", "÷", "/").Replace(text)
	if i := strings.IndexAny(source, `"'[{|`+"`"); i >= 0 || strings.Contains(source, "..") {
		return nil, fmt.Errorf("%q", source[max(i, 0):])
	}
	program, err := expr.Compile(source, expr.Env(values), expr.AsFloat64(), expr.MaxNodes(500),
		expr.DisableAllBuiltins(), expr.EnableBuiltin("min"), expr.EnableBuiltin("max"), expr.EnableBuiltin("abs"))
	if fault, located := errors.AsType[*file.Error](err); located {
		return nil, errors.New(fault.Message)
	}
	return &Formula{text, program}, err
}

// evaluate returns the formula's value, undefined after a division by zero.
func (f *Formula) evaluate(values map[string]float64) stats.Number {
	result, err := expr.Run(f.program, values)
	if x, isNumber := result.(float64); isNumber && err == nil {
		return stats.Number(x)
	}
	return stats.Undefined()
}
