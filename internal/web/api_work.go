package web

import (
	"cmp"

	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/analysis/review"
	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// The inputs that name one record.
type (
	// InEvent names an event.
	InEvent struct {
		InStudy
		Event int64 `path:"event"`
	}
	// InOrder names a work order.
	InOrder struct {
		InStudy
		Order int64 `path:"order"`
	}
	// InTable names a table that people edit.
	InTable struct {
		InStudy
		Table string `path:"table" enum:"assets,criticality,rcm"`
	}
	// InRow names one of its rows.
	InRow struct {
		InTable
		Row int64 `path:"row" minimum:"1"`
	}
)

func (r *request) shownEvent(e *store.Event, err error) (event, error) {
	if err != nil {
		return event{}, err
	}
	shown, err := service.Read(r.Context(), r.desk, func(tx *store.StudyTx) (event, error) {
		sources, err := tx.SourceForms()
		return eventOf(sources[e.Source], e), err
	})
	shown.Findings, _ = export.Worded(r.Locale, r.doubts(e.ID))
	return shown, err
}

func (a *api) addEvents() {
	operation(a, "POST "+inStudy+"/events", Technician, "Add an event or a meter reading", func(r *request, in *struct {
		InStudy
		Body editing.EventEdit
	}) (event, error) {
		return r.shownEvent(r.editor.LogEvent(r.Context(), in.Body))
	})
	operation(a, "GET "+inStudy+"/events/{event}", Viewer, "Get an event", func(r *request, _ *InEvent) (event, error) {
		return r.shownEvent(r.event())
	})
	operation(a, "PATCH "+inStudy+"/events/{event}", Technician,
		"Correct, reclassify or void an event; an imported one needs an engineer", func(r *request, in *struct {
			InEvent
			Body editing.Correction
		}) (event, error) {
			return r.shownEvent(r.correct(in.Body))
		})
}

type workOrder struct {
	work.Ranked
	Findings []export.Finding `json:"findings,omitempty" doc:"About its events, such as that the figures leave one out."`
}

func (r *request) ranked(o *work.Order, err error) (shown workOrder, _ error) {
	if err != nil {
		return shown, err
	}
	shown.Ranked = work.Rank(o, r.planner.MachineCodes(r.Context()))
	shown.Findings, _ = export.Worded(r.Locale, r.doubts(o.Events...))
	return shown, nil
}

func (a *api) addOrders() {
	const all, one = inStudy + "/work-orders", inStudy + "/work-orders/{order}"
	operation(a, "GET "+all, Viewer, "List the work orders: the latest first or, of those that are open, the "+
		"backlog by priority", func(r *request, in *struct {
		StudyList
		State string `query:"state" default:"all" doc:"open, all, or states parted by commas."`
		Asset string `query:"asset"`
	}) (l list[work.Ranked], err error) {
		f, err := r.orderFilter(in.State)
		if err != nil {
			return l, err
		}
		ranked, err := r.planner.Backlog(r.Context(), f, in.page())
		return listOf(in.Paged, ranked, func(o work.Ranked) work.Ranked { return o }), err
	})
	operation(a, "POST "+all, Technician, "Add a work order, from its asset, type and title",
		func(r *request, in *struct {
			InStudy
			Body planning.OrderEdit
		}) (workOrder, error) {
			return r.ranked(r.planner.AddOrder(r.Context(), in.Body))
		})
	operation(a, "GET "+one, Viewer, "Get a work order", func(r *request, _ *InOrder) (workOrder, error) {
		return r.ranked(r.order())
	})
	for _, s := range []struct {
		step    planning.Step
		route   string
		needs   Need
		summary string
	}{
		{planning.Save, "PATCH " + one, Technician, "Edit an open order"},
		{planning.Approve, "POST " + one + "/approve", Engineer, "Approve a request"},
		{planning.Start, "POST " + one + "/start", Technician, "Start an order"},
		{
			planning.Close, "POST " + one + "/close", Technician,
			"Close an order, given its start and end; one that is not approved needs an engineer",
		},
		{planning.Reopen, "POST " + one + "/reopen", Engineer, "Take back what closing an order did, for a reason"},
		{planning.Cancel, "POST " + one + "/cancel", Engineer, "Cancel an order, for a reason"},
	} {
		operation(a, s.route, s.needs, s.summary, func(r *request, in *struct {
			InOrder
			Body *planning.OrderEdit
		}) (workOrder, error) {
			return r.ranked(r.planner.Advance(r.Context(), in.Order, s.step,
				*cmp.Or(in.Body, &planning.OrderEdit{}), r.Can(Engineer)))
		})
	}
}

type row struct {
	ID       int64       `json:"id"`
	Version  int64       `json:"version"`
	Cells    study.Cells `json:"cells"`
	Shown    study.Cells `json:"shown,omitempty" doc:"The cells as a user of that language would type them; only after a write."`
	Decision string      `json:"decision,omitempty" doc:"Where the answers of a worksheet's row lead, in words."`
}

func (r *request) rowOf(stored *store.Row) row {
	return row{ID: stored.ID, Version: stored.Version, Cells: stored.Cells, Decision: r.decision(stored.Cells)}
}

func (r *request) apiSaveRow(table string, id int64, edit editing.RowEdit) (row, error) {
	s, err := r.desk.Snapshot(r.Context())
	if err != nil {
		return row{}, err
	}
	for _, c := range editing.Columns(s, grids[table]) {
		if text, given := edit.Cells[c.Field]; given && c.Type == schema.Date {
			edit.Cells[c.Field] = r.yearFirst(text)
		}
	}
	saved, err := r.editor.SaveRow(r.Context(), grids[table], id, edit)
	if err != nil {
		return row{}, err
	}
	shown := r.rowOf(saved)
	shown.Shown = study.Cells{}
	for _, c := range editing.Columns(s, saved.Kind) {
		shown.Shown.Set(c.Field, r.shownCell(c, saved.Cells[c.Field]))
	}
	return shown, nil
}

type analysisCopy struct {
	From string   `json:"from"`
	To   []string `json:"to" maxItems:"1000"`
}

func (a *api) addTables() {
	const all = inStudy + "/tables/{table}/rows"
	operation(a, "GET "+all, Viewer, "List the rows of the register, the scores or the worksheet",
		func(r *request, in *struct {
			InTable
			Paged
		}) (l list[row], err error) {
			s, err := r.desk.Snapshot(r.Context())
			if err != nil {
				return l, err
			}
			return listOf(in.Paged, store.Slice(s.Grid(grids[in.Table]), in.page()), r.rowOf), nil
		})
	operation(a, "POST "+all, Engineer, "Add a row", func(r *request, in *struct {
		InTable
		Body editing.RowEdit
	}) (row, error) {
		return r.apiSaveRow(in.Table, 0, in.Body)
	})
	operation(a, "PATCH "+all+"/{row}", Engineer, "Change some cells of a row", func(r *request, in *struct {
		InRow
		Body editing.RowEdit
	}) (row, error) {
		return r.apiSaveRow(in.Table, in.Row, in.Body)
	})
	action(a, "DELETE "+all+"/{row}", Engineer, "Remove a row", func(r *request, in *InRow) error {
		return r.editor.RemoveRow(r.Context(), grids[in.Table], in.Row, nil)
	})
	operation(a, "POST "+inStudy+"/copies", Engineer, "Copy an asset's worksheet and scores to others",
		func(r *request, in *struct {
			InStudy
			Body analysisCopy
		}) (editing.Copied, error) {
			return r.editor.CopyAnalysis(r.Context(), in.Body.From, in.Body.To)
		})
}

type openItem struct {
	review.Item
	Text []string `json:"text" doc:"What is proposed, what has changed and what it is worth."`
}

type reasoned struct {
	Reason string `json:"reason,omitempty"`
}

func (a *api) addPlans() {
	studyList(a, "/plans", Viewer, "List the approved plans, the latest first", (*store.StudyTx).Plans)
	operation(a, "POST "+inStudy+"/plans", Engineer, "Add a version: approve the plan as it stands, and issue "+
		"the orders that are due", func(r *request, in *struct {
		InStudy
		Body *planning.Approval
	}) (*work.Version, error) {
		return r.planner.ApprovePlan(r.Context(), r.Locale, *cmp.Or(in.Body, &planning.Approval{}))
	})
	operation(a, "GET "+inStudy+"/plans/{version}", Viewer, "Get an approved plan", func(r *request, in *struct {
		InStudy
		Version int64 `path:"version"`
	}) (*work.Version, error) {
		return service.Read(r.Context(), r.desk, func(tx *store.StudyTx) (*work.Version, error) {
			return tx.Plan(in.Version)
		})
	})
	studyList(a, "/tasks", Viewer, "List the tasks of the plan in force, the next to fall due first",
		(*store.StudyTx).Tasks)
	operation(a, "GET "+inStudy+"/monthly", Viewer, "Get the monthly sheet", func(r *request, _ *struct {
		InStudy
		Month string `query:"month" example:"2026-03"`
	}) (*ram.Monthly, error) {
		_, sheet, err := r.monthlySheet()
		return sheet, err
	})
	operation(a, "GET "+inStudy+"/review", Viewer, "List the open review items",
		func(r *request, in *StudyList) (l list[openItem], err error) {
			current, err := r.planner.Review(r.Context())
			if err != nil {
				return l, err
			}
			return listOf(in.Paged, store.Slice(current.Items, in.page()), func(i *review.Item) openItem {
				s := report.NewPage(r.Locale, current.View.Study).ReviewItem(i)
				return openItem{*i, append([]string{s.Lead}, s.Items...)}
			}), nil
		})
	for _, verb := range []string{"accept", "dismiss"} {
		operation(a, "POST "+inStudy+"/review/{item}/"+verb, Engineer,
			locale.Capital(verb)+" a review item, and get the plan then in force", func(r *request, in *struct {
				InStudy
				Item string `path:"item"`
				Body *reasoned
			}) (*work.Version, error) {
				return r.planner.Decide(r.Context(), r.Locale, in.Item, verb == "accept",
					cmp.Or(in.Body, &reasoned{}).Reason)
			})
	}
	studyList(a, "/reviews", Viewer, "List the review items that were accepted or dismissed", (*store.StudyTx).Reviews)
	operation(a, "GET "+inStudy+"/comparison", Viewer, "Compare the failure rates before and after a day",
		func(r *request, _ *struct {
			InStudy
			Subject string `query:"subject" doc:"An asset, a class or a part. By default, all assets."`
			Date    string `query:"date" required:"true"`
			From    string `query:"from"`
			To      string `query:"to"`
		}) (*review.BeforeAfter, error) {
			v, err := r.view()
			if err != nil {
				return nil, err
			}
			return r.comparison(v)
		})
}
