package importing

import "github.com/confia-rcm/confia/internal/service"

// Importer brings files into one study, and takes them out again.
type Importer struct{ service.StudyHandle }
