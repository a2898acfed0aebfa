// Package importing adds the rows of files to a stored study, and takes them out again.
//
// Upload stores the files. Start runs a job that reads them, matches their rows with those already
// stored, and applies the difference: new rows are added, changed ones are updated, and what people
// edited by hand is left alone. A job that does not commit rolls all of that back, which gives the
// preview. Undo reverses a committed import.
package importing

import "github.com/confia-rcm/confia/internal/service"

// Importer imports files into one study.
type Importer struct{ service.StudyHandle }
