package infer

// A need that only the caller can meet is a precondition. A failure is the
// function's own fault if its caller has no fair way to avoid it:
//
//   - it rests on nothing of the caller's, or on outside input;
//   - avoiding it means never running some statement; or
//   - the function bounds the index itself, and wrongly (selfbound.go).
//
// Where it rests on something that the analysis cannot see, the caller may have
// a way that no contract can express, and nobody is blamed. Package witness
// tests the first two grounds against real runs before it reports a bug.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A statement is a branch of the function's own text, with the paths into it: several if a loop is unrolled.
type statement struct {
	block *ir.Block
	path  *symbolic.Path
}

// noteStatement records a branch that leads to code of its own, other than to what may be a failed assertion.
func (a *analysis) noteStatement(b *ir.Block, path *symbolic.Path) {
	mayNotReturn := func(in *ir.Instr) bool {
		return in.Op == ir.Unreachable || in.Op == ir.Call && in.Type.Kind == ir.Void && a.isUnknown(in.Name)
	}
	if len(b.Preds) == 1 && b.StatementLine > 0 && !slices.ContainsFunc(b.Instrs, mayNotReturn) {
		a.journal.statements = append(a.journal.statements, statement{b, path})
	}
}

// passToCaller tries to meet an obligation by a precondition. If it cannot, it notes in d whether that is the function's own fault.
func (a *analysis) passToCaller(o obligation, d *Doubt) (settled bool) {
	switch {
	case o.rough || o.kind == NullDereference && o.tested == nil && a.restsOnCaller() && a.space.IsObscure(o.goal):
		return false
	case o.tested != nil:
		settled, d.Blame = a.passNullTest(o)
		return settled
	}
	clauses, found := a.abduce(o.path, o.goal, false)
	if !found && a.tryModestInputs(o.path, o.goal) {
		return true
	}
	if !found {
		d.Blame, d.Inevitable = a.isOwnFault(o, false)
		return false
	}
	if fairness, shutOut := a.fairness(o.reached, a.forRealBlocks(o, clauses)); fairness != pb.Sat {
		d.Blame, d.Inevitable = a.isOwnFault(o, fairness == pb.Unsat)
		d.ShutOut = shutOut
		return false
	}
	a.pre.excessive = a.pre.excessive || o.loose && len(clauses) > 0
	fair := slices.DeleteFunc(slices.Clone(clauses), func(clause pb.Formula) bool {
		return len(o.steps()) <= 1 && len(o.path.BranchesSince(o.outermost().path)) == 0 && a.boundsItself(o, clause)
	})
	a.adopt(&a.pre.requires, fair)
	d.Blame = true
	return len(fair) == len(clauses)
}

// passNullTest is passToCaller for the use of a pointer that the function also tests for null.
func (a *analysis) passNullTest(o obligation) (settled, blame bool) {
	guard := pb.And(a.guardOf(o.path, pb.True, mostRangeGuards)...)
	if !a.shutsOut(o.reached, []pb.Formula{pb.Implies(guard, symbolic.Weaken(o.goal, a.isCondition, mostRangeGuards))}) {
		return true, false
	}
	o.tested.optional = true
	if !a.space.AboutInputs(pb.And(o.goal, pb.And(o.path.BranchesSince(a.space.Root())...))) {
		return false, false
	}
	clauses, _ := a.abduce(o.path, o.goal, false)
	fairness, _ := a.fairness(o.reached, clauses)
	return false, fairness == pb.Unsat
}

// restsOnCaller reports whether the run has used anything that its caller chooses.
func (a *analysis) restsOnCaller() bool { return len(a.world.inputs) > 0 || a.world.unnamed }

// isOwnFault judges a failure that no fair precondition rules out. shutOut says that an unfair one does.
// Blame that is only inevitable, as [Doubt.Inevitable] has it, is open to challenge.
func (a *analysis) isOwnFault(o obligation, shutOut bool) (blame, inevitable bool) {
	way := pb.And(o.path.BranchesSince(o.reached)...)
	if !a.restsOnCaller() || !a.pre.excessive && a.space.Follows(o.reached, way) && a.space.Follows(o.path, pb.Not(o.goal)) {
		return true, false
	}
	q := a.space.Ask()
	defer q.Close()
	q.Focus(o.path, slices.Concat(way.Vars(), a.paceOf(o.goal.Vars())), o.goal)
	switch {
	case q.IsObscure() || a.space.Exhausted():
		return false, false
	case a.hasOutsideInput(q):
		return true, true
	case a.pre.excessive && q.HasInput():
		return false, false
	case o.kind == NullDereference:
		return shutOut && len(o.steps()) <= 1 && a.space.AboutInputs(o.goal), false
	}
	blame = !q.HasInput() || shutOut && len(o.steps()) <= 1 && a.isSayable(way) && a.isFollowedExactly(o.goal)
	return blame, blame && !a.isCountedOff(o.goal)
}

