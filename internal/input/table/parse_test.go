package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

var dateForms = map[string][]string{
	"2024-01-31": {
		"2024-01-31", "2024/1/31", "31/01/2024", "1/31/2024", "31.01.24", "31-ene-24",
		"31 de enero de 2024", "Jan 31, 2024", "January 31st 2024",
		"miércoles, 31 de enero de 2024", "31/jan/2024", "20240131", "31-JAN-2024", "2024-Jan-31",
		"31Jan2024", "３１/０１/２０２４", "31. 1. 2024",
	},
	"2024-03-12": {"mar 12 mar 2024", "Mar 12 2024", "12 de março de 2024", "terça-feira, 12 de março de 2024"},
	"2024-01-31 20:05": {
		"2024-01-31T20:05", "2024-01-31 20:05:00.000", "2024-01-31T20:05:00Z",
		"2024-01-31T20:05:00-05:00", "2024-01-31 20:05:00 +0100", "31/1/2024 8:05 p. m.",
		"31/01/2024 08:05\u00a0p.\u00a0m.", "1/31/24 8:05 PM", "1/31/2024, 8:05:00\u202fPM",
		"31/01/2024 20h05", "20:05 31/01/2024", "31-JAN-24 08.05.00.000000 PM",
		"2024-01-31-20.05.00", "Wed Jan 31 20:05:00 UTC 2024", "20240131200500",
		"31/01/2024 20:05 hrs", "31/01/2024  20:05", "31/01/2024 - 20:05",
	},
	"2024-01-31 00:15": {"31/01/2024 12:15 a. m.", "1/31/2024 12:15 AM"},
	"2024-01-31 12:00": {"31/01/2024 12:00 p.m.", "Jan 31 2024 12 PM"},
	"2024-02-01":       {"31.01.2024 24:00:00"},
	"": {
		"01/02/2024", "31/02/2024", "29/02/2023", "13/13/2024", "2024-01-31 25:00",
		"2024-01-31 8:61", "31/01/224", "31/01", "soon", "13:00 a. m. 31/1/2024", "1.2.3.4",
	},
}

func TestDatesAsPeopleWriteThem(t *testing.T) {
	for want, texts := range dateForms {
		for _, text := range texts {
			got, _, ok := ParseDate(text, "")
			if !ok {
				got = clock.Never
			}
			testkit.Equal(t, text, got.String(), want)
		}
	}
}

func TestAnyDateReadsBack(t *testing.T) {
	layouts := map[string]DateOrder{
		"02/01/2006 15:04:05": DayFirst, "1/2/2006 3:04:05 PM": MonthFirst, "2.1.06 15:04:05": DayFirst,
		"06-01-02 15:04:05": YearFirst,
		time.RFC3339:        "", time.RFC1123: "", time.ANSIC: "",
	}
	rapid.Check(t, func(t *rapid.T) {
		want := clock.Time(rapid.Int64Range(0, int64(clock.Date(2049, 1, 1))).Draw(t, "time"))
		for layout, order := range layouts {
			if w, ok := parseDate(want.Std().Format(layout)); !ok {
				t.Errorf("%s was not read", want.Std().Format(layout))
			} else if day, _ := w.day(order); day+w.time != want {
				t.Errorf("%s was read as %s", want.Std().Format(layout), day+w.time)
			}
		}
	})
}

func TestTimesOfDay(t *testing.T) {
	for text, want := range map[string]float64{
		"8:30": 8.5, "08:30:00": 8.5, "8:30 p. m.": 20.5, "12:30 AM": 0.5, "8 pm": 20,
		"08h30": 8.5, "0830": 8.5, "083000": 8.5,
		"24:00:00": 24, "0,375": 9, "7": 7, "1899-12-30 08:30:00": 8.5,
	} {
		got, ok := ParseTime(Cell{Text: text})
		testkit.Equal(t, text, ok && got.Hours() == want, true)
	}
	for _, text := range []string{"25:00", "8.30", "noon", "", "99", "8:5"} {
		_, ok := ParseTime(Cell{Text: text})
		testkit.Equal(t, text+" is a time", ok, false)
	}
}

func TestPeriods(t *testing.T) {
	for want, texts := range map[clock.Window][]string{
		{
			From: clock.Date(2014, 5, 1), To: clock.Date(2014, 6, 1),
		}: {"2014-05", "5/2014", "201405", "mayo de 2014", "May-14", "2014 Maio", "2014M05"},
		{From: clock.Date(2014, 4, 1), To: clock.Date(2014, 7, 1)}: {"2014-Q2", "T2 2014", "2T2014"},
		{From: clock.Date(2014, 1, 1), To: clock.Date(2015, 1, 1)}: {"2014", "2014.0"},
		clock.Unset: {"Semana 14", "14", "2014-13", "Q5 2014", "mayo"},
	} {
		for _, text := range texts {
			got, _ := ParsePeriod(text)
			testkit.Equal(t, text, got, want)
		}
	}
}

