package importing

import (
	"context"
	"maps"
	"slices"

	"github.com/confia-rcm/confia/internal/demo"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
)

// OpenDemo adds the made-up plant as a study, with a history that ended yesterday.
func OpenDemo(ctx context.Context, s *service.Studies, name, who string) (*store.Study, error) {
	made, err := s.Create(ctx, name)
	if err != nil {
		return nil, err
	}
	var uploads []File
	files := demo.Until(s.Now().Std().AddDate(0, 0, -1))
	for _, file := range slices.Sorted(maps.Keys(files)) {
		uploads = append(uploads, File{Name: file, Content: []byte(files[file])})
	}
	_, err = Importer{s.Handle(made.ID, who)}.ImportFiles(ctx, uploads)
	return made, err
}
