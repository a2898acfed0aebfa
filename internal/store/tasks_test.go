package store_test

import (
	"testing"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestDroppingATaskLeavesTheOthersAndOtherStudies(t *testing.T) {
	storetest.Each(t, func(t *testing.T, address string) {
		db := storetest.Open(t, address)
		own, other := addStudy(t, db), addStudy(t, db)
		for _, id := range []string{own, other} {
			for _, title := range []string{"Grease", "Paint"} {
				task := &work.Task{Title: title, Days: 30, Last: clock.Never, Due: clock.Date(2027, 1, 4)}
				testkit.Must(t, db.Update(t.Context(), id, "ana", func(tx *store.StudyTx) error {
					return tx.SaveTask(task, 7)
				}))
			}
		}
		testkit.Must(t, db.Update(t.Context(), own, "ana", func(tx *store.StudyTx) error {
			return tx.DropTask(testkit.OK(tx.Tasks(store.Page{Limit: 10}))[0].ID)
		}))
		for id, want := range map[string][]string{own: {"Paint"}, other: {"Grease", "Paint"}} {
			var titles []string
			testkit.Must(t, db.View(t.Context(), id, func(tx *store.StudyTx) error {
				tasks, err := tx.Tasks(store.Page{Limit: 10})
				for _, task := range tasks {
					titles = append(titles, task.Title)
				}
				return err
			}))
			testkit.EqualSlices(t, "tasks", titles, want)
		}
	})
}
