package planning

import "github.com/confia-rcm/confia/internal/service"

// Planner runs one study's plan, its work orders and its review.
type Planner struct{ service.StudyHandle }
