package infer

// Functions that are handed to code which the analysis does not see.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// callbacksAt returns the function that b is, or those that its initialiser or this run has put in it.
func (a *analysis) callbacksAt(b *block) (callbacks []*block) {
	add := func(f *block) {
		if f.kind == functionBlock && !slices.Contains(callbacks, f) {
			callbacks = append(callbacks, f)
		}
	}
	add(b)
	if b.global != nil {
		for _, address := range b.global.Addresses {
			if address.Function {
				add(a.functionBlock(address.Key))
			}
		}
	}
	for _, f := range b.callbacks {
		add(f)
	}
	return callbacks
}

// noteCallbacks records that the functions which can be found from v can now be found from p.
func (a *analysis) noteCallbacks(p, v value) {
	for _, source := range v.targets {
		for _, f := range a.callbacksAt(source.block) {
			for _, t := range p.targets {
				if t.block.holdsMemory() && !slices.Contains(t.block.callbacks, f) {
					t.block.callbacks = append(t.block.callbacks, f)
				}
			}
		}
	}
}

// handOver gives a callback to unknown code, which may call it at any time. That
// code is trusted to pass it good arguments, but cannot know what it needs of the globals.
func (a *analysis) handOver(callback target, to string) {
	sig, defined := a.env.Signature(callback.block.name)
	if sig == nil || !defined && a.env.Summary(sig.Key) == nil {
		return
	}
	a.assumeOf("the calls that " + to + " makes to " + sig.Name)
	problem := "is not proved safe"
	if summary := a.env.Summary(sig.Key); summary != nil && summary.Proved {
		a.assumeOf(summary.Assumptions...)
		if problem = "has a contract that rests on globals"; !a.needsGlobals(summary.Contract) {
			return
		}
	}
	a.demand(obligation{goal: pb.Not(callback.when), kind: Unsupported, reason: CalleeUnproved, claim: to + " may call " + sig.Name + ", which " + problem})
}

// needsGlobals reports whether some state of the globals could break a precondition.
func (a *analysis) needsGlobals(c *contract.Contract) bool {
	global := func(id contract.BaseID) bool {
		for c.Bases[id].Kind == contract.CellBase {
			id = c.Bases[id].Parent
		}
		return c.Bases[id].Kind == contract.GlobalBase
	}
	inGlobal := func(v contract.Var) bool {
		return contract.Param < v.Kind && v.Kind <= contract.Address && global(v.Base)
	}
	return slices.ContainsFunc(c.Calls, global) ||
		slices.ContainsFunc(slices.Concat(c.Requires, c.Limits), func(f pb.Formula) bool { return c.Mentions(f, inGlobal) }) ||
		slices.ContainsFunc(c.Ranges, func(r contract.Range) bool {
			if b := c.Bases[r.Base]; b.Kind == contract.GlobalBase {
				return !a.globalBlock(b.Key).sized // its own proof has kept it inside one that is
			}
			return global(r.Base) || c.Mentions(pb.Le(r.From, zero), inGlobal) || c.Mentions(pb.Le(r.To, zero), inGlobal)
		})
}
