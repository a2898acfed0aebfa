package cli

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

// The tables here are made up, and their scores worked out by hand.

func TestTheFourSchemes(t *testing.T) {
	risk := file(t, "c.csv", "asset,frequency,impact,flexibility,cost,safety\nA,2,6,1,3,1\nB,4,10,shared,2,8\n"+
		"C,3,4,4,1,9\n")
	runJSON(t, "criticality", risk).has(1e-12, map[string]any{
		"items.0.id": "B", "items.0.score": 120, "items.0.class": "high", "items.1.score": 78,
		"items.1.class": "medium", "items.2.score": 20, "items.2.class": "low",
		"findings.code=out_of_scale.row": 4, "items.2.changes.factor=frequency.class": "medium",
	})
	weighted := file(t, "c.csv", "asset,frequency,production,cost,safety,environment\nA,3,4,2,5,1\n")
	runJSON(t, "criticality", weighted, "--scheme", "weighted").has(1e-12,
		map[string]any{"items.0.score": 3 * (1 + 0.2 + 1.5 + 0.35)})
	runJSON(t, "criticality", file(t, "c.csv", "Equipo,Código máquina,Código trabajo\nA,7,9\n")).has(0,
		map[string]any{"scheme": "rime", "items.0.score": 63})
	runJSON(t, "criticality", file(t, "c.csv", "asset,noise,age,access\nA,1,2,3\nB,3,3,3\n"), "--scheme", "sum").has(0,
		map[string]any{"items.0.score": 9, "items.1.score": 6})
}

func TestScoresComeFromRawValuesAndTheHistory(t *testing.T) {
	log := file(t, "log.csv", "asset,date,hours,type,cost\nA,2023-02-01,10,F,100\nA,2023-05-01,30,F,100\n"+
		"A,2023-09-01,20,F,100\nB,2023-03-01,0.5,F,100\n")
	scores := file(t, "c.csv", "asset,flexibility,safety\nA,2,1\nB,1,0\n")
	runJSON(t, "criticality", log, scores, "--from", "2023", "--to", "2023").has(1e-12, map[string]any{
		"items.0.factors.name=frequency.raw": 3, "items.0.factors.name=impact.raw": 20,
		"items.0.score": 4 * (6*2 + 1 + 1), "items.1.score": 2 * (1 + 1),
	})
	own := file(t, "study.yaml", "scheme:\n  factors:\n    age: {bands: [{below: 10, score: 1}, {score: 3}]}\n"+
		"    harm: {scale: 1-5}\n  score: age * harm ^ 2\n  classes: [{up_to: 20, class: C}, {class: A}]\n")
	runJSON(t, "criticality", file(t, "c.csv", "asset,age,harm\nP,10,4\nQ,9.9,4\n"), "--settings", own).has(0,
		map[string]any{
			"items.0.score": 48, "items.0.class": "A", "items.1.score": 16, "items.1.class": "C",
		})
}

const sheetHeader = "Code,Function,Functional failure,Failure mode,Effect,H,S,E,O,H1,H2,H3,H4,H5,S4," +
	"Task,Interval,P-F interval,Beta,Task cost,Failure cost,MTBF\n"

// Each row of the table in the methods, and each finding of the audit.
func TestTheDecisionDiagramAndItsAudit(t *testing.T) {
	for _, c := range []struct{ row, consequence, policy, finding string }{
		{"N,,,,N,N,N,Y,,,Test,yearly", "hidden", "failure_finding", ""},
		{"N,,,,N,N,N,N,Y,,Add an alarm,", "hidden", "redesign", ""},
		{"N,,,,N,N,N,N,N,,,", "hidden", "run_to_failure", ""},
		{"Y,Y,,,N,N,N,,,Y,Look and change,monthly", "safety", "combination", ""},
		{"Y,N,Y,,N,N,N,,,N,No scheduled maintenance,", "environmental", "redesign", "unsafe_run_to_failure"},
		{"Y,N,N,Y,Y,,,,,,Look,3 months,8 weeks", "operational", "on_condition", "interval_exceeds_pf"},
		{"Y,N,N,N,N,Y,,,,,Rebuild,yearly,,0.8", "non_operational", "restoration", "no_wear_out"},
		{"Y,N,N,Y,Y,,,,,,Look,daily,,,50,1000,5 years", "operational", "on_condition", "task_costs_more"},
		{"Y,N,N,Y,N,N,Y,Y,,,Change,yearly", "operational", "discard", "evident_failure_finding"},
		{"Y,N,N,Y,Y,Y,,,,,Look,weekly", "operational", "on_condition", "contradictory_answers"},
		{"Y,N,N,Y,,,Y,,,,Change,yearly", "operational", "discard", "missing_answers"},
		{"Y,N,N,Y,Y,,,,,,Look,now and then", "operational", "on_condition", "interval_not_understood"},
	} {
		r := runJSON(t, "rcm", file(t, "w.csv", sheetHeader+"1A1,Lift 5 t,Drops it,Rope,Falls,"+c.row+"\n"))
		r.has(0, map[string]any{"modes.0.consequence": c.consequence, "modes.0.policy": c.policy})
		var codes []string
		for _, f := range r.at("findings").([]any) {
			codes = append(codes, f.(map[string]any)["code"].(string))
		}
		testkit.Equal(t, c.row, strings.Join(codes, " "), c.finding)
	}
}

