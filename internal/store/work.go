package store

import (
	"github.com/confia-rcm/confia/internal/analysis/review"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/work"
)

// Plans, tasks, orders and reviews are stored whole, as JSON, in the column "details". Their other
// columns are copies to search by.

// selectDetails reads the records that some clauses pick from such a table.
func selectDetails[T any](tx *StudyTx, table, clauses string, args ...any) ([]*T, error) {
	var row T
	list := []*T{}
	err := tx.each(table, columns{{"details", asJSON(&row)}}, func() error {
		list = append(list, new(row))
		return nil
	}, clauses, args...)
	return list, err
}

// detailsByID reads one record, or returns ErrNotFound.
func detailsByID[T any](tx *StudyTx, table string, id int64) (*T, error) {
	list, err := selectDetails[T](tx, table, byID, tx.Study.ID, id)
	if err != nil {
		return nil, err
	}
	if len(list) == 0 {
		return nil, ErrNotFound
	}
	return list[0], nil
}

// AddPlan adds the next version of the plan.
func (tx *StudyTx) AddPlan(v *work.Version) error {
	return tx.add("plans", &v.ID, columns{{"id", &v.ID}, {"details", asJSON(v)}})
}

// Plan returns a version of the plan.
func (tx *StudyTx) Plan(id int64) (*work.Version, error) {
	return detailsByID[work.Version](tx, "plans", id)
}

// LatestPlan returns the number of the version in force, or 0.
func (tx *StudyTx) LatestPlan() (id int64, err error) {
	err = tx.scan("finding the latest plan", []any{&id},
		"SELECT coalesce(max(id), 0) FROM plans WHERE study_id = $1", tx.Study.ID)
	return id, err
}

// Plans lists the versions, the latest first.
func (tx *StudyTx) Plans(p Page) ([]*work.Version, error) {
	return selectDetails[work.Version](tx, "plans", "WHERE study_id = $1 ORDER BY id DESC"+p.sql(), tx.Study.ID)
}

// SaveTask writes a task, and adds one that has no number. Its orders are issued so many days ahead.
func (tx *StudyTx) SaveTask(t *work.Task, leadDays int) error {
	issue := t.IssueDate(leadDays)
	if t.Order != 0 {
		issue = clock.Never
	}
	row := columns{
		{"id", &t.ID},
		{"details", asJSON(t)},
		{"due_time", t.Due},
		{"issue_time", wallTime{&issue}},
	}
	if t.ID == 0 {
		return tx.add("tasks", &t.ID, row)
	}
	return tx.save("tasks", row)
}

// DropTask removes a task that the plan no longer has.
func (tx *StudyTx) DropTask(id int64) error {
	return tx.exec("deleting a task", "DELETE FROM tasks "+byID, tx.Study.ID, id)
}

// Task returns a task of the plan in force.
func (tx *StudyTx) Task(id int64) (*work.Task, error) { return detailsByID[work.Task](tx, "tasks", id) }

// Tasks lists the tasks of the plan in force, the next to fall due first.
func (tx *StudyTx) Tasks(p Page) ([]*work.Task, error) {
	return selectDetails[work.Task](tx, "tasks", "WHERE study_id = $1 ORDER BY due_time, id"+p.sql(), tx.Study.ID)
}

// TasksToIssue lists the tasks whose order is due to be issued, and that have no open order.
func (tx *StudyTx) TasksToIssue(now clock.Time) ([]*work.Task, error) {
	return selectDetails[work.Task](tx, "tasks",
		"WHERE study_id = $1 AND issue_time <= $2 ORDER BY due_time, id", tx.Study.ID, now)
}

// StudiesToIssue lists the studies that have tasks to issue.
func (tx *Tx) StudiesToIssue(now clock.Time) ([]*Study, error) {
	return selectAll[Study](tx, "studies", "WHERE id IN (SELECT study_id FROM tasks WHERE issue_time <= $1)", now)
}

// SaveOrder writes an order as its next version, and adds one that has no number.
func (tx *StudyTx) SaveOrder(o *work.Order) error {
	row := columns{
		{"id", &o.ID},
		{"details", asJSON(o)},
		{"state", o.State},
		{"asset_key", asset.Key(o.Asset)},
		{"due_time", wallTime{&o.Due}},
		{"end_time", wallTime{&o.End}},
	}
	o.Version++
	if o.ID == 0 {
		return tx.add("work_orders", &o.ID, row)
	}
	return tx.save("work_orders", row)
}

// Order returns an order.
func (tx *StudyTx) Order(id int64) (*work.Order, error) {
	return detailsByID[work.Order](tx, "work_orders", id)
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
	whereIn(w, "state", f.States)
	if f.Asset != "" {
		w.add("asset_key = ?", asset.Key(f.Asset))
	}
	if f.Since != nil {
		w.add("(due_time >= ? OR end_time >= ?)", *f.Since, *f.Since)
	}
	return selectDetails[work.Order](tx, "work_orders", w.sql()+" ORDER BY id DESC"+p.sql(), w.args...)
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
	return tx.add("reviews", &r.ID, columns{{"id", &r.ID}, {"details", asJSON(r)}})
}

// Reviews lists the decisions, the latest first.
func (tx *StudyTx) Reviews(p Page) ([]*Review, error) {
	return selectDetails[Review](tx, "reviews", "WHERE study_id = $1 ORDER BY id DESC"+p.sql(), tx.Study.ID)
}

// OrderCounts counts the open orders, and among them those past their date and those not approved.
type OrderCounts struct{ Open, Overdue, Requested int }

// CountOrders counts the open orders as they stand on a day.
func (tx *StudyTx) CountOrders(today clock.Time) (n OrderCounts, err error) {
	err = tx.scan("counting orders", []any{&n.Open, &n.Overdue, &n.Requested},
		`SELECT count(*), count(CASE WHEN due_time < $2 THEN 1 END), count(CASE WHEN state = $3 THEN 1 END)
		FROM work_orders WHERE study_id = $1 AND state IN ($3, $4, $5)`, tx.Study.ID, today,
		work.Requested, work.Approved, work.InProgress)
	return n, err
}
