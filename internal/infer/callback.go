package infer

// Callbacks: those that the caller supplies, and those that are handed to code
// which the analysis does not see.
//
// What is assumed of the caller's never reaches a verdict on a callback that is
// known: a call that supplies one is doubted, until it is inlined.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// spares reports whether e is a call of the caller's callback that is taken to
// leave b alone, or if code is set, the pointers to functions in it.
func (a *analysis) spares(e *event, b *block, code bool) bool {
	if !e.callback || !b.shared() {
		return false
	}
	for holder := b; holder != nil && !code; holder = holder.parent {
		if holder.kind == globalBlock || holder.escaped > 0 && holder.escaped <= e.escapes {
			return false
		}
	}
	a.assumeOf("callbacks change only globals and what they are handed, and no function pointer")
	return true
}

// isSparing reports whether the callee clobbers only by callbacks, and those are still the caller's.
func (in *instance) isSparing() bool {
	return in.c.Clobbers && in.c.Handed != nil && !slices.ContainsFunc(in.c.Calls, func(id contract.BaseID) bool {
		return slices.ContainsFunc(in.cases(in.base(id)), func(t target) bool { return t.block.kind != callersBlock && t.block.isNull != pb.True })
	})
}

// hand lets out the pointers that a sparing callee may hand on or keep. Any argument may hold one to a local block.
func (in *instance) hand(operands []operand) {
	for _, id := range in.c.Handed {
		in.escape(in.base(id))
	}
	for i, arg := range operands {
		if i >= len(in.args) || slices.ContainsFunc(arg.targets, func(t target) bool { return t.block.kind != callersBlock && t.block.holdsMemory() }) {
			in.escape(arg.value)
		}
	}
}

// libraryDefault returns the library function, such as malloc, that a hook in a global starts as.
func (a *analysis) libraryDefault(hook *block) (key string, ok bool) {
	if hook.parent == nil || hook.parent.global == nil {
		return "", false
	}
	return a.defaultIn(hook.parent.global, hook.offset)
}

func (a *analysis) defaultIn(g *ir.Global, offset pb.Term) (key string, ok bool) {
	for _, address := range g.Addresses {
		if address.Function && offset.Equal(pb.Num(address.Offset)) {
			_, defined := a.env.Signature(address.Key)
			return address.Key, !defined && libc.Has(address.Key) && a.env.Summary(address.Key) == nil
		}
	}
	return "", false
}

// isDefault reports whether a hook that the callee calls still holds the library function that it starts as.
func (in *instance) isDefault(id contract.BaseID, function *block) bool {
	hook := in.c.Bases[id]
	if function.kind != functionBlock || hook.Kind != contract.CellBase || in.c.Bases[hook.Parent].Kind != contract.GlobalBase {
		return false
	}
	key, ok := in.defaultIn(in.globalBlock(in.c.Bases[hook.Parent].Key).global, hook.Offset)
	return ok && key == function.name && slices.Contains(in.traits.assumptions, behavesAs(key))
}

func behavesAs(key string) string { return "a hook that starts as " + key + " behaves as it does" }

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
