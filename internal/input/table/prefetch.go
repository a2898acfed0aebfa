package table

import (
	"slices"

	"github.com/confia-rcm/confia/internal/parallel"
)

// batch is some rows that were read ahead. Their Cells are slices of cells.
type batch struct {
	rows  []Row
	cells []Cell
}

const batchCells = 4096

// ScanPrefetched is Scan for a pass over all the rows. Another goroutine splits the next rows into cells
// while visit works.
func (t *Table) ScanPrefetched(visit func(*Row) bool) error {
	const batches = 8
	var err error
	full, free := make(chan *batch, batches), make(chan *batch, batches)
	for range batches {
		free <- &batch{}
	}
	wait := parallel.Start(func() {
		defer close(full)
		err = t.fill(free, full)
	})
	defer wait()
	defer close(free)
	for b := range full {
		for i := range b.rows {
			if !visit(&b.rows[i]) {
				return nil
			}
		}
		b.rows, b.cells = b.rows[:0], b.cells[:0]
		free <- b
	}
	return err
}

// fill takes empty batches from free and sends them to full, until the rows end or free is closed.
func (t *Table) fill(free <-chan *batch, full chan<- *batch) error {
	b := <-free
	err := t.scan(func(row *Row) bool {
		start := len(b.cells)
		b.cells = append(b.cells, row.Cells...)
		b.rows = append(b.rows, *row)
		b.rows[len(b.rows)-1].Cells = slices.Clip(b.cells[start:])
		if len(b.cells) >= batchCells {
			full <- b
			b = <-free
		}
		return b != nil
	})
	if b != nil {
		full <- b
	}
	return err
}
