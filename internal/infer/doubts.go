package infer

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// discharge proves each obligation, or makes a precondition of it, or returns it as a doubt.
func (a *analysis) discharge() []Doubt {
	type key struct {
		site int
		kind Kind
	}
	const mostHints = 4
	var doubts []Doubt
	doubted := map[key]int{}
	for _, o := range a.journal.obligations {
		a.burn(0)
		k := key{o.site(), o.kind}
		if doubted[k] >= mostHints || !a.options.Entry && a.isOpen(doubts, o) && !a.mayBlame(o) {
			continue
		}
		if doubt, ok := a.doubtOf(o, len(doubts)); ok {
			doubts = append(doubts, doubt)
			doubted[k]++
		}
	}
	return doubts
}

// mayBlame reports whether an obligation is worth judging although its access is in doubt already.
func (a *analysis) mayBlame(o obligation) bool {
	return o.reason == "" && o.unknown == nil && !o.limit && !a.space.IsObscure(o.goal)
}

// isOpen reports whether the access that an obligation belongs to is in doubt already.
func (a *analysis) isOpen(doubts []Doubt, o obligation) bool {
	site := o.site()
	return slices.ContainsFunc(doubts, func(d Doubt) bool { return d.Site == site && d.Reason != CalleeUnproved })
}

func (o obligation) doubt(reason Reason, message string) Doubt {
	d := Doubt{Site: o.site(), Kind: o.kind, Reason: reason, Message: message}
	if steps := o.steps(); len(steps) > 1 {
		d.Trace = steps[1:]
	}
	return d
}

func (a *analysis) doubtOf(o obligation, doubted int) (Doubt, bool) {
	const mostDoubted = 20 // after which unknown pointers are not worth a proof
	understood := o.reason == "" && o.unknown == nil
	result := pb.Sat
	if a.options.Entry || understood || o.goal != pb.False && a.space.AboutInputs(o.goal) || o.goal != pb.False && o.reason == "" && doubted < mostDoubted {
		if result = a.space.Refute(o.path, o.goal); result == pb.Unsat {
			return Doubt{}, false
		}
	}
	a.debug("open %v: %v (%v) %v", o.claim, o.goal, result, o.site()) //DEBUG
	if o.spell != nil {
		o.claim = o.spell()
	}
	d := o.doubt(MayFail, "cannot show "+o.claim)
	switch {
	case o.reason != "":
		d.Reason, d.Message = o.reason, o.claim
	case o.unknown != nil:
		d.Reason, d.Message = UnknownPointer, "the block is not known: the pointer "+o.unknown.name
	case result == pb.Unknown:
		if o.implied {
			return Doubt{}, false
		}
		d.Reason, d.Message = OutOfBudget, d.Message+": the proof ran out of its budget"
	case o.limit:
		if a.tryLimit(o.path, o.goal) || a.tryModestInputs(o.path, o.goal) {
			return Doubt{}, false
		}
	case !a.options.Entry:
		var settled bool
		if settled, d.Blame = a.passToCaller(o); settled {
			return Doubt{}, false
		}
		if !d.Blame {
			d.Reason, d.Message = NoContract, d.Message+": it rests on values that no precondition can bound"
		}
	}
	if name, ok := a.undefinedGlobal(o.goal); ok && understood {
		d.Message += ": it rests on " + name + ", which none of the files defines"
	}
	if d.Blame = d.Blame || a.options.Entry; d.Blame && understood && result == pb.Sat {
		a.addHint(&d, o)
	}
	return d, true
}

// undefinedGlobal returns a global whose initial value f depends on, and that the program only declares.
func (a *analysis) undefinedGlobal(f pb.Formula) (name string, found bool) {
	found = len(a.world.undefined) > 0 && a.space.Depends(f.Vars(), func(v pb.Var) bool {
		name = a.world.undefined[v]
		return name != ""
	})
	return name, found
}

// passToCaller tries to meet an obligation by a precondition. If it cannot, it says whether that is the function's own fault.
func (a *analysis) passToCaller(o obligation) (settled, blame bool) {
	clauses, ok := a.abduce(o.path, o.goal, false)
	own := o.outermost().path
	if !ok && !o.implied && a.tryModestInputs(o.path, o.goal) {
		return true, false
	}
	if o.implied {
		shut := ok && a.shutsOut(own, clauses)
		return !shut, shut
	}
	if ok && !a.shutsOut(own, a.forRealBlocks(o, clauses)) {
		fair := slices.DeleteFunc(slices.Clone(clauses), func(clause pb.Formula) bool {
			return len(o.steps()) <= 1 && len(o.path.BranchesSince(own)) == 0 && a.boundsItself(o, clause)
		})
		a.adopt(&a.pre.requires, fair)
		return len(fair) == len(clauses), true
	}
	if len(a.world.inputs) == 0 || o.goal == pb.False || a.space.Follows(o.path, pb.Not(o.goal)) {
		return false, true
	}
	if o.kind == NullDereference && (!ok || !a.space.AboutInputs(o.goal)) {
		return false, false
	}
	q := a.space.Ask()
	defer q.Close()
	q.Focus(o.path, nil, o.goal)
	outside := slices.ContainsFunc(a.journal.inputs, func(in inputCall) bool { return q.Has(symbolic.VarsOf(in.value)[0]) })
	return false, !q.IsObscure() && !a.space.Exhausted() && (ok && len(o.steps()) <= 1 || outside || !q.HasInput())
}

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
	if end, size := model.Eval(o.index), model.Eval(o.size); size.Sign() > 0 && size.Less(end) {
		d.Message += fmt.Sprintf(": for all that is known it may need %s where there are %s", end, size)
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

// tally orders the doubts, one for each site and kind, and counts the accesses.
func (a *analysis) tally(doubts []Doubt) *Result {
	weight := func(d Doubt) int {
		switch {
		case d.Reason == CalleeUnproved:
			return 2
		case !d.Blame:
			return 1
		}
		return 0
	}
	slices.SortStableFunc(doubts, func(x, y Doubt) int {
		return cmp.Or(x.Site-y.Site, cmp.Compare(x.Kind, y.Kind), weight(x)-weight(y))
	})
	result := &Result{Summary: Summary{Proved: len(doubts) == 0, Assumptions: a.traits.assumptions}}
	unproved := map[int]bool{}
	for _, d := range doubts {
		unproved[d.Site] = unproved[d.Site] || d.Reason != CalleeUnproved
		if n := len(result.Doubts) - 1; n >= 0 && result.Doubts[n].Site == d.Site && result.Doubts[n].Kind == d.Kind {
			result.Doubts[n].Hints = append(result.Doubts[n].Hints, d.Hints...)
		} else {
			result.Doubts = append(result.Doubts, d)
		}
	}
	for _, site := range a.fn.Sites {
		if site.Counted || a.traits.counted[site.Index] {
			if result.Accesses++; !unproved[site.Index] {
				result.ProvedAccesses++
			}
		}
	}
	return result
}
