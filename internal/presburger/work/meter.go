// Package work counts the steps of a search, and tells it when to stop.
//
// Steps stand for processor time but never depend on it, so a limit cuts a
// search off at the same point on every machine.
package work

import (
	"context"
	"errors"
	"math"
)

// ErrLimit says that a search used up its steps.
var ErrLimit = errors.New("the solver's step limit was reached")

// pollEvery is the number of steps between looks at the context. It is small
// because a step on huge numbers is slow.
const pollEvery = 64

// Meter counts steps. The zero value is ready for Start.
type Meter struct {
	steps    int64
	nextPoll int64
	deadline int64
	ctx      context.Context
	err      error
}

// Start begins a search that may take limit further steps; 0 is no limit.
func (m *Meter) Start(ctx context.Context, limit int64) {
	m.ctx, m.err, m.nextPoll, m.deadline = ctx, nil, m.steps, math.MaxInt64
	if limit > 0 && limit < math.MaxInt64-m.steps {
		m.deadline = m.steps + limit
	}
}

// Spend records n steps.
func (m *Meter) Spend(n int) { m.steps += int64(n) }

// Steps returns all the steps ever spent.
func (m *Meter) Steps() int64 { return m.steps }

// Stopped reports whether the search must end. Once true, it stays true until Start.
func (m *Meter) Stopped() bool {
	if !m.Interrupted() && m.steps >= m.deadline {
		m.err = ErrLimit
	}
	return m.err != nil
}

// Interrupted reports whether the context has ended. Unlike the limit, that may
// leave a job half done, since the engine then discards all that it has derived.
func (m *Meter) Interrupted() bool { return m.steps >= m.nextPoll && m.poll() }

func (m *Meter) poll() bool {
	if err := m.ctx.Err(); err != nil {
		m.err = err
		return true
	}
	m.nextPoll = m.steps + pollEvery
	return false
}

// Err returns the reason why Stopped or Interrupted was true, or nil.
func (m *Meter) Err() error { return m.err }