var numberForms = map[string]float64{
	"1234.5": 1234.5, "1234,5": 1234.5, "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5,
	"1\u00a0234,5": 1234.5, "1'234.5": 1234.5,
	"1.234.567": 1234567, "1,234,567": 1234567, "1'234.567": 1234567, "$ 1.234,50": 1234.5,
	"R$1.234,50": 1234.5, "1.234,50 €": 1234.5, "S/. 12.50": 12.5,
	"USD 12": 12, "-3,5": -3.5, "3,5-": -3.5, "(3.50)": -3.5, "($3.50)": -3.5, "-$3.50": -3.5,
	"−2": -2, "1.5E+03": 1500, "1,234E+03": 1234, "0,125": 0.125, ".5": 0.5, "1234.567": 1234.567,
}

func TestNumbersAsPeopleWriteThem(t *testing.T) {
	for text, want := range numberForms {
		a, ok := parseAmount(text)
		testkit.Equal(t, text, [2]bool{ok, a.ambiguousMark == 0}, [2]bool{true, true})
		testkit.Equal(t, text, a.value, want)
	}
	for _, text := range []string{
		"", ".", "1.2.3", "12,34,56", "1 2", "abc", "approx 5", "1e999", "NaN", "(5", "1.234,567.8", "10-20",
	} {
		_, ok := parseAmount(text)
		testkit.Equal(t, text+" is a number", ok, false)
	}
	a, _ := parseAmount("1.234")
	testkit.Equal(t, "1.234 both ways", [2]float64{a.valueWith(Point), a.valueWith(Comma)}, [2]float64{1.234, 1234})
}

func TestAnyNumberReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := strconv.FormatFloat(rapid.Float64Range(0, 1e12).Draw(t, "x"), 'f',
			rapid.IntRange(0, 9).Draw(t, "decimals"), 64)
		a, ok := parseAmount(strings.Replace(text, ".", ",", 1))
		if want := testkit.OK(strconv.ParseFloat(text, 64)); !ok || a.valueWith(Comma) != want {
			t.Errorf("%s was read as %v", text, a.valueWith(Comma))
		}
	})
}

func TestLengthsOfTime(t *testing.T) {
	for text, want := range map[string]float64{
		"1:30": 1.5, "26:00:00": 26, "1h30": 1.5, "1 h 30 min": 1.5, "2 días y 3 horas": 51,
		"2 days 03:00:00": 51, "2.03:00:00": 51, "1d 2h 15m": 26.25, "0:30 hrs": 0.5,
	} {
		got, ok := parseSpan(text)
		testkit.Equal(t, text, ok && got == want, true)
	}
}

func FuzzCell(f *testing.F) {
	for _, texts := range dateForms {
		for _, text := range texts {
			f.Add(text)
		}
	}
	for text := range numberForms {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if at, _, ok := ParseDate(text, DayFirst); ok && (at < clock.Date(1900, 1, 1) || at > clock.Date(2201, 1, 1)) {
			t.Errorf("the date %s", at)
		}
		if at, ok := ParseTime(Cell{Text: text}); ok && (at < 0 || at > clock.Day) {
			t.Errorf("the time of day %d", at)
		}
		if w, ok := ParsePeriod(text); ok && w.To <= w.From {
			t.Errorf("the period %v", w)
		}
		if a, ok := parseAmount(text); ok && (math.IsNaN(a.value) || math.IsInf(a.valueWith(Comma), 0)) {
			t.Errorf("the number %v", a)
		}
		if hours, ok := parseSpan(text); ok && (!(hours >= 0) || Cell{Text: text}.Content() == Prose) {
			t.Errorf("the length %v", hours)
		}
	})
}

func TestTheQuickWayReadsADateAsTheLongWayDoes(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		for _, text := range rapid.SliceOfN(
			rapid.StringMatching(
				`([0-3]\d[/.][01x]\d/(19|20)\d\d|(18|20)\d\d-[01]\d-[0-3]\d)[ T][0-2]\d:[0-6]\d(:[0-6]\d)?`),
			50, 50).Draw(r, "dates") {
			for _, order := range []DateOrder{DayFirst, MonthFirst} {
				w, read := parseDate(text)
				day, exists := w.day(order)
				if got, ok := readPadded(text, order); ok && (!read || !exists || got != day+w.time) {
					r.Fatalf("%s as %s is %s", text, order, got)
				}
			}
		}
	})
}

func TestReadingAheadGivesTheRowsOfAScanAndCanStop(t *testing.T) {
	one := testkit.OK(Open("t.csv", strings.NewReader(strings.Repeat("a,\"b\nb\",1\nc,,\n\n", 20_000))))[0]
	for _, most := range []int{1, 5000, 1 << 30} {
		var got [2][]string
		for i, scan := range []func(func(*Row) bool) error{one.Scan, one.ScanPrefetched} {
			testkit.Must(t, scan(func(row *Row) bool {
				got[i] = append(got[i], fmt.Sprint(*row))
				return len(got[i]) < most
			}))
		}
		testkit.Equal(t, "the same rows", slices.Equal(got[0], got[1]) && len(got[0]) == min(most, 40_000), true)
	}
}
