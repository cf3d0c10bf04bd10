package infer

import (
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// unroll runs a loop iteration by iteration, and reports whether it ended soon enough.
func (a *analysis) unroll(loop *ir.Loop, entry edge) bool {
	const mostUndecided = 40 // iterations at which the loop may or may not end
	if a.loops.tooLong[loop] {
		return false
	}
	if a.loops.unrolling == nil && a.frame.caller == nil {
		a.loops.unrolling = entry.path
		defer func() { a.loops.unrolling = nil }()
	}
	start, fuel := a.mark(loop), a.fuel
	exits := func() (n int) {
		for index := range start.waiting {
			n += len(a.frame.waiting[index])
		}
		return n
	}
	undecided := 0
	for range a.effort.unroll {
		before, depth := exits(), entry.path.Depth()
		back, repeats := a.runBody(loop, entry)
		if !repeats {
			return true
		}
		if exits() > before && back.path.Depth() > depth {
			if !a.space.Feasible(back.path) {
				return true
			}
			if undecided++; undecided > mostUndecided || undecided == 2 && a.mayRunLong(entry, back, mostUndecided) {
				break
			}
		}
		if entry = back; a.fuel < fuel/2 {
			break
		}
	}
	a.undo(start)
	a.loops.tooLong[loop] = true
	return false
}

// mayRunLong reports whether the test that let an iteration repeat could pass
// by so wide a margin that unrolling is hopeless.
func (a *analysis) mayRunLong(entry, back edge, iterations int64) bool {
	const widestStride = 16
	var margins []pb.Formula
	for _, f := range symbolic.Conjuncts(nil, pb.And(back.path.BranchesSince(entry.path)...)) {
		if f.Op() != pb.OpGe {
			return false
		}
		for _, v := range f.Vars() {
			if a.space.OperationOf(v).Op == symbolic.Quotient {
				return false
			}
		}
		margins = append(margins, pb.Ge(f.Term(), pb.Num(iterations*widestStride)))
	}
	return len(margins) == 1 && !a.space.Follows(back.path, pb.Not(margins[0]))
}
