package settings

import (
	"strings"

	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// NamedState returns the state that the user or the vocabulary gives a text.
func (s *Settings) NamedState(text string) (history.State, bool) {
	state, found := s.UserState(text)
	if !found {
		state, found = vocabulary.Known().States[vocabulary.CodeKey(text)]
	}
	return state, found
}

// StateOf returns the state that a text names, in any of the words that a log may have for it.
func StateOf(text string) (history.State, bool) { return (&Settings{}).NamedState(text) }

// UserState returns the state that the settings give a text.
func (s *Settings) UserState(text string) (history.State, bool) {
	state, found := s.Codes[vocabulary.ExactKey(text)]
	if !found { // a code such as 10 may come as 10.0, and a word with a full stop
		state, found = s.Codes[vocabulary.ExactKey(strings.TrimSuffix(strings.TrimSuffix(text, ".0"), "."))]
	}
	return state, found
}

func (s *Settings) setCodes(top *yamlfile.Node) error {
	if top.Kind != yamlfile.Map {
		return top.InvalidValue("PM01: corrective")
	}
	for _, n := range top.Items {
		state, isState := vocabulary.Known().States[vocabulary.CodeKey(n.Text)]
		if !isState && vocabulary.Known().Statuses[vocabulary.CodeKey(n.Text)] != vocabulary.Suspension {
			return n.Refuse(finding.BadChoice, stateNames())
		}
		s.Codes[vocabulary.ExactKey(n.Key)] = state
	}
	return nil
}
