package infer

import (
	"context"
	"math/bits"
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
)

// An effort says how hard one attempt tries. All of it counts steps, never
// time, so a result is the same on every machine.
type effort struct {
	inline int // the greatest cost of a callee whose body is run in place of its contract
	unroll int // the most iterations of a loop that are run one by one
	// thorough adds the guesses at invariants that few loops need.
	thorough bool
	// enveloping asks for one range on each block, which recursion can meet more easily than exact ones.
	enveloping bool
	// wary lets an invariant ask more of the caller: that unsigned numbers do not wrap, and that indices and strides are not negative.
	wary     bool
	sites    map[int]bool // if not nil, only the calls at these sites are inlined for their cost
	lookback int          // the most writes, that may or may not hit a cell, that a load looks past
	fuel     int          // instructions
	budget   symbolic.Budget
}

const (
	tinyCost = 64 // a callee that costs no more is always inlined
	hugeCost = 1 << 24
)

// The attempts, in order: contracts and invariants; callees in their context; short loops too.
var (
	functionEfforts = []effort{
		{lookback: 8, fuel: 400_000, budget: symbolic.Budget{Query: 60_000, Total: 1_500_000, Renewals: 3}},
		{inline: 1000, thorough: true, wary: true, lookback: 8, fuel: 8_000, budget: symbolic.Budget{Query: 50_000, Total: 400_000, Renewals: 3}},
		{inline: 1000, thorough: true, wary: true, unroll: 64, lookback: 16, fuel: 6_000, budget: symbolic.Budget{Query: 50_000, Total: 300_000, Renewals: 3}},
	}
	entryEfforts = []effort{
		{lookback: 16, fuel: 1_000_000, budget: symbolic.Budget{Query: 500_000, Total: 4_000_000, Renewals: 3}},
		{inline: 20_000, thorough: true, lookback: 16, fuel: 200_000, budget: symbolic.Budget{Query: 500_000, Total: 2_000_000, Renewals: 3}},
		{inline: 20_000, thorough: true, unroll: 1100, lookback: 64, fuel: 200_000, budget: symbolic.Budget{Query: 500_000, Total: 1_500_000, Renewals: 3}},
	}
)

// costOf estimates the instructions that running a function visits, callees
// included. It is coarse, so that a small edit leaves the summary as it was.
func costOf(fn *ir.Function, callees int) int {
	cost := callees
	for _, b := range fn.Blocks {
		cost += len(b.Instrs)
	}
	if len(fn.Loops) > 0 {
		cost = 2*cost + tinyCost
	}
	grain := 1 << max(bits.Len(uint(cost))-3, 3)
	return min(hugeCost, (cost+grain-1)/grain*grain)
}

// Analyse analyses one function, all of whose callees env has summaries for. A
// function that calls itself, or is in a cycle of calls, goes to [AnalyseCycle]
// first; as an entry it then comes here too.
func Analyse(ctx context.Context, env Env, fn *ir.Function, options Options) *Result {
	return analyse(ctx, env, fn, options, nil)
}

// analyse makes attempts until one leaves no doubt, and returns the best.
func analyse(ctx context.Context, env Env, fn *ir.Function, options Options, cycle *cycle) *Result {
	efforts := functionEfforts
	if options.Entry {
		efforts = entryEfforts
	}
	var best *Result
	var last traits
	for i, effort := range efforts {
		if i > 0 && !effort.adapt(last, best, options) {
			continue
		}
		if effort.unroll > 0 && env.Refutes(fn, best) {
			break
		}
		a := newAnalysis(ctx, env, fn, options, effort)
		a.cycle, a.rival = cycle, best
		result := a.run()
		if result == nil {
			break
		}
		a.traits.starved = a.space.Starved()
		if best, last = better(best, result), a.traits; best.Proved {
			break
		}
	}
	if best == nil {
		return GiveUp(fn, OutOfBudget, "the function is too large for the budget of the analysis")
	}
	return best
}

// adapt fits an effort to what the last attempt left, and reports whether it is worth making.
func (e *effort) adapt(last traits, best *Result, options Options) bool {
	affordable := options.Entry || best.Cost <= 2*e.inline
	if small := best.Cost <= e.inline/4; small && last.starved && e.unroll == 0 {
		e.budget.Query, e.budget.Total = 4*e.budget.Query, 16*e.budget.Total
	}
	if e.unroll > 0 {
		return last.summarised && affordable && (options.Entry || !slices.ContainsFunc(best.Doubts, func(d Doubt) bool { return d.Reason == NotModelled || d.Reason == OutOfBudget }))
	}
	e.sites = map[int]bool{}
	cheap := false
	for site, callee := range last.applied {
		cheap = cheap || callee.Cost <= e.inline
		if callee.Cost <= e.inline && callee.Proved && slices.ContainsFunc(best.Doubts, func(d Doubt) bool { return d.Site == site && d.Reason != UnknownPointer }) {
			e.sites[site] = true
		}
	}
	if affordable {
		e.sites = nil
		return cheap || last.summarised || last.wrapped && !options.Entry
	}
	return len(e.sites) > 0
}

// better returns the result that leaves less unproved, with the hints of both.
func better(old, result *Result) *Result {
	if old == nil {
		return result
	}
	winner, loser := old, result
	if result.improvesOn(old) {
		winner, loser = result, old
	}
	for _, d := range loser.Doubts {
		if i := slices.IndexFunc(winner.Doubts, func(w Doubt) bool { return w.Site == d.Site && w.Blame }); i >= 0 {
			winner.Doubts[i].Hints = append(winner.Doubts[i].Hints, d.Hints...)
		}
	}
	winner.Cost = old.Cost
	return winner
}

func (r *Result) improvesOn(old *Result) bool {
	open := func(r *Result) int { return r.Accesses - r.ProvedAccesses }
	blames := func(r *Result) bool { return slices.ContainsFunc(r.Doubts, func(d Doubt) bool { return d.Blame }) }
	return r.Proved || open(r) < open(old) || blames(r) && !blames(old) && open(r) <= open(old)
}
