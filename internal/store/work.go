package store

import (
	"github.com/confia-rcm/confia/internal/analysis/review"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/work"
)

// details returns the records that a query's one column holds as JSON.
func details[T any](tx *StudyTx, query string, args ...any) ([]*T, error) {
	var row T
	list := []*T{}
	err := tx.each([]any{asJSON(&row)}, func() error {
		list = append(list, new(row))
		return nil
	}, query, args...)
	return list, err
}

// detail returns one record by its number.
func detail[T any](tx *StudyTx, table string, id int64) (*T, error) {
	var row T
	if err := tx.scan([]any{asJSON(&row)}, "SELECT details FROM "+table+" WHERE study_id = $1 AND id = $2",
		tx.Study.ID, id); err != nil {
		return nil, err
	}
	return &row, nil
}

// AddPlan adds the next version of the plan.
func (tx *StudyTx) AddPlan(v *work.Version) error {
	return tx.add("plans", "id, details", &v.ID, []any{&v.ID, asJSON(v)})
}

// Plan returns a version of the plan.
func (tx *StudyTx) Plan(id int64) (*work.Version, error) {
	return detail[work.Version](tx, "plans", id)
}

// LatestPlan returns the number of the version in force, or 0.
func (tx *StudyTx) LatestPlan() (id int64, err error) {
	err = tx.scan([]any{&id}, "SELECT coalesce(max(id), 0) FROM plans WHERE study_id = $1", tx.Study.ID)
	return id, err
}

// Plans lists the versions, the latest first.
func (tx *StudyTx) Plans(p Page) ([]*work.Version, error) {
	return details[work.Version](tx, "SELECT details FROM plans WHERE study_id = $1 ORDER BY id DESC"+p.sql(),
		tx.Study.ID)
}

const taskColumns = "id, details, due_time, issue_time"

// SaveTask writes a task, and adds one that has no number. Its orders are issued so many days ahead.
func (tx *StudyTx) SaveTask(t *work.Task, leadDays int) error {
	issue := t.IssueOn(leadDays)
	if t.Order != 0 {
		issue = clock.Never
	}
	fields := []any{&t.ID, asJSON(t), t.Due, wallTime{&issue}}
	if t.ID == 0 {
		return tx.add("tasks", taskColumns, &t.ID, fields)
	}
	return tx.save("tasks", taskColumns, fields)
}

// DropTask removes a task that the plan no longer has.
func (tx *StudyTx) DropTask(id int64) error {
	return tx.exec("DELETE FROM tasks WHERE study_id = $1 AND id = $2", tx.Study.ID, id)
}

// Task returns a task of the plan in force.
func (tx *StudyTx) Task(id int64) (*work.Task, error) { return detail[work.Task](tx, "tasks", id) }

// Tasks lists them, the next to fall due first.
func (tx *StudyTx) Tasks(p Page) ([]*work.Task, error) {
	return details[work.Task](tx, "SELECT details FROM tasks WHERE study_id = $1 ORDER BY due_time, id"+p.sql(),
		tx.Study.ID)
}

// TasksToIssue lists those whose day has come, and that have no open order.
func (tx *StudyTx) TasksToIssue(now clock.Time) ([]*work.Task, error) {
	return details[work.Task](tx,
		"SELECT details FROM tasks WHERE study_id = $1 AND issue_time <= $2 ORDER BY due_time, id", tx.Study.ID, now)
}

// StudiesToIssue lists the studies that have such tasks.
func (tx *Tx) StudiesToIssue(now clock.Time) ([]*Study, error) {
	return all[Study](tx, "SELECT "+studyColumns+" FROM studies WHERE id IN (SELECT study_id FROM tasks WHERE "+
		"issue_time <= $1)", now)
}

const orderColumns = "id, details, state, asset_key, due_time, end_time"

// SaveOrder writes an order as its next version, and adds one that has no number.
func (tx *StudyTx) SaveOrder(o *work.Order) error {
	fields := []any{&o.ID, asJSON(o), o.State, asset.Key(o.Asset), wallTime{&o.Due}, wallTime{&o.End}}
	o.Version++
	if o.ID == 0 {
		return tx.add("work_orders", orderColumns, &o.ID, fields)
	}
	return tx.save("work_orders", orderColumns, fields)
}

// Order returns an order.
func (tx *StudyTx) Order(id int64) (*work.Order, error) {
	return detail[work.Order](tx, "work_orders", id)
}

// OrderFilter picks orders. What is left empty picks all.
type OrderFilter struct {
	States []work.State
	Asset  string
	Since  *clock.Time // they fell due or ended then, or later
}

// Orders lists orders, the latest first.
func (tx *StudyTx) Orders(f OrderFilter, p Page) ([]*work.Order, error) {
	w := tx.where()
	among(w, "state", f.States)
	if f.Asset != "" {
		w.add("asset_key = ?", asset.Key(f.Asset))
	}
	if f.Since != nil {
		w.add("(due_time >= ? OR end_time >= ?)", *f.Since, *f.Since)
	}
	return details[work.Order](tx, "SELECT details FROM work_orders"+w.sql()+" ORDER BY id DESC"+p.sql(), w.args...)
}

// Review is what was decided about a review item.
type Review struct {
	ID       int64        `json:"number"`
	Item     *review.Item `json:"item"`
	Plan     int64        `json:"plan" doc:"The version that it was about."`
	Accepted bool         `json:"accepted"`
	Who      string       `json:"who"`
	At       clock.Time   `json:"at"`
	Reason   string       `json:"reason"`
}

// AddReview adds a decision.
func (tx *StudyTx) AddReview(r *Review) error {
	return tx.add("reviews", "id, details", &r.ID, []any{&r.ID, asJSON(r)})
}

// Reviews lists the decisions, the latest first.
func (tx *StudyTx) Reviews(p Page) ([]*Review, error) {
	return details[Review](tx, "SELECT details FROM reviews WHERE study_id = $1 ORDER BY id DESC"+p.sql(), tx.Study.ID)
}

// OrderCounts counts the open orders, and among them those past their date and those not approved.
type OrderCounts struct{ Open, Overdue, Requested int }

// CountOrders counts them on a day.
func (tx *StudyTx) CountOrders(today clock.Time) (n OrderCounts, err error) {
	err = tx.scan([]any{&n.Open, &n.Overdue, &n.Requested},
		`SELECT count(*), count(CASE WHEN due_time < $2 THEN 1 END), count(CASE WHEN state = $3 THEN 1 END)
		FROM work_orders WHERE study_id = $1 AND state IN ($3, $4, $5)`, tx.Study.ID, today,
		work.Requested, work.Approved, work.InProgress)
	return n, err
}
