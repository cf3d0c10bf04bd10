package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// guesses are the sources of candidate invariants. A wrong guess costs only time.
var guesses = []func(*guesser){
	(*guesser).guessWanted,
	(*guesser).guessSteps,
	(*guesser).guessGuards,
	(*guesser).guessRoom,
	(*guesser).guessDigits,
	(*guesser).guessStrings,
	(*guesser).guessScans,
	(*guesser).guessGoals,
	(*guesser).guessRegions,
	(*guesser).guessResets,
	(*guesser).guessFirstStep,
	(*guesser).guessExchange,
	(*guesser).guessPairs,
	(*guesser).guessModes,
}

// A guesser proposes invariants for a loop whose body has been run.
type guesser struct {
	*analysis
	*induction
	regions []*writtenRegion
	before  journal // as it was at the start of the loop

	atEntry, atNext *symbolic.Rewriter
	// hopeful takes it that nothing wraps, and that inner loops end as expected.
	hopeful *symbolic.Rewriter
	guards  []pb.Formula // the comparisons on the way round the loop
	goals   []pb.Formula // the comparisons that its accesses need
	checks  []pb.Term    // the other comparisons with 0, which have values of just one iteration
	scanned []scan       // the cursors that look for the end of a string
	steady  map[*carried]bool
	seen    map[uint64]bool
	changed map[uint64][]pb.Term // the results of changes, by hash: a collision only spoils a guess
}

func (a *analysis) guess(loop *induction, before journal, regions []*writtenRegion) {
	g := &guesser{
		analysis: a, induction: loop, regions: regions, before: before, steady: map[*carried]bool{}, seen: map[uint64]bool{},
		changed: map[uint64][]pb.Term{},
		atEntry: a.space.Rewriter(loop.since), atNext: a.space.Rewriter(loop.since), hopeful: a.space.Rewriter(loop.since),
	}
	g.hopeful.Unwrap = true
	for v, t := range a.loops.estimates {
		if a.space.StampOf(pb.Variable(v)) >= loop.since {
			g.hopeful.Map(v, t)
		}
	}
	g.atEntry.Map(g.count, zero)
	g.atNext.Map(g.count, g.iterations().Plus(1))
	for _, c := range g.vars {
		g.atEntry.Map(c.head, c.entry)
		g.atNext.Map(c.head, c.next)
	}
	const mostGuards = 24
	branches := pb.And(g.back.path.BranchesSince(g.start)...)
	atoms := symbolic.Atoms(nil, branches, 4*mostGuards)
	for _, c := range g.vars { // a test whose two sides meet again shows only in the values that it chose
		a.space.Depends(symbolic.VarsOf(c.next), func(v pb.Var) bool {
			if o := a.space.OperationOf(v); o.Op == symbolic.Choice && c.use == steering && a.space.StampOf(pb.Variable(v)) >= loop.since {
				atoms = symbolic.Atoms(symbolic.Atoms(atoms, o.Cond, 4*mostGuards), pb.Not(o.Cond), 4*mostGuards)
			}
			return false
		})
	}
	for _, atom := range atoms {
		if atom = g.hopeful.Formula(atom); len(g.guards) < mostGuards && g.concerns(atom) {
			g.guards = append(g.guards, atom)
		} else if atom.Op() == pb.OpGe {
			g.checks = append(g.checks, atom.Term())
		}
	}
	if a.space.IsObscure(branches) || slices.ContainsFunc(g.vars, func(c *carried) bool {
		return c.use == steering && a.space.IsObscure(pb.Eq(c.next, zero))
	}) {
		a.space.Obscure(g.invariant.Var())
	}
	g.notePace(branches)
	for _, guess := range guesses {
		guess(g)
	}
	g.estimateEnd()
	a.journal.inductions = append(a.journal.inductions, loop)
}

func (g *guesser) iterations() pb.Term { return pb.Variable(g.count) }

// concerns reports whether f is about the loop's variables, and nothing else that changes.
func (g *guesser) concerns(f pb.Formula) bool {
	return slices.ContainsFunc(f.Vars(), func(v pb.Var) bool { return g.space.StampOf(pb.Variable(v)) >= g.since }) &&
		g.atEntry.Determines(f.Vars())
}

