package schedule

import (
	"context"
	"sync"
	"sync/atomic"
)

// Each calls work for the numbers from 0 up to count, on at most jobs
// goroutines. Once ctx is done it starts no more.
func Each(ctx context.Context, jobs, count int, work func(int)) {
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(jobs, count) {
		workers.Go(func() {
			for i := int(taken.Add(1)); i <= count && ctx.Err() == nil; i = int(taken.Add(1)) {
				work(i - 1)
			}
		})
	}
	workers.Wait()
}
