package infer

// Of the candidates, the largest set that is inductive is kept, as in Flanagan
// and Leino's Houdini: assume all, drop those that a model refutes, and repeat.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// An induction is a loop whose invariant has yet to be found.
type induction struct {
	since     symbolic.Stamp
	invariant pb.Formula // a placeholder
	// written is a placeholder for what the invariant says about memory, which only queries about memory have to see.
	written     pb.Formula
	count       pb.Var     // of the iterations so far
	outer       *induction // or nil
	vars        []*carried
	entry, back state
	startMemory *event         // at the start of the body
	start       *symbolic.Path // of the body
	clobbers    bool
	wanted      []pb.Formula
	candidates  []*candidate
}

// A fallback is what to do with a candidate that is not proved at the entry of its loop.
type fallback uint8

const (
	drop    fallback = iota
	peel             // claim it only from the second iteration on
	peeled           // as that has been done
	require          // make it a precondition
)

// A candidate is a possible invariant, at the head, at the entry, and at the end of an iteration.
type candidate struct {
	holds, initially, next pb.Formula
	fallback               fallback
	// aside keeps it out of the paths: it is about memory, or only helps the induction.
	aside bool
}

// A hope is the assumption, in a loop, that a number does not wrap. If the
// invariant does not bear it out, the loop is run again without it.
type hope struct {
	hopeKey
	path   *symbolic.Path
	goal   pb.Formula
	secure func(*symbolic.Path, pb.Formula) bool // tries a precondition for it, or is nil
}

// A hopeKey names a hope from one run of a loop to the next.
type hopeKey struct {
	instr *ir.Instr
	slot  int // from 1, for the value that a loop carries past instr
}

// hopeFor reports whether the run may go on as if goal held.
func (a *analysis) hopeFor(goal pb.Formula, secure func(*symbolic.Path, pb.Formula) bool) bool {
	key := a.loops.closing
	if key == (hopeKey{}) {
		key.instr = a.instr
	}
	if a.loops.disappointments >= mostDisappointments || a.loops.hopeless[key] {
		return false
	}
	a.journal.hopes = append(a.journal.hopes, hope{key, a.path, goal, secure})
	a.wish(goal)
	return true
}

const mostDisappointments = 3

func (loop *induction) isFirst() pb.Formula { return pb.Eq(pb.Variable(loop.count), zero) }

// atFirst says that all variables have the values that they enter with.
func (loop *induction) atFirst() pb.Formula {
	var equal []pb.Formula
	for _, c := range loop.vars {
		equal = append(equal, pb.Eq(c.term(), c.entry))
	}
	return pb.And(equal...)
}

// believe makes the candidates the meaning of the invariant.
func (a *analysis) believe(loop *induction) {
	var always, later, written []pb.Formula
	for _, c := range loop.candidates {
		switch {
		case c.aside:
			written = append(written, c.holds)
		case c.fallback == peeled:
			later = append(later, c.holds)
		default:
			always = append(always, c.holds)
		}
	}
	if always = symbolic.Tightest(always); len(later) > 0 {
		always = append(always, symbolic.IfElse(loop.isFirst(), loop.atFirst(), pb.And(symbolic.Tightest(later)...)))
	}
	a.space.Fill(loop.invariant, pb.And(always...))
	a.space.Fill(loop.written, pb.And(written...))
}

// induct finds the invariants of the nest of loops that has just ended. It reports false if a hope has failed.
func (a *analysis) induct() bool {
	a.space.Renew()
	inner := a.journal.inductions // inner loops come before those around them
	outer := slices.SortedStableFunc(slices.Values(inner), func(x, y *induction) int { return int(x.since - y.since) })
	for _, loop := range inner {
		a.believe(loop)
	}
	for round := 0; ; round++ {
		a.burn(1)
		dropped := 0
		for i, loop := range outer {
			if (round == 0 || i > 0) && a.checkEntry(loop) && i > 0 {
				dropped++
			}
		}
		for _, loop := range inner {
			if a.checkStep(loop) {
				dropped++
			}
		}
		if (dropped == 0 || len(inner) == 1) && a.secureEntries(inner) {
			break
		}
	}
	hopes := a.journal.hopes
	a.journal.inductions, a.journal.hopes, a.journal.wishes, a.journal.scans = nil, nil, nil, nil
	return a.secureHopes(hopes)
}

// keep drops the candidates for which believed is false, and reports whether there were any.
func (a *analysis) keep(loop *induction, believed []bool) bool {
	var kept []*candidate
	for i, c := range loop.candidates {
		if believed[i] {
			kept = append(kept, c)
		}
	}
	dropped := len(kept) < len(loop.candidates)
	loop.candidates = kept
	a.believe(loop)
	return dropped
}

func (a *analysis) checkEntry(loop *induction) (weakened bool) {
	goals := make([]pb.Formula, len(loop.candidates))
	for i, c := range loop.candidates {
		if goals[i] = c.initially; c.fallback == peeled || c.fallback == require && !a.options.Entry {
			goals[i] = pb.True
		}
	}
	q := a.space.Ask()
	defer q.Close()
	q.Define(pb.And(slices.DeleteFunc(slices.Clone(goals), func(f pb.Formula) bool { return f == pb.False })...).Vars())
	q.AssertRelated(loop.entry.path)
	believed := q.Sift(goals, func([]bool) []pb.Formula { return nil })
	for i, c := range loop.candidates {
		if !believed[i] && c.fallback == peel {
			c.fallback, believed[i], weakened = peeled, true, true
		}
	}
	return a.keep(loop, believed) || weakened
}

func (a *analysis) checkStep(loop *induction) bool {
	goals, premises := make([]pb.Formula, len(loop.candidates)), make([]pb.Formula, len(loop.candidates))
	q := a.space.Ask()
	defer q.Close()
	a.space.Fill(loop.invariant, pb.True)
	a.space.Fill(loop.written, pb.True)
	anyPeeled := false
	for i, c := range loop.candidates {
		if goals[i], premises[i] = c.next, c.holds; c.fallback == peeled {
			premises[i], anyPeeled = pb.Or(loop.isFirst(), c.holds), true
		}
		q.Define(goals[i].Vars())
		q.Define(premises[i].Vars())
	}
	if anyPeeled {
		q.Assert(pb.Implies(loop.isFirst(), loop.atFirst()))
	}
	q.AssertRelated(loop.back.path)
	return a.keep(loop, q.Sift(goals, func(believed []bool) []pb.Formula {
		var assumed []pb.Formula
		for i, f := range premises {
			if believed[i] {
				assumed = append(assumed, f)
			}
		}
		return assumed
	}))
}

// secureEntries proves, or makes preconditions of, the candidates whose start
// was taken on trust. It gives up the rest, and reports whether there were none.
func (a *analysis) secureEntries(loops []*induction) bool {
	secure := true
	for _, loop := range loops {
		believed := make([]bool, len(loop.candidates))
		for i, c := range loop.candidates {
			believed[i] = c.fallback != require || a.space.Follows(loop.entry.path, c.initially) || a.tryRequire(loop.entry.path, c.initially)
		}
		if slices.Contains(believed, false) {
			a.keep(loop, believed)
			secure = false
		}
	}
	return secure
}

func (a *analysis) secureHopes(hopes []hope) bool {
	secure := true
	for _, h := range hopes {
		if !a.loops.hopeless[h.hopeKey] && !a.space.Follows(h.path, h.goal) && (h.secure == nil || !h.secure(h.path, h.goal)) {
			a.loops.hopeless[h.hopeKey], secure = true, false
		}
	}
	return secure
}
