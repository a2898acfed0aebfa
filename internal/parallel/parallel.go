// Package parallel spreads independent pieces of work over the cores. A panic in any comes
// out in the caller, where a server can survive it.
package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

// Start begins some work, and returns the function that waits for it.
func Start(work func()) (wait func()) {
	ended := make(chan string, 1)
	go func() {
		defer close(ended)
		defer func() {
			if cause := recover(); cause != nil {
				ended <- fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
		}()
		work()
	}()
	return func() {
		if fault, failed := <-ended; failed {
			panic(fault)
		}
	}
}

// Map returns work(0) … work(n−1), in order.
func Map[T any](n int, work func(i int) T) []T {
	results := make([]T, n)
	var next atomic.Int64
	for range min(n, runtime.GOMAXPROCS(0)) {
		defer Start(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				results[i] = work(i)
			}
		})()
	}
	return results
}