func TestAPlainFMEA(t *testing.T) {
	fmea := file(t, "f.csv", "Function,Potential failure mode,Effect,S,O,D,RPN\nTurn,Seizes,,8,5,3,100\n")
	runJSON(t, "rcm", fmea).has(0, map[string]any{
		"modes.0.rpn": 120, "modes.0.action_due": true, "modes.0.policy": nil, "findings.code=rpn_mismatch.row": 2,
		"findings.code=missing_effect.subject": "1A1", "findings.code=function_without_standard.row": 2,
	})
}

// weibullLives writes the quantiles of a Weibull with η = 1000 as a group's lives.
func weibullLives(group string, beta float64) string {
	var rows string
	for i := range 40 {
		rows += fmt.Sprintf("%s,%.4f,F,%s\n", group, 1000*math.Pow(-math.Log(1-(float64(i)+0.5)/40), 1/beta), group)
	}
	return rows
}

func TestTheHistoryJudgesEachDecision(t *testing.T) {
	data := file(t, "l.csv", "group,hours,status,failure mode\n"+weibullLives("belt", 3)+weibullLives("card", 0.6)+
		weibullLives("seal", 3)+weibullLives("rope", 3)+weibullLives("vane", 3)+weibullLives("fuse", 1))
	sheet := file(t, "w.csv", sheetHeader+
		"1A1,Run 24 h,Stops,belt,x,Y,N,N,Y,N,N,Y,,,,Change,400 h\n1A2,,,card,x,Y,N,N,Y,N,N,Y,,,,Change,400 h\n"+
		"1A3,,,seal,x,Y,N,N,Y,N,N,Y,,,,Change,2000 h\n"+
		"1A4,,,rope,x,Y,N,N,Y,N,N,N,,,,No scheduled maintenance,,,,100,1000\n1A5,,,vane,x\n")
	runJSON(t, "rcm", data, sheet).has(0, map[string]any{
		"modes.0.evidence.verdict": "supported", "modes.1.evidence.verdict": "contradicted",
		"modes.1.evidence.reason": "no_wear_out",
		"modes.2.evidence.reason": "too_late", "modes.3.evidence.reason": "replacement_pays",
		"modes.4.policy": nil, "modes.4.proposal.policy": "discard", "findings.code=unlisted_mode.subject": "fuse",
	})
	runJSON(t, "interval", data, "--group", "belt", "--preventive-cost", "1", "--failure-cost", "10").has(0.03,
		map[string]any{
			"interval": 382.5, "uncertainty.probability_worthwhile": 1, // SciPy, for the true life
		})
	runJSON(t, "interval", data, "--group", "card", "--preventive-cost", "1", "--failure-cost", "10").has(0,
		map[string]any{"interval": nil, "worthwhile": false})
}

func TestTheMistakesOfThePublishedIntervals(t *testing.T) {
	brakes := []string{
		"interval", "--beta", "1.5", "--eta", "18500", "--preventive-cost", "850000", "--failure-cost", "2850000",
	}
	// Expected values: SciPy. The study's own formula has no minimum at all.
	runJSON(t, brakes...).has(1e-5,
		map[string]any{"interval": 18761.927, "cost_rate": 163.30609, "within_5_percent.0": 11025.495})
	runJSON(t, append(brakes, "--model", "periodic")...).has(0,
		map[string]any{"interval": nil, "findings.0.code": "periodic_understates"})
	report := func(name string) string { return run(t, "report", example(name), "--format", "text").stdout }
	says(t, report("cranes"), "18,800 km", "by 4.3 %", "[shape_contradicted]")
	says(t, report("minihydro"), "305 h", "22 %")
}

