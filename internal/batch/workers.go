package batch

import (
	"context"
	"iter"
	"sync"
	"sync/atomic"
	"time"

	"github.com/antiframe/antiframe/asl"
)

// The solver looks at its context between the passes that it makes over a query.
// But one pass over a huge query takes a while, and so does one division of huge
// numbers. So the time limit does not rest on the solver: a worker that overruns
// it is left to stop by itself, and another takes its place. As many may be
// left behind as there are in the crew; beyond that, the next task waits for one.

// grace is how long a worker has to notice that its context has ended.
const grace = 20 * time.Millisecond

// A task is what a worker does with its solver. It is either concluded or
// abandoned, once; if it is abandoned, run may still be going on.
type task interface {
	run(context.Context, *asl.Solver) (conclude func())
	abandon(reason error)
}

// A crew is the workers on one sequence of tasks. It grows only as tasks come,
// since a solver may be a process.
type crew struct {
	options Options
	present sync.WaitGroup // the workers that have not been left behind
	running chan struct{}  // has a token for each task that runs, abandoned or not

	mu   sync.Mutex
	next func() (task, bool)
	size int
	err  error // from a solver that could not start
}

// perform does the tasks, as many at once and each for as long as the options allow.
func perform(ctx context.Context, tasks iter.Seq[task], options Options) error {
	next, stop := iter.Pull(tasks)
	defer stop()
	c := &crew{options: options, running: make(chan struct{}, 2*options.Jobs), next: next, size: 1}
	c.present.Add(1)
	go c.work(ctx)
	c.present.Wait()
	return c.err
}

// work is one worker's life.
func (c *crew) work(ctx context.Context) {
	var solver *asl.Solver
	inTime := true
	for inTime {
		t, ok := c.take(ctx, &solver)
		if !ok {
			break
		}
		inTime = c.attempt(ctx, t, solver)
	}
	if solver != nil {
		_ = solver.Close() // the answers are out, and do not depend on how a child ends
	}
	if inTime {
		c.present.Done()
	}
}

// take returns the next task, and sees that there is a solver for it and a worker for the one after.
func (c *crew) take(ctx context.Context, solver **asl.Solver) (t task, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.err != nil {
		return nil, false
	}
	if t, ok = c.next(); ok && *solver == nil {
		*solver, c.err = asl.NewSolver(c.options.Solver)
	}
	if ok && c.size < c.options.Jobs {
		c.size++
		c.present.Add(1)
		go c.work(ctx)
	}
	return t, ok && c.err == nil
}

// attempt runs a task under the time limit, and reports whether the worker is still one of the crew.
func (c *crew) attempt(ctx context.Context, t task, solver *asl.Solver) bool {
	select {
	case c.running <- struct{}{}:
		defer func() { <-c.running }()
	case <-ctx.Done():
	}
	limited := ctx
	if c.options.Timeout > 0 {
		var stop context.CancelFunc
		limited, stop = context.WithTimeout(ctx, c.options.Timeout)
		defer stop()
	}
	var over atomic.Bool
	unwatch := context.AfterFunc(limited, func() {
		if time.Sleep(grace); !over.Swap(true) {
			t.abandon(limited.Err())
			c.work(ctx)
		}
	})
	defer unwatch()
	conclude := t.run(limited, solver)
	if over.Swap(true) {
		return false
	}
	conclude()
	return true
}
