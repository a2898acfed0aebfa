// Package editing applies what people type to a stored study: its events, the rows of its grids
// (asset register, criticality scores, RCM worksheet), and its settings and diagram.
//
// Each edit is validated, saved and added to the record of changes in one transaction. A row that
// came from a file also keeps its cells as imported, so that a later import leaves the edit alone.
package editing

import "github.com/confia-rcm/confia/internal/service"

// Editor changes one study's events, grids and documents by hand.
type Editor struct{ service.StudyHandle }
