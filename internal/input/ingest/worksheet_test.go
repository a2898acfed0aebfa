package ingest

import (
	"fmt"
	"testing"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestWorksheetsAsTeamsKeepThem(t *testing.T) {
	type mode struct {
		code, function, failure, name string
		policy                        fmea.Policy
		task                          string
		everyHours                    float64
	}
	want := []mode{
		{"1A1", "Pump", "None", "Seal", "on_condition", "Look", 168},
		{"1A2", "Pump", "None", "Shaft", "run_to_failure", "", 0},
		{"2A1", "Trip", "Stuck", "Relay", "failure_finding", "Test", 8760},
	}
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
		var got []mode
		for _, m := range s.Worksheet.Modes {
			task := m.FirstTask()
			if task == nil {
				task = &fmea.Task{}
			}
			got = append(got, mode{
				m.Code, m.Function, m.FunctionalFailure, m.Name, m.Decide().Policy, task.Text,
				task.Interval.In(clock.Hours, 0),
			})
		}
		testkit.EqualSlices(t, name, got, want)
	}
}
