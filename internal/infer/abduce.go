package infer

// Abduction of the pure part of a precondition: the weakest condition on the
// inputs, as far as projection finds it, under which a goal holds.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A precondition is the clauses that have been abduced.
type precondition struct {
	requires, limits []pb.Formula
	// excessive says that a clause may ask more than the code needs, so that a clash with it shows no fault.
	excessive bool
}

// abduce returns clauses over the inputs under which goal holds on path.
func (a *analysis) abduce(path *symbolic.Path, goal pb.Formula, vast bool) (clauses []pb.Formula, ok bool) {
	const mostClauses, mostGuards = 4, 4
	guard := a.guardOf(path, goal, mostGuards)
	if a.space.AboutInputs(goal) {
		for _, clause := range symbolic.Clauses(goal) {
			if !a.space.Follows(path, clause) {
				if conclusion := symbolic.Conjuncts(nil, pb.Not(clause)); len(conclusion) > 0 && a.isBitField(conclusion[len(conclusion)-1]) {
					return nil, false
				}
				clauses = append(clauses, symbolic.Either(pb.Not(pb.And(guard...)), clause))
			}
		}
		return clauses, true
	}
	if a.isData(goal) {
		return nil, false
	}
	q := a.space.Ask()
	defer q.Close()
	details := slices.DeleteFunc(slices.Clone(a.journal.details), func(f pb.Formula) bool { return !a.space.Related(f, goal) })
	failure := q.Focus(path, nil, append(details, pb.Not(goal))...)
	q.AssertRelated(path)
	q.Assert(pb.And(guard...))
	keep := a.keeper(goal.Vars())
	for range mostClauses + 1 {
		if result := q.Check(clauses...); result != pb.Sat {
			return clauses, result == pb.Unsat
		}
		literals := failure.Cube(q.Model(), keep)
		if vast && q.HasProduct() && len(clauses) == 0 {
			if limit, ok := a.limitOnProduct(q.Common(failure), keep); ok {
				clauses = append(clauses, limit)
				continue
			}
		}
		cube := a.failingInputs(literals, keep, vast)
		if len(cube) == 0 || a.isGuesswork(cube, literals) {
			break
		}
		if !vast && len(cube) <= mostGuards {
			cube = a.widen(cube, path, goal)
		}
		clauses = append(clauses, pb.Not(pb.And(a.essential(slices.Concat(guard, cube))...)))
	}
	return nil, false
}

// failingInputs projects the literals of a failure onto the inputs. If that needs
// a vast input, then the other bounds are beside the point, and otherwise the vast ones are.
func (a *analysis) failingInputs(literals symbolic.Cube, keep func(pb.Var) bool, vast bool) symbolic.Cube {
	wraps := slices.ContainsFunc(literals, func(f pb.Formula) bool { return f.Op() == pb.OpGe && a.isExtreme(f) })
	cube := a.space.Shadow(literals, keep, vast || wraps)
	extreme := slices.ContainsFunc(cube, a.isExtreme)
	return slices.DeleteFunc(cube, func(f pb.Formula) bool {
		return f.Op() == pb.OpGe && !a.isExtreme(f) && (symbolic.Vast(f.Term()) || extreme && !vast)
	})
}

// isGuesswork reports whether ruling out a cube is more likely to hide a weak proof
// than to say what the code needs: the failure rests on what is not known, and
// the cube is long, or only keeps the run away.
func (a *analysis) isGuesswork(cube, literals symbolic.Cube) bool {
	const short = 2
	avoids := !slices.ContainsFunc(cube, func(f pb.Formula) bool { return !impliedByOneOf(literals, f) })
	return (len(cube) > short || avoids) && !slices.ContainsFunc(cube, a.isExtreme) && a.space.IsObscure(pb.And(literals...))
}

// widen drops from a cube of inputs the literals without which the goal still certainly fails.
func (a *analysis) widen(cube symbolic.Cube, path *symbolic.Path, goal pb.Formula) symbolic.Cube {
	for i := len(cube) - 1; i >= 0 && len(cube) > 1; i-- {
		if rest := slices.Delete(slices.Clone(cube), i, i+1); a.space.Follows(path, pb.Not(pb.And(append(rest, goal)...))) {
			cube = rest
		}
	}
	return cube
}

func (a *analysis) adopt(list *[]pb.Formula, clauses []pb.Formula) {
	for _, f := range clauses {
		list := list
		if a.isExtreme(pb.Not(f)) || slices.ContainsFunc(symbolic.Conjuncts(nil, pb.Not(f)), a.isExtreme) {
			list = &a.pre.limits
		}
		if !slices.ContainsFunc(*list, func(g pb.Formula) bool { return symbolic.Subsumes(g, f) }) {
			*list = append(*list, f)
			a.space.Give(f)
		}
	}
}

// tryRequire makes goal hold on path by a precondition, if there is a reasonable one.
func (a *analysis) tryRequire(path *symbolic.Path, goal pb.Formula) bool {
	if a.options.Entry {
		return false
	}
	clauses, ok := a.abduce(path, goal, false)
	if ok = ok && !a.shutsOut(path, clauses); ok {
		a.adopt(&a.pre.requires, clauses)
	}
	return ok
}
