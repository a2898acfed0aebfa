package api

import (
	"reflect"

	"github.com/danielgtaylor/huma/v2"

	"github.com/confia-rcm/confia/internal/analysis/review"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service"
)

// releasedNames holds the schemas whose published name is not that of their Go type.
// Generated clients are written against these names, so they stay when a type is renamed.
var releasedNames = map[reflect.Type]string{
	reflect.TypeFor[review.Item]():           "ReviewItem",
	reflect.TypeFor[work.SparePart]():        "Part",
	reflect.TypeFor[service.ConflictError](): "Clash",
}

func schemaName(t reflect.Type, hint string) string {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if name, found := releasedNames[t]; found {
		return name
	}
	return locale.Capital(huma.DefaultSchemaNamer(t, hint))
}
