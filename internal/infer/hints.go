package infer

import (
	"fmt"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// An inputCall is a value of outside input, kept for hints.
type inputCall struct {
	path  *symbolic.Path
	value pb.Term
	call  Step
}

// addHint adds a model of the failure to a doubt, and what it says about the access.
func (a *analysis) addHint(d *Doubt, o obligation) {
	q := a.space.Ask()
	defer q.Close()
	q.Assert(pb.Not(o.goal))
	q.AssertPath(o.path)
	q.Define(symbolic.VarsOf(o.index, o.size))
	var taken []pb.Formula
	for _, in := range a.journal.inputs {
		taken = append(taken, pb.And(in.path.BranchesSince(symbolic.Fork(in.path, o.path))...))
	}
	if q.Check() != pb.Sat {
		return
	}
	model := q.Model()
	hint := a.entryHint(q, model)
	for i, in := range a.journal.inputs {
		if model.Holds(taken[i]) {
			hint.Inputs = append(hint.Inputs, InputHint{in.call, model.Eval(in.value)})
		}
	}
	d.Hints = append(d.Hints, hint)
	switch end, size := model.Eval(o.index), model.Eval(o.size); {
	case size.Sign() <= 0 || !size.Less(end):
	case o.subscript:
		d.Message += fmt.Sprintf(": for all that is known it may be %s, where there are %s elements", end.Sub(pb.N(1)), size)
	default:
		d.Message += fmt.Sprintf(": for all that is known it may need %s bytes where there are %s", end, size)
	}
}

// entryHint gives the part of a model that describes the state at entry.
func (a *analysis) entryHint(q *symbolic.Query, model pb.Model) Hint {
	e := a.newExporter()
	e.model = model
	var values []pb.Int
	for _, v := range slices.Sorted(func(yield func(pb.Var) bool) {
		for v, in := range a.world.inputs {
			if q.Has(v) && in.kind != contract.Address && !yield(v) {
				return
			}
		}
	}) {
		e.variable(v)
		values = append(values, model.Value(v))
	}
	return Hint{Bases: e.c.Bases, Vars: e.c.Vars, Values: values}
}
