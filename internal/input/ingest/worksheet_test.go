package ingest

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/input/phrase"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/testkit"
)

var intervalTexts = map[string]string{
	"Cada (3) meses": "3 months", "Cada tres (3) meses": "3 months", "Cada 24.000 horas": "24000 hours",
	"Semanalmente": "1 weeks",
	"Anual":        "1 years", "cada 30 maniobras": "30 cycles", "7500 km": "7500 km",
	"4 veces por semana": "0.25 weeks", "Dos veces al año": "6 months",
	"every other week": "2 weeks", "1,5 años": "1.5 years", "once meses": "11 months",
	"once a month": "1 months", "5 mil km": "5000 km",
	"500 h o 6 meses, lo que ocurra primero": "500 hours", "cada vez que se cambien las bandas": "tied",
	"Continuo": "continuous", "No aplica": "none",
	"bimensual": "not_understood", "1/2 año": "not_understood", "cada 2-3 meses": "not_understood",
	"500":          "not_understood",
	"según manual": "not_understood", "0 días": "not_understood",
}

func TestIntervalsAsPeopleWriteThem(t *testing.T) {
	for text, want := range intervalTexts {
		i := phrase.ParseInterval(text, clock.NoUnit)
		got := string(i.Kind)
		if i.Kind == fmea.Regular {
			got = fmt.Sprint(i.Every.Amount, " ", i.Every.Unit)
		}
		testkit.Equal(t, text, got, want)
		testkit.Equal(t, "the text kept", i.Text, text)
	}
}

func FuzzInterval(f *testing.F) {
	for text := range intervalTexts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if i := phrase.ParseInterval(text, clock.Hours); i.Kind == fmea.Regular &&
			(i.Every.Amount <= 0 || math.IsNaN(i.Every.Amount) || math.IsInf(i.Every.Amount, 0)) {
			t.Errorf("%q is every %v", text, i.Every)
		}
	})
}

func TestWorksheetsAsTeamsKeepThem(t *testing.T) {
	const want = "1A1 Pump|None|Seal|on_condition|Look|168; 1A2 Pump|None|Shaft|run_to_failure||0; 2A1 " +
		"Trip|Stuck|Relay|failure_finding|Test|8760"
	const decisions = "Y,N,N,Y,Y,,,,Look,weekly\n%sY,N,N,Y,N,N,N,,,\n%sN,,,,N,N,N,Y,Test,yearly\n"
	const questions = "H,S,E,O,H1,H2,H3,H4,Proposed task,Initial interval\n"
	for name, tables := range map[string][]string{
		"in one, with blanks": {
			"Function,Functional failure,Failure mode,Effect," + questions + "Pump,None,Seal,x," +
				fmt.Sprintf(decisions, ",,Shaft,x,", "Trip,Stuck,Relay,x,"),
		},
		"apart, by code": {"Ref," + questions + "1-A-1," + fmt.Sprintf(decisions, "1.a.02,", "2A1,"),
			"Code,Function,Functional failure,Failure mode,Effect\n1A1,Pump,None,Seal,x\n1A2,,,Shaft,x\n" +
				"2A1,Trip,Stuck,Relay,x"},
		"apart, on the customary forms": {
			"Function,,Functional failure,,Failure mode,,Failure effect\n1,Pump,A,None,1,Seal,x\n,,,,2,Shaft,x\n" +
				"2,Trip,A,Stuck,1,Relay,x",
			"F,FF,FM," + questions + ",,,,,,,S1,S2,S3\n,,,,,,,O1,O2,O3\n1,A,1," +
				fmt.Sprintf(decisions, ",,2,", "2,A,1,"),
		},
		"numbered in the text": {
			"Function,Functional failure,Failure mode,Effect," + questions +
				"1. Pump,A. None,1. Seal,x," + fmt.Sprintf(decisions, ",,2. Shaft,x,", "2. Trip,A. Stuck,1. Relay,x,"),
		},
	} {
		s, err := load("", tables...)
		if err != nil {
			t.Fatal(name, err)
		}
		var got []string
		for _, m := range s.Worksheet.Modes {
			task := m.Task()
			if task == nil {
				task = &fmea.Task{}
			}
			got = append(got, fmt.Sprintf("%s %s|%s|%s|%s|%s|%g", m.Code, m.Function,
				m.FunctionalFailure, m.Name, m.Decide().Policy, task.Text, task.Interval.In(clock.Hours, 0)))
		}
		testkit.Equal(t, name, strings.Join(got, "; "), want)
	}
}
