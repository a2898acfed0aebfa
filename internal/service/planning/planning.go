// Package planning runs a stored study's maintenance plan. Approving the plan freezes a version of
// it, whose tasks issue work orders as they fall due. Closing an order adds its events to the
// history, and the review lists the decisions that this new history calls into question.
package planning

import "github.com/confia-rcm/confia/internal/service"

// Planner runs one study's plan, its work orders and its review.
type Planner struct{ service.StudyHandle }
