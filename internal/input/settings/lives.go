package settings

import (
	"strings"

	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// This file reads the settings that overrule what is assumed in making lives.

func (s *Settings) setInService(n *yamlfile.Node) error {
	choice, err := yamlfile.Choice(n, "auto", "inferred", "window")
	switch choice {
	case "inferred":
		s.History.Silences = history.ExcludeFromAll
	case "window":
		s.History.Silences = history.CountAsRunning
	default:
		s.History.Silences = history.ExcludeFromLives
	}
	return err
}

// setUnlogged reads what to do with the stretches that are found, and the periods that the
// user knows of, in any mix.
func (s *Settings) setUnlogged(n *yamlfile.Node) error {
	s.History.Unlogged, s.History.UnloggedPeriods = history.ExcludeFromLives, nil
	for _, item := range n.AsList() {
		for text := range strings.SplitSeq(item.Text, ",") {
			text = strings.TrimSpace(text)
			switch strings.ToLower(text) {
			case "auto":
			case "exclude":
				s.History.Unlogged = history.ExcludeFromAll
			case "running":
				s.History.Unlogged = history.CountAsRunning
			default:
				period, ok := s.parseStretch(text)
				if !ok {
					return n.InvalidValue("auto, exclude, running, 2024-03-01..2024-05-15")
				}
				s.History.UnloggedPeriods = append(s.History.UnloggedPeriods, period)
			}
		}
	}
	s.History.UnloggedPeriods = clock.Merge(s.History.UnloggedPeriods)
	return nil
}

// parseStretch reads a day, a month or a year, or all from one such to another: "2024-03..2024-05".
func (s *Settings) parseStretch(text string) (clock.Window, bool) {
	first, last, isRange := strings.Cut(text, "..")
	if !isRange {
		last = first
	}
	from, errFrom := s.readPeriod(&yamlfile.Node{Text: strings.TrimSpace(first)})
	to, errTo := s.readPeriod(&yamlfile.Node{Text: strings.TrimSpace(last)})
	return clock.Window{From: from.From, To: to.To}, errFrom == nil && errTo == nil && from.From < to.To
}

func (s *Settings) setMergeWithin(n *yamlfile.Node) error {
	s.History.MergeWithin, s.Study.MergeWithin = 0, nil
	if strings.EqualFold(n.Text, "auto") {
		return nil
	}
	hours, err := hoursOrZero(n)
	if err != nil || hours > clock.HoursPerYear {
		return n.InvalidValue("auto, 0, 30min, 2h, 1 day")
	}
	s.History.MergeWithin, s.Study.MergeWithin = clock.FromHours(hours), &hours
	return nil
}

func (s *Settings) setFirstLife(n *yamlfile.Node) (err error) {
	const auto = "auto"
	s.Study.FirstLife, err = yamlfile.Choice(n, auto, study.FirstLifeFull, study.FirstLifeSuspend, study.FirstLifeOmit)
	if s.Study.FirstLife == auto {
		s.Study.FirstLife = study.FirstLifeAuto
	}
	return err
}

// setPlannedRenews reads an answer for all parts, or one for each: as a map, or as
// "seal=yes,bearing=no". The part "*" stands for all the others.
func (s *Settings) setPlannedRenews(n *yamlfile.Node) error {
	answers := map[string]bool{}
	s.Study.PlannedRenews = answers
	add := func(part, text string) error {
		part = strings.TrimSpace(part)
		if part == "*" {
			part = ""
		}
		text = strings.TrimSpace(text)
		if strings.EqualFold(text, "auto") {
			return nil
		}
		renews, err := (&yamlfile.Node{Text: text}).Bool()
		if err != nil {
			return n.InvalidValue("auto, yes, no, seal=yes")
		}
		answers[asset.LooseKey(part)] = renews
		return nil
	}
	if n.Kind == yamlfile.Map {
		for _, item := range n.Items {
			if err := add(item.Key, item.Text); err != nil {
				return err
			}
		}
		return nil
	}
	for _, item := range n.AsList() {
		for pair := range strings.SplitSeq(item.Text, ",") {
			cut := strings.LastIndex(pair, "=")
			if err := add(pair[:max(cut, 0)], pair[cut+1:]); err != nil {
				return err
			}
		}
	}
	return nil
}
