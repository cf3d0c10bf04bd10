package presburger

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/presburger/sat"
	"github.com/antiframe/antiframe/internal/presburger/work"
)

// NewSolver returns the built-in engine.
func NewSolver() Solver {
	e := new(engine)
	e.translator.init(&e.meter)
	return e
}

// engine keeps the assertions, and translates them when a Check needs them.
//
// A scope's assertions hold under a literal that each Check assumes, and that
// Pop makes false. What was learnt stays valid that way. When closed scopes and
// past assumptions have left too much behind, the translation starts afresh.
type engine struct {
	translator translator
	meter      work.Meter
	limit      int64
	err        error

	asserted   []Formula
	translated int // how many of them
	scopes     []scope
	baseSize   int // how much of the translation is due to assertions outside all scopes

	assumed []sat.Lit // the scopes' guards, then the last Check's assumptions
}

type scope struct {
	start int     // in asserted
	guard sat.Lit // sat.True until the scope is translated
	size  int     // how much of the translation is due to it
}

func (e *engine) Assert(f Formula) {
	if f != True {
		e.asserted = append(e.asserted, f)
	}
}

func (e *engine) Push() { e.scopes = append(e.scopes, scope{start: len(e.asserted)}) }

func (e *engine) Pop() {
	closed := e.scopes[len(e.scopes)-1]
	e.scopes, e.asserted = e.scopes[:len(e.scopes)-1], e.asserted[:closed.start]
	e.translated = min(e.translated, closed.start)
	if closed.guard != sat.True {
		e.translator.search.Rewind()
		e.translator.search.Require(closed.guard.Not())
	}
}

func (e *engine) Reset() {
	e.asserted, e.scopes, e.err = e.asserted[:0], e.scopes[:0], nil
	e.forget()
}

// forget discards the translation.
func (e *engine) forget() {
	e.translator.reset()
	e.translated, e.baseSize = 0, 0
	for i := range e.scopes {
		e.scopes[i] = scope{start: e.scopes[i].start}
	}
}

// cluttered reports whether most of the translation serves no assertion.
func (e *engine) cluttered(assumptions int) bool {
	const tolerated, perAssumption = 1000, 16
	live := e.baseSize + perAssumption*assumptions
	for _, s := range e.scopes {
		live += s.size
	}
	return e.translator.size() > 4*live+tolerated
}

// catchUp translates the assertions that are new.
func (e *engine) catchUp() {
	t := &e.translator
	guard, size := new(sat.Lit), &e.baseSize
	for i := 0; e.translated < len(e.asserted); i++ {
		end := len(e.asserted)
		if i < len(e.scopes) {
			end = e.scopes[i].start
		}
		if i > 0 {
			guard, size = &e.scopes[i-1].guard, &e.scopes[i-1].size
		}
		if e.translated < end {
			if i > 0 && *guard == sat.True {
				*guard = t.search.NewVar()
			}
			before := t.size()
			t.assert(e.asserted[e.translated:end], *guard)
			*size += t.size() - before
			e.translated = end
		}
	}
}

func (e *engine) Check(ctx context.Context, assumptions ...Formula) Result {
	t := &e.translator
	e.meter.Start(ctx, e.limit)
	if e.cluttered(len(assumptions)) {
		e.forget()
	}
	t.search.Rewind()
	e.catchUp()
	e.assumed = e.assumed[:0]
	for _, s := range e.scopes {
		e.assumed = append(e.assumed, s.guard)
	}
	for _, f := range assumptions {
		e.assumed = append(e.assumed, t.literal(f))
	}
	t.theory.Begin()
	satisfiable := !e.meter.Interrupted() && t.search.Solve(e.assumed)
	switch e.err = e.meter.Err(); {
	case e.err == ErrLimit:
		return Unknown
	case e.err != nil:
		e.forget()
		return Unknown
	case satisfiable:
		return Sat
	}
	return Unsat
}

func (e *engine) Model() Model { return e.translator.model() }

func (e *engine) Core() []int {
	failed := e.translator.search.Failed()
	slices.Sort(failed)
	taken := make([]bool, len(failed))
	var core []int
	for i, l := range e.assumed[len(e.scopes):] {
		if at, ok := slices.BinarySearch(failed, l); ok && !taken[at] {
			core, taken[at] = append(core, i), true
		}
	}
	return core
}

func (e *engine) Limit(steps int64) { e.limit = steps }
func (e *engine) Steps() int64      { return e.meter.Steps() }
func (e *engine) Err() error        { return e.err }
func (e *engine) Close() error      { return nil }
