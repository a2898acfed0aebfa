package web

import (
	"slices"
	"testing"

	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/study"
)

func TestGridsNameOnlyFieldsOfTheirTables(t *testing.T) {
	check := func(list string, fields []schema.Field, kinds ...study.Kind) {
		for _, f := range fields {
			hasField := func(kind study.Kind) bool { return slices.Contains(schema.Fields(kind), string(f)) }
			if !slices.ContainsFunc(kinds, hasField) {
				t.Errorf("%s: %q is no field of %v", list, f, kinds)
			}
		}
	}
	for _, view := range worksheetViews {
		check(view.name, view.fields, study.RCMWorksheet)
	}
	check("guideTaskFields", guideTaskFields, study.RCMWorksheet)
	check("inheritedWorksheetFields", inheritedWorksheetFields, study.RCMWorksheet)
	check("inheritedAssetFields", inheritedAssetFields, study.AssetRegister)
	check("proseFields", proseFields, study.AssetRegister, study.RCMWorksheet)
}

func TestTheMappingFormOffersOnlyFieldsThatCanBeMapped(t *testing.T) {
	fields := slices.Clone(joinableFields)
	for _, group := range offeredFields {
		fields = append(fields, group.fields...)
	}
	for _, f := range fields {
		if !settings.IsField(string(f)) {
			t.Errorf("no column can be mapped to %q", f)
		}
	}
}
