package importing

import (
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// mappingName is how findings name an import's mapping.
const mappingName = "mapping"

// MappingOf reads an import's mapping.
func MappingOf(i *store.Import) (*yamlfile.Node, error) {
	return yamlfile.Read(mappingName, strings.NewReader(i.Mapping))
}

// mappingKeys are the settings that an import's mapping may have.
var mappingKeys = append([]string{"dates"}, settings.ReadingKeys...)

// rememberedMapping returns the mapping of the earlier import whose headers are most
// like those of some files, or "".
func rememberedMapping(tx *store.StudyTx, uploads []File) (string, error) {
	const maxSearched = 100
	earlier, err := tx.Imports(store.Page{Limit: maxSearched}, store.Committed, store.Undone)
	if err != nil {
		return "", err
	}
	if !slices.ContainsFunc(earlier, func(i *store.Import) bool { return i.Mapping != "" }) {
		return "", nil
	}
	b, err := unpack(uploads)
	if err != nil {
		return "", nil //nolint:nilerr // the job that reads the files reports what is wrong with them
	}
	headers := headersOf(ingest.Survey(b.tables))
	best, mapping := 0.0, ""
	for _, i := range earlier {
		similarity := headerSimilarity(headers, headersOf(i.Outcome.Heads))
		if similarity >= minHeaderSimilarity && similarity > best {
			best, mapping = similarity, i.Mapping
		}
	}
	return mapping, nil
}

func headersOf(heads []study.Head) (names []string) {
	for _, h := range heads {
		for _, c := range h.Columns {
			names = append(names, c.Name)
		}
	}
	return names
}

// minHeaderSimilarity is the similarity from which two tables are taken for exports of one log.
const minHeaderSimilarity = 0.6

// headerSimilarity returns the Jaccard index of two sets of headers: those in both, over those in either.
func headerSimilarity(a, b []string) float64 {
	inA, inB := headerSet(a), headerSet(b)
	both := 0
	for key := range inA {
		if inB[key] {
			both++
		}
	}
	either := len(inA) + len(inB) - both
	return float64(both) / float64(max(either, 1))
}

func headerSet(headers []string) map[string]bool {
	set := map[string]bool{}
	for _, header := range headers {
		set[asset.LooseKey(header)] = true
	}
	return set
}