func TestBadValuesAreRefusedByName(t *testing.T) {
	scores := file(t, "c.csv", "asset,a\nP,1\n")
	for name, args := range map[string][]string{
		"--failure-cost": {"interval", "--beta", "2", "--eta", "9", "--preventive-cost", "1", "--failure-cost", "-5"},
		"--reliability":  {"interval", "--beta", "2", "--eta", "9", "--reliability", "1.2"},
		"--detection":    {"interval", "--pf", "8 weeks", "--detection", "120%"},
		"Task cost":      {"rcm", file(t, "w.csv", sheetHeader+"1A1,f,g,m,e,Y,N,N,Y,Y,,,,,,Look,daily,,,-50\n")},
		"a * (b": {
			"criticality", scores, "--settings",
			file(t, "s.yaml", "scheme: {factors: {a: {scale: 1-4}}, score: a * (b}"),
		},
	} {
		o := run(t, args...)
		says(t, o.stderr, name)
		testkit.Equal(t, name+" gives a result", o.code == 0 || o.stdout != "", false)
	}
}

func TestTablesThatCouldMislead(t *testing.T) {
	fmea := file(t, "f.csv", "Failure mode,Effect,Severity,Cause,Occurrence,Detection,RPN\n"+
		"Leak,Drip,4,Seal,3,3,36\n,Fire,10,,,,\n,,,Shaft,8,8,640\n")
	runJSON(t, "rcm", fmea).has(0, map[string]any{"modes.0.rpn": 640})
	perYear := file(t, "w.csv", "Failure mode,Task,Frequency (per year)\nLeak,Look,12\n")
	runJSON(t, "rcm", perYear).has(0, map[string]any{"modes.0.interval_hours": 730})
	own := file(t, "w.csv", "Failure mode,H,S,E,O,H1,H2,H3,H4,Task,Interval,Beta,Eta,MTBF\n"+
		"Belt,Y,Y,,,N,N,Y,,Change,800 h,3,1000 h\nRelay,N,,,,N,N,N,Y,Test,yearly,,,2 years\n")
	runJSON(t, "rcm", own).has(0,
		map[string]any{"findings.code=interval_too_long.row": 2, "findings.code=tested_too_seldom.row": 3})

	monthly := file(t, "c.csv",
		"Asset,Frequency (failures/month),Impact (40%),Flexibility,Cost,Safety,Nature\nA,1,10,2,1,8,3\n")
	runJSON(t, "criticality", monthly).has(0, map[string]any{
		"items.0.score": 116, "findings.code=weight_ignored.column": "Impact (40%)",
		"findings.code=factor_unused.column": "Nature",
	})
	runJSON(t, "criticality", file(t, "c.csv", "Asset,Year installed,a,b\nA,2020,1,2\n"), "--scheme", "sum").has(0,
		map[string]any{"items.0.score": 3})
	scheme := file(t, "s.yaml",
		"scheme:\n  factors: {frequency: {scale: 1-3}, harm: {scale: 1-5}}\n  score: frequency * harm\n")
	runJSON(t, "criticality", file(t, "c.csv", "Equipo,Frecuencia,Harm\nA,3,5\n"), "--scheme", scheme).has(0,
		map[string]any{"items.0.score": 15})

	runJSON(t, "interval", "--mtbf", "10 years", "--at", "6 months", "--model", "failure-finding",
		"--usage", "4000 h").has(1e-12, map[string]any{"yearly.tasks": 2})
	runJSON(t, "interval", "--beta", "2", "--eta", "2 years", "--at", "24 months").has(1e-12,
		map[string]any{"reliability": 1 / math.E})
	runJSON(t, "interval", "--beta", "2", "--eta", "900", "--preventive-cost", "850", "--failure-cost", "2.850").has(0,
		map[string]any{"findings.0.code": "failure_costs_less"})
	says(t, run(t, "interval", "--beta", "2", "--eta", "18.500", "--at", "9").stderr, "18500")
}
