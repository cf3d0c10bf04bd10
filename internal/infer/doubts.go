package infer

import (
	"cmp"
	"slices"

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
		if o.tested != nil {
			return Doubt{}, false
		}
		d.Reason, d.Message = OutOfBudget, d.Message+": the proof ran out of its budget"
	case o.limit:
		if a.tryLimit(o.path, o.goal) || a.tryModestInputs(o.path, o.goal) {
			return Doubt{}, false
		}
	case !a.options.Entry:
		if a.passToCaller(o, &d) {
			return Doubt{}, false
		}
		if o.partial { // the null or the block that a run fails on may be another
			if d.Blame = d.Blame && o.kind != NullDereference; o.size.IsConst() {
				d.BlockSize, _ = o.size.Constant().Int64()
			}
		}
		if !d.Blame {
			d.Reason, d.Message = NoContract, d.Message+": "+cmp.Or(a.obstacle(o.goal.Vars()), "no precondition was found that ensures it")
		}
	}
	if o.clause != nil {
		d.Message = o.clause() + ", " + d.Message
	}
	if name, ok := a.undefinedGlobal(o.goal); ok && understood {
		d.Message += ": it rests on " + name + ", which none of the files defines"
	}
	if d.Blame = d.Blame || a.options.Entry; d.Blame && understood && result == pb.Sat {
		a.addHint(&d, o)
	}
	return d, true
}

// obstacle words what keeps vars from being bounded, if that is a value of which nothing is known.
func (a *analysis) obstacle(vars []pb.Var) string {
	if cause := cmp.Or(a.causeOf(vars), a.causeOf(a.paceOf(vars))); cause != "" {
		return "it rests on a value that " + cause
	}
	return ""
}

// causeOf returns why nothing is known of some number that vars are computed from, if there is one.
func (a *analysis) causeOf(vars []pb.Var) (cause string) {
	a.space.Depends(vars, func(v pb.Var) bool {
		cause = a.world.causes[v]
		return cause != ""
	})
	return cause
}

// undefinedGlobal returns a global whose initial value f depends on, and that the program only declares.
func (a *analysis) undefinedGlobal(f pb.Formula) (name string, found bool) {
	found = len(a.world.undefined) > 0 && a.space.Depends(f.Vars(), func(v pb.Var) bool {
		name = a.world.undefined[v]
		return name != ""
	})
	return name, found
}

// tally orders the doubts, one for each site and kind, and counts the accesses.
func (a *analysis) tally(doubts []Doubt) *Result {
	weight := func(d Doubt) int {
		switch {
		case d.Reason == CalleeUnproved:
			return 3
		case !d.Blame:
			return 2
		case d.Inevitable:
			return 1
		}
		return 0
	}
	slices.SortStableFunc(doubts, func(x, y Doubt) int {
		return cmp.Or(x.Site-y.Site, cmp.Compare(x.Kind, y.Kind), weight(x)-weight(y))
	})
	result := &Result{Summary: Summary{Proved: len(doubts) == 0}}
	unproved := map[int]bool{}
	for _, d := range doubts {
		unproved[d.Site] = unproved[d.Site] || d.Reason != CalleeUnproved
		if n := len(result.Doubts) - 1; n >= 0 && result.Doubts[n].Site == d.Site && result.Doubts[n].Kind == d.Kind {
			result.Doubts[n].Hints = append(result.Doubts[n].Hints, d.Hints...)
		} else if n >= 0 && result.Doubts[n].Site == d.Site && result.Doubts[n].Message == d.Message && !result.Doubts[n].Blame {
			result.Doubts[n] = d // a read and a write, for one cause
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
