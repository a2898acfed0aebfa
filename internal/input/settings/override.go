package settings

import (
	"fmt"

	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/clock"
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
func (s *Settings) Override(overrides Overrides) error {
	top := &yamlfile.Node{Kind: yamlfile.Map}
	for _, o := range overrides {
		if o.Section == "" {
			top.Set(o.Text, o.Name)
		} else {
			top.Set(o.Text, o.Section, o.Name)
		}
	}
	return s.Apply(top)
}

// ParseWindow reads the first and the last day, month or year of a period. Either may be empty.
func ParseWindow(from, to string) (clock.Window, error) {
	s := New()
	err := s.Override(Overrides{{Name: "from", Text: from}, {Name: "to", Text: to}})
	return s.History.Window, err
}