// isFollowedExactly reports whether the inputs say just when goal fails. Otherwise
// the precondition that was found may be unfair where a weaker one is not.
func (a *analysis) isFollowedExactly(goal pb.Formula) bool {
	return !a.space.Depends(slices.Concat(goal.Vars(), a.paceOf(goal.Vars())), func(v pb.Var) bool {
		return a.isUnsure(v) || a.space.OperationOf(v).Op == symbolic.Product
	})
}

// isCountedOff reports whether goal rests only on counters that their loops compare
// with constants. The function then bounds the index itself, whatever else ends the loop.
func (a *analysis) isCountedOff(goal pb.Formula) bool {
	return a.paceOf(goal.Vars()) == nil && !a.space.Depends(goal.Vars(), func(v pb.Var) bool {
		return a.space.OperationOf(v).Op == symbolic.Plain && !a.world.counters[v]
	})
}

func (a *analysis) hasOutsideInput(q *symbolic.Query) bool {
	return slices.ContainsFunc(a.journal.inputs, func(in inputCall) bool { return q.Has(symbolic.VarsOf(in.value)[0]) })
}

// notePace records, for each variable that the loop does not itself compare with
// a constant, what decides how often the loop goes round, and so how far that variable gets.
func (g *guesser) notePace(tests pb.Formula) {
	pace := slices.Clone(tests.Vars())
	for _, c := range g.vars {
		if g.space.Depends(tests.Vars(), func(v pb.Var) bool { return v == c.head }) {
			pace = append(pace, symbolic.VarsOf(c.entry, c.next)...)
		}
	}
	for _, c := range g.vars {
		if !slices.ContainsFunc(g.guards, func(f pb.Formula) bool { return slices.Equal(f.Vars(), []pb.Var{c.head}) }) {
			g.world.pacedBy[c.head] = pace
		}
		g.world.causes[c.head] = g.causeOf(symbolic.VarsOf(c.entry, c.next))
	}
}

// paceOf returns what notePace has recorded for vars, and for the variables that they are computed from.
func (a *analysis) paceOf(vars []pb.Var) (pace []pb.Var) {
	a.space.Depends(vars, func(v pb.Var) bool {
		pace = append(pace, a.world.pacedBy[v]...)
		return false
	})
	return pace
}

// isSayable reports whether a contract could state a condition, as far as it is about the inputs.
func (a *analysis) isSayable(f pb.Formula) bool { return !slices.ContainsFunc(f.Vars(), a.isContent) }

// forRealBlocks drops the escape that a clause about a lifetime has in there being no block at all.
func (a *analysis) forRealBlocks(o obligation, clauses []pb.Formula) []pb.Formula {
	if o.kind != UseAfterFree && o.kind != InvalidFree {
		return clauses
	}
	return []pb.Formula{pb.And(clauses...).SubstituteAll(func(v pb.Var) (pb.Term, bool) {
		in := a.world.inputs[v]
		return zero, in.kind == contract.IsNull && in.block.mayEnd
	})}
}

// shutsOut reports whether meeting clauses may mean never running some statement, or never following path.
func (a *analysis) shutsOut(path *symbolic.Path, clauses []pb.Formula) bool {
	fairness, _ := a.fairness(path, clauses)
	return fairness != pb.Sat
}

// fairness decides whether path, and each statement, can be reached by a run that meets clauses.
// If path can, it also returns the Index of each block that cannot.
func (a *analysis) fairness(path *symbolic.Path, clauses []pb.Formula) (_ pb.Result, shutOut []int) {
	demanded := pb.And(clauses...)
	if demanded == pb.True {
		return pb.Sat, nil
	}
	if result := a.space.Refute(path, pb.Not(demanded)); result != pb.Sat {
		return result, nil
	}
	q := a.space.Ask()
	defer q.Close()
	q.Define(demanded.Vars())
	q.AssertGiven()
	reachable := map[*ir.Block]pb.Result{} // of those that can run at all
	for _, s := range a.journal.statements {
		result, branches := pb.Sat, s.path.BranchesSince(a.space.Root())
		old, seen := reachable[s.block]
		if seen && old == pb.Sat {
			continue
		}
		if len(branches) > 0 && a.space.Related(branches[len(branches)-1], demanded) {
			result = q.Check(append(branches, demanded)...)
		}
		if result != pb.Unsat || !seen && q.Check(branches...) == pb.Sat {
			reachable[s.block] = result
		}
	}
	fairness := pb.Sat
	for _, b := range a.fn.Blocks {
		switch result, seen := reachable[b]; {
		case seen && result == pb.Unsat:
			fairness, shutOut = result, append(shutOut, b.Index)
		case seen && fairness == pb.Sat:
			fairness = result
		}
	}
	return fairness, shutOut
}
