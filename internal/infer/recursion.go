package infer

// Recursion: guess a contract, analyse the function with that contract for its
// own calls, and accept the result if it asks no more and gives no less. Other
// members of a small cycle are inlined, which leaves a function that calls itself.

import (
	"cmp"
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A cycle is what an analysis assumes of the functions that it is in a cycle with.
type cycle struct {
	open map[string]*ir.Function // the members that have no summary yet
	// needs and gives are the two halves of the guess for the function itself. Without needs there is none.
	needs, gives *contract.Contract
	proved       *contract.Contract // gives, with only the clauses that the run has proved
	// asLoop makes a guess instead, by taking each recursive call for the next iteration of a loop.
	asLoop bool
	calls  []edge
	memory *event // at the return of such a loop
}

// cycleEnv adds the summaries of a cycle as they are found.
type cycleEnv struct {
	Env
	done map[string]*Result
}

func (e cycleEnv) Summary(key string) *Summary {
	if result, ok := e.done[key]; ok {
		return &result.Summary
	}
	return e.Env.Summary(key)
}

// AnalyseCycle analyses functions that call each other, and returns their results in the same order.
func AnalyseCycle(ctx context.Context, outer Env, fns []*ir.Function, options Options) []*Result {
	env := cycleEnv{outer, map[string]*Result{}}
	open := map[string]*ir.Function{}
	for _, fn := range fns {
		open[fn.Key] = fn
	}
	analyseAll(ctx, env, fns, open, options)
	results := make([]*Result, len(fns))
	for i, fn := range fns {
		results[i] = env.done[fn.Key]
	}
	return results
}

// analyseAll analyses the open functions among fns, callees first. A cycle is
// broken at the function that the others call most.
func analyseAll(ctx context.Context, env cycleEnv, fns []*ir.Function, open map[string]*ir.Function, options Options) {
	const mostMembers, mostValues = 6, 2500
	for _, members := range components(fns, open) {
		finish := func(fn *ir.Function, result *Result) {
			env.done[fn.Key] = result
			delete(open, fn.Key)
		}
		hub, calls := mostCalled(members)
		values := 0
		for _, fn := range members {
			values += fn.Values
		}
		switch {
		case calls == 0:
			finish(hub, analyse(ctx, env, hub, options, &cycle{open: open}))
		case len(members) <= mostMembers && values <= mostValues:
			finish(hub, solveRecursion(ctx, env, hub, options, open))
			analyseAll(ctx, env, members, open, options)
		default:
			delete(open, hub.Key) // the others take it for unknown
			analyseAll(ctx, env, members, open, options)
			finish(hub, analyse(ctx, env, hub, options, &cycle{open: open}))
		}
	}
}

// A way is how a contract is guessed.
type way struct{ asLoop, wary, enveloping bool }

// ways are tried in order: each asks more of callers than the one before.
var ways = []way{{}, {asLoop: true}, {asLoop: true, enveloping: true}, {asLoop: true, wary: true, enveloping: true}}

// solveRecursion looks for a contract of fn that suffices for its own calls.
func solveRecursion(ctx context.Context, env Env, fn *ir.Function, options Options, open map[string]*ir.Function) *Result {
	const rounds = 6
	attempt := func(c *cycle, way way) *Result {
		c.open = open
		effort := functionEfforts[0]
		effort.wary, effort.thorough, effort.enveloping = way.wary, way.wary, way.enveloping
		a := newAnalysis(ctx, env, fn, options, effort)
		a.cycle = c
		return a.run()
	}
	nothing := &contract.Contract{}
	base := &cycle{needs: nothing, gives: &contract.Contract{Ensures: []pb.Formula{pb.False}}}
	first := attempt(base, way{})
	if first == nil || slices.ContainsFunc(first.Doubts, func(d Doubt) bool { return d.Reason == UnknownPointer }) {
		return analyse(ctx, env, fn, options, &cycle{open: open})
	}
	gives := guessPostcondition(fn, first.Contract)
	for _, way := range ways {
		guess, believed := attempt(&cycle{needs: nothing, gives: nothing, asLoop: way.asLoop}, way), gives
		for round, grown := 0, 0; round < rounds && guess != nil && (guess.Proved || round == 0) && canBeAssumed(guess.Contract) && grown < 2; round++ {
			c := &cycle{needs: withoutPostcondition(guess.Contract), gives: believed}
			exact := way
			exact.enveloping = false
			result := attempt(c, exact)
			wider := func() *Result {
				if way.enveloping {
					return cmp.Or(attempt(c, way), result)
				}
				return result
			}
			switch {
			case result == nil:
				guess = nil
			case len(c.proved.Ensures) < len(believed.Ensures):
				believed = c.proved
			case newAnalysis(ctx, env, fn, options, functionEfforts[0]).asksNoMore(result.Contract, c.needs):
				result = wider()
				result.Cost = max(result.Cost, 2*tinyCost)
				return result
			default:
				guess = wider()
				grown++
			}
		}
	}
	return analyse(ctx, env, fn, options, &cycle{open: open})
}

// canBeAssumed reports whether comparing contracts can confirm c.
func canBeAssumed(c *contract.Contract) bool {
	return !slices.ContainsFunc(c.Ranges, func(r contract.Range) bool { return r.Access == contract.Free })
}

func withoutPostcondition(c *contract.Contract) *contract.Contract {
	needs := *c
	needs.Ensures, needs.Pointers, needs.Keeps = nil, nil, true
	needs.Ranges = slices.Clone(c.Ranges)
	for i := range needs.Ranges {
		needs.Ranges[i].Fatal = false
	}
	return &needs
}

// callInCycle carries out a call to a member of the cycle that has no summary, if there is a way.
func (a *analysis) callInCycle(key string, operands []operand) (result value, ok bool) {
	c := a.cycle
	if c == nil || c.needs == nil || c.open[key] == nil {
		return value{}, false
	}
	a.traits.cost = min(hugeCost, a.traits.cost+costOf(c.open[key], 0))
	if key != a.fn.Key {
		for f := a.frame; f != nil; f = f.caller {
			if f.fn.Key == key {
				return value{}, false
			}
		}
		return a.inline(c.open[key], operands, false), true
	}
	sig, call := &a.fn.Signature, a.instr
	args := a.arguments(sig, operands)
	if c.asLoop && a.path != nil {
		recurses := a.space.Proposition()
		next := edge{a.state, args}
		next.path, a.path = a.space.Branch(a.path, recurses), a.space.Branch(a.path, pb.Not(recurses))
		c.calls = append(c.calls, next)
	}
	before, after := a.instantiate(sig, c.needs, args), a.instantiate(sig, c.gives, args)
	before.checkPrecondition()
	a.escapeAll(operands)
	before.forget()
	return a.convert(after.assumeClauses(), a.resultOf(sig), call.Type), true
}

// enterAsLoop runs the function from a state that stands for every depth of its recursion.
func (a *analysis) enterAsLoop(args []value) {
	entry := edge{a.state, args}
	s := a.newShape()
	var types []ir.Scalar
	for _, p := range a.fn.Params {
		types = append(types, a.scalarOf(p.Type))
		s.slots = append(s.slots, &slot{typ: a.scalarOf(p.Type), use: steering})
	}
	a.summarise(s, entry, nil, func(head edge) (edge, bool) {
		a.state, a.cycle.calls = head.state, nil
		a.enter(&frame{fn: a.fn, args: head.values})
		if a.cycle.memory = a.memory; a.path == nil {
			a.cycle.memory = head.memory
		}
		if len(a.cycle.calls) == 0 {
			return edge{}, false
		}
		return a.merge(a.cycle.calls, types), true
	})
	a.path, a.memory = entry.path, a.cycle.memory
	a.cycle.calls = nil
}