// full reports whether the loop has as many candidates as can be checked.
func (g *guesser) full() bool {
	most := 160
	if g.effort.thorough {
		most *= 2
	}
	return len(g.candidates) >= most
}

func (g *guesser) add(c *candidate) {
	if key := c.holds.Hash(); !g.seen[key] && !g.full() {
		g.seen[key] = true
		g.candidates = append(g.candidates, c)
	}
}

// propose adds f as a candidate.
func (g *guesser) propose(f pb.Formula, otherwise fallback) {
	if g.full() {
		return
	}
	if f = g.space.Simplify(g.space.Root(), f); g.seen[f.Hash()] || !g.concerns(f) {
		return
	}
	c := &candidate{holds: f, fallback: otherwise}
	c.initially = g.space.Simplify(g.entry.path, g.atEntry.Formula(f))
	c.next = g.space.Simplify(g.back.path, g.atNext.Formula(f))
	if c.next != pb.False && (c.initially != pb.False || otherwise == peel) {
		g.add(c)
	}
}

// changes lists the ways in which one iteration can change t.
func (g *guesser) changes(t pb.Term) []pb.Term {
	const mostCases = 24
	if known, ok := g.changed[t.Hash()]; ok {
		return known
	}
	var changes []pb.Term
	for _, c := range g.space.Cases([]pb.Term{g.hopeful.Term(g.atNext.Term(t)).Sub(t)}, g.since, mostCases) {
		if !slices.ContainsFunc(changes, c[0].Equal) {
			changes = append(changes, c[0])
		}
	}
	g.changed[t.Hash()] = changes
	return changes
}

// changeSpan returns bounds on how much one iteration can change t, without the vast ones.
func (g *guesser) changeSpan(t pb.Term) symbolic.Interval {
	var span symbolic.Interval
	for i, change := range g.changes(t) {
		if bounds := g.space.Bounds(g.back.path, change); i == 0 {
			span = bounds
		} else {
			span = span.Hull(bounds)
		}
	}
	span.NoLo = span.NoLo || symbolic.Vast(pb.Const(span.Lo))
	span.NoHi = span.NoHi || symbolic.Vast(pb.Const(span.Hi))
	return span
}

// fixedChange returns how much every iteration changes t, if that is always the same.
func (g *guesser) fixedChange(t pb.Term) (pb.Term, bool) {
	changes := g.changes(t)
	return changes[0], len(changes) == 1 && g.space.StampOf(changes[0]) < g.since
}

func (g *guesser) guessWanted() {
	for _, f := range g.wanted {
		g.propose(f, drop)
	}
}

// wish notes a formula that the invariant of a loop around this point may have to imply.
func (a *analysis) wish(f pb.Formula) {
	if a.loops.depth > 0 {
		a.journal.wishes = append(a.journal.wishes, f)
	}
}

// estimateEnd guesses, for the loops around this one, the values that its steady variables end with.
func (g *guesser) estimateEnd() {
	if g.loops.depth < 2 || len(g.guards) == 0 {
		return
	}
	guard := g.guards[0]
	past := pb.Num(1)
	if guard.Op() == pb.OpNot {
		guard, past = guard.Args()[0], zero
	}
	if guard.Op() != pb.OpGe && guard.Op() != pb.OpEq {
		return
	}
	stride, fixed := g.fixedChange(guard.Term())
	if !fixed || !stride.IsConst() || stride.Constant().IsZero() {
		return
	}
	left := g.atEntry.Term(guard.Term()).Scale(pb.N(int64(-stride.Constant().Sign()))).Add(past)
	trips := g.space.Quotient(left.Add(pb.Const(stride.Constant().Abs())).Plus(-1), stride.Constant().Abs())
	if !g.space.Bounds(g.entry.path, trips).Within(symbolic.NonNegative) {
		trips = g.space.Max(trips, zero)
	}
	for _, c := range g.vars {
		if change, ok := g.fixedChange(c.term()); ok && c.use != unused {
			g.loops.estimates[c.head] = c.entry.Add(g.space.Product(change, trips))
		}
	}
}
