package studytest

import (
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
)

// Hours returns a span of so many hours.
func Hours(amount float64) clock.Span { return clock.Span{Amount: amount, Unit: clock.Hours} }

// Days returns a span of so many days.
func Days(amount float64) clock.Span { return clock.Span{Amount: amount, Unit: clock.Days} }

// Task returns a task that is done at a regular interval.
func Task(text string, every clock.Span) *fmea.Task {
	return &fmea.Task{Text: text, Interval: fmea.Interval{Kind: fmea.Regular, Every: every}}
}

// Mode returns a failure mode that is fully described, with its decision stated.
func Mode(assetID, name string, consequence fmea.Consequence, policy fmea.Policy, tasks ...*fmea.Task) *fmea.Mode {
	return &fmea.Mode{
		Code:              name,
		Asset:             assetID,
		Function:          "Run for 24 h",
		FunctionalFailure: "Stops",
		Name:              name,
		Effect:            "No output",
		StatedConsequence: consequence,
		StatedPolicy:      policy,
		Tasks:             tasks,
	}
}

// Worksheet returns a worksheet that has columns for modes, answers and tasks.
func Worksheet(modes ...*fmea.Mode) fmea.Worksheet {
	return fmea.Worksheet{Modes: modes, HasModes: true, HasAnswers: true, HasTasks: true}
}
