package phrase

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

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
		i := ParseInterval(text, clock.NoUnit)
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
		if i := ParseInterval(text, clock.Hours); i.Kind == fmea.Regular &&
			(i.Every.Amount <= 0 || math.IsNaN(i.Every.Amount) || math.IsInf(i.Every.Amount, 0)) {
			t.Errorf("%q is every %v", text, i.Every)
		}
	})
}

func TestASpanIsReadBackFromItsText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		scale := math.Pow(10, float64(random.IntN(5)))
		want := clock.Span{
			Amount: float64(1+random.IntN(99_999)) / scale, Unit: clock.Units[random.IntN(len(clock.Units))],
		}
		testkit.Equal(t, Text(want), ParseInterval(Text(want), clock.NoUnit).Every, want)
	}
}
