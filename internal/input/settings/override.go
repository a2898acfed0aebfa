package settings

import (
	"fmt"

	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/study"
)

// Override is one setting that was given for a single run: as a flag, or as a parameter of an address.
type Override struct {
	// Section is the part of study.yaml that has the setting, such as "plan", or "" for its top level.
	Section string
	// Name is the setting's key as the user wrote it, such as "--first-life". Messages repeat it.
	Name string
	Text string
}

// Overrides is the settings that one run changes.
type Overrides []Override

// String tells one list of overrides from any other.
func (o Overrides) String() string { return fmt.Sprintf("%q", []Override(o)) }

// Override changes some settings. Each is read, and refused, just as the same key of a study.yaml is.
func (s *Settings) Override(overrides Overrides) error { return s.Apply(overrides.tree()) }

// OverrideInterval changes some of the IntervalKeys of one interval.
func OverrideInterval(spec study.IntervalSpec, overrides Overrides) (study.IntervalSpec, error) {
	return ReadInterval(overrides.tree(), spec)
}

// tree puts the overrides where a study.yaml would have them, for the same code to read.
func (o Overrides) tree() *yamlfile.Node {
	top := &yamlfile.Node{Kind: yamlfile.Map}
	for _, each := range o {
		if each.Section == "" {
			top.Set(each.Text, each.Name)
		} else {
			top.Set(each.Text, each.Section, each.Name)
		}
	}
	return top
}

// ParseWindow reads the first and the last day, month or year of a period. Either may be empty.
func ParseWindow(from, to string) (clock.Window, error) {
	s := New()
	err := s.Override(Overrides{{Name: "from", Text: from}, {Name: "to", Text: to}})
	return s.History.Window, err
}
