package batch

import (
	"bufio"
	"errors"
	"io"
	"sync"
	"time"
)

// An output runs printing jobs one at a time, in the order of their turns. It
// buffers, but never holds text back for longer than a moment.
type output struct {
	mu      sync.Mutex
	buffer  *bufio.Writer
	turns   []*turn // those that are not over; the first prints
	flusher *time.Timer
	failed  func() // called when writing fails
}

// A turn is one query's place in the output.
type turn struct {
	out      *output
	waiting  []func()
	finished bool
}

const moment = 50 * time.Millisecond

func newOutput(w io.Writer, failed func()) *output {
	return &output{buffer: bufio.NewWriterSize(w, 32<<10), failed: failed}
}

func (o *output) nextTurn() *turn {
	o.mu.Lock()
	defer o.mu.Unlock()
	t := &turn{out: o}
	o.turns = append(o.turns, t)
	return t
}

// do runs print when all earlier turns are over, unless this one is finished.
func (t *turn) do(print func()) { t.add(print, false) }

// finish is like do, for the last thing that the turn prints.
func (t *turn) finish(print func()) { t.add(print, true) }

func (t *turn) add(print func(), last bool) {
	t.out.mu.Lock()
	defer t.out.mu.Unlock()
	if !t.finished {
		t.waiting, t.finished = append(t.waiting, print), last
		t.out.advance()
	}
}

func (o *output) advance() {
	for len(o.turns) > 0 {
		t := o.turns[0]
		for _, print := range t.waiting {
			print()
		}
		if t.waiting = t.waiting[:0]; !t.finished {
			break
		}
		o.turns = o.turns[1:]
	}
	if o.flusher == nil {
		o.flusher = time.AfterFunc(moment, func() {
			o.mu.Lock()
			defer o.mu.Unlock()
			o.flush()
			o.flusher = nil
		})
	}
}

// flush is for callers that hold the lock, as printing jobs do.
func (o *output) flush() {
	if o.buffer.Flush() != nil {
		o.failed()
	}
}

// close runs a last job, if there is one, and returns the first error in writing.
func (o *output) close(last func() error) (err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if last != nil {
		err = last()
	}
	if flushed := o.buffer.Flush(); !errors.Is(err, flushed) {
		err = errors.Join(err, flushed)
	}
	return err
}
