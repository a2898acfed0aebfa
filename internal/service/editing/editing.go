package editing

import "github.com/confia-rcm/confia/internal/service"

// Editor changes one study's events, grids and documents by hand.
type Editor struct{ service.StudyHandle }
