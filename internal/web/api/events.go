package api

import (
	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

type event struct {
	ID        int64            `json:"id"`
	Asset     string           `json:"asset"`
	Start     clock.Time       `json:"start"`
	End       clock.Time       `json:"end"`
	Meter     stats.Number     `json:"meter"`
	Type      history.State    `json:"type"`
	Component string           `json:"component"`
	Mode      string           `json:"mode"`
	Action    string           `json:"action,omitempty" enum:"replace,repair,inspect,service" doc:"What was done to the component."`
	Cost      stats.Number     `json:"cost"`
	Lost      string           `json:"capacity_lost"`
	Order     string           `json:"order"`
	Note      string           `json:"note"`
	Import    int64            `json:"import,omitempty" doc:"The import that last gave it; absent for one typed in."`
	File      string           `json:"file,omitempty"`
	Row       int32            `json:"row,omitempty"`
	Edited    bool             `json:"edited"`
	Void      bool             `json:"void"`
	Version   int64            `json:"version"`
	Findings  []export.Finding `json:"findings,omitempty" doc:"Such as that the figures leave it out; not in lists."`
}

func eventOf(source *store.Source, e *store.Event) event {
	shown := event{
		ID: e.ID, Asset: e.Asset, Start: e.Start, End: e.End, Meter: e.Meter, Type: e.State,
		Component: e.Component, Mode: e.Mode, Action: e.Action.String(), Cost: e.Cost,
		Lost: schema.Events.Encode(&e.Entry)["capacity_lost"], Order: e.Order, Note: e.Note,
		Edited: e.Edited(), Void: e.Void, Version: e.Version,
	}
	if source != nil && source.Import != 0 {
		shown.Import = source.Import
		shown.File = source.Name.String()
		shown.Row = e.Row
	}
	return shown
}

func (r *request) listEvents(in *struct {
	StudyList
	Asset     string `query:"asset" doc:"With all its parts."`
	State     string `query:"state" doc:"States, parted by commas."`
	Component string `query:"component"`
	Mode      string `query:"mode"`
	Q         string `query:"q" doc:"A work order, or a row of a file."`
	From      string `query:"from"`
	To        string `query:"to"`
	Void      bool   `query:"void" doc:"Also those that were voided."`
}) (l list[event], err error) {
	f, err := r.EventFilter()
	if err != nil {
		return l, err
	}
	events, err := r.Handle.Events(r.Context(), f, in.page())
	if err != nil {
		return l, err
	}
	s, err := r.Handle.Snapshot(r.Context())
	if err != nil {
		return l, err
	}
	return listOf(in.Paged, events, func(e *store.Event) event { return eventOf(s.Source(e.Source), e) }), nil
}

func (r *request) eventResponse(e *store.Event, err error) (event, error) {
	if err != nil {
		return event{}, err
	}
	source, err := r.Handle.SourceOf(r.Context(), e)
	if err != nil {
		return event{}, err
	}

	shown := eventOf(source, e)
	shown.Findings, _ = export.Worded(r.Locale, r.EventFindings(e.ID))
	return shown, nil
}

func (a *router) addEvents() {
	operation(a, "POST "+studyPath+"/events", endpoint.Technician, "Add an event or a meter reading",
		func(r *request, in *struct {
			InStudy
			Body editing.EventEdit
		}) (event, error) {
			return r.eventResponse(r.Editor.LogEvent(r.Context(), in.Body))
		})
	operation(a, "GET "+studyPath+"/events/{event}", endpoint.Viewer, "Get an event",
		func(r *request, in *InEvent) (event, error) {
			return r.eventResponse(r.Handle.Event(r.Context(), in.Event))
		})
	operation(a, "PATCH "+studyPath+"/events/{event}", endpoint.Technician,
		"Correct, reclassify or void an event; an imported one needs an engineer", func(r *request, in *struct {
			InEvent
			Body editing.Correction
		}) (event, error) {
			return r.eventResponse(r.CorrectEvent(in.Event, in.Body))
		})
}
