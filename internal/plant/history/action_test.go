package history

import (
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

func TestWhatATextSaysWasDoneToAPart(t *testing.T) {
	for _, c := range []struct {
		text, part string
		want       Action
	}{
		{"CAMBIO SELLO MEC BBA 2", "Sello mecánico", Replace},
		{"Se cambió el rodamiento", "rodamientos", Replace},
		{"Seal replacement", "seal", Replace},
		{"Troca do rolamento", "rolamento", Replace},
		{"Replaced", "belt", Replace},
		{"Cambio preventivo", "correa", Replace},
		{"Inspect and replace seal", "seal", Replace},
		{"Inspección de sello", "sello", Inspect},
		{"Engrase de rodamientos", "rodamiento", Service},
		{"Cambio de aceite del reductor", "reductor", NoAction},
		{"Gearbox oil change", "gearbox", NoAction},
		{"Revisar sello y cambiar si es necesario", "sello", NoAction},
		{"No se cambió el sello", "sello", NoAction},
		{"Mantenimiento preventivo", "sello", NoAction},
	} {
		testkit.Equal(t, c.text, DetectAction(c.text, c.part), c.want)
	}
}
