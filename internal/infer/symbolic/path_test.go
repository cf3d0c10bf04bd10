package symbolic

import (
	"slices"
	"testing"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// eachRoute runs a property on sibling routes that have all been built, so that what one knows could leak to another.
func eachRoute(t *testing.T, cases int, property func(w *world, r route)) {
	t.Helper()
	eachWorld(t, cases, func(w *world) {
		w.grow(w.IntN(4))
		before := w.walk(w.start(), 1)
		routes := w.fork(before, 1)
		for _, r := range append(routes, before, w.joinAll(slices.Clone(routes))) {
			property(w, r)
		}
	})
}

// goal returns a formula that is often true, or just false, on a route.
func (w *world) goal(r route) pb.Formula {
	return w.formulaOf(func() pb.Formula {
		t := w.term()
		if len(r.runs) == 0 || w.IntN(3) == 0 {
			return w.atom()
		}
		return pb.Le(t, pb.Const(extremes(r.runs, t).Hi).Plus(w.between(-1, 1)))
	}, w.IntN(2))
}

// extremes returns the least interval that holds t in all of some runs.
func extremes(runs []pb.Model, t pb.Term) Interval {
	span := Point(runs[0].Eval(t))
	for _, run := range runs {
		span = span.Hull(Point(run.Eval(t)))
	}
	return span
}

func TestAJoinHasExactlyTheRunsOfItsPaths(t *testing.T) {
	eachRoute(t, 200, func(w *world, r route) {
		facts, branches := r.path.since(w.Root())
		w.always(r.runs, pb.And(slices.Concat(facts, branches)...), "a path")
		if got := len(where(w.runs, pb.And(facts...))); got != len(r.runs) {
			t.Errorf("the path %v admits %d runs, want %d", facts, got, len(r.runs))
		}
	})
}

func TestBoundsHoldOnTheirPath(t *testing.T) {
	narrowed := 0
	eachRoute(t, 200, func(w *world, r route) {
		if noted := w.term(); len(r.runs) > 0 {
			r.path = w.Note(r.path, noted, extremes(r.runs, noted))
		}
		for _, term := range append(slices.Clone(w.terms), w.term(), w.term()) {
			span := w.Bounds(r.path, term)
			w.always(r.runs, span.Holds(term), "Bounds")
			if !w.Always(term).Within(span) {
				narrowed++
			}
		}
	})
	oftenEnough(t, "a path narrowed an interval", narrowed)
}

func TestSimplifyKeepsTheMeaningOnItsPath(t *testing.T) {
	changed := 0
	eachRoute(t, 150, func(w *world, r route) {
		facts, _ := r.path.since(w.Root())
		for _, f := range Atoms([]pb.Formula{w.goal(r), w.formula(), pb.And(facts...)}, pb.And(facts...), 8) {
			simple := w.Simplify(r.path, f)
			w.always(r.runs, pb.Iff(f, simple), "Simplify")
			if simple != f {
				changed++
			}
		}
	})
	oftenEnough(t, "a formula was simplified", changed)
}

func TestWhatIsProvedHoldsInEveryRun(t *testing.T) {
	proved := 0
	eachRoute(t, 100, func(w *world, r route) {
		goal := w.goal(r)
		if w.Follows(r.path, goal) || w.Refute(r.path, goal) == pb.Unsat {
			w.always(r.runs, goal, "a proved goal")
			proved++
		}
		if len(r.runs) > 0 && !w.Feasible(r.path) {
			t.Error("a path with a run is called infeasible")
		}
	})
	oftenEnough(t, "a goal was proved", proved)
}

func TestSiftKeepsOnlyGoalsThatFollowFromThoseKept(t *testing.T) {
	kept := 0
	eachRoute(t, 60, func(w *world, r route) {
		goals := []pb.Formula{w.goal(r), w.goal(r), w.goal(r)}
		hypotheses := []pb.Formula{w.atom(), w.atom(), w.atom()}
		premises := func(believed []bool) (assumed []pb.Formula) {
			for i, f := range hypotheses {
				if believed[i] {
					assumed = append(assumed, f)
				}
			}
			return assumed
		}
		q := w.Ask()
		defer q.Close()
		q.AssertPath(r.path)
		believed := q.Sift(goals, premises)
		for i, goal := range goals {
			if believed[i] {
				w.always(r.runs, pb.Implies(pb.And(premises(believed)...), goal), "a goal that was kept")
				kept++
			}
		}
	})
	oftenEnough(t, "a goal was kept", kept)
}

func TestAGuardHoldsOnItsPath(t *testing.T) {
	eachRoute(t, 100, func(w *world, r route) {
		guard := pb.And(w.Guard(r.path, w.IsInput)...)
		w.always(r.runs, guard, "a guard")
		w.onlyInputs(guard)
	})
}

func TestAnExhaustedBudgetProvesNothing(t *testing.T) {
	s := New(t.Context(), Budget{Query: 1000, Total: 1, Renewals: 1})
	x, y, z := pb.Variable(s.Input(Everything)), pb.Variable(s.Input(Everything)), pb.Variable(s.Input(Everything))
	chain := s.Assume(s.Root(), pb.And(pb.Lt(x, y), pb.Lt(y, z)))
	if !s.Follows(chain, pb.Lt(x, z)) {
		t.Error("x < z does not follow within the budget")
	}
	if s.Follows(chain, pb.Lt(x, z)) || s.Refute(chain, pb.Lt(x, z)) != pb.Unknown {
		t.Error("the solver answers beyond the budget")
	}
	if s.Renew(); !s.Follows(chain, pb.Lt(x, z)) {
		t.Error("x < z does not follow after Renew")
	}
}

func (w *world) onlyInputs(f pb.Formula) {
	w.t.Helper()
	if !w.AboutInputs(f) {
		w.t.Errorf("%v has a variable that was to go", f)
	}
}
