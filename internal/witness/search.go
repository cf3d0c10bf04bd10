package witness

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A budget is counted in steps of the interpreter, to which other work is converted.
type budget struct {
	total     int64
	firstTry  int64 // for a run that nothing is known about
	shrinking int64 // for each bug
	mutations int   // after which the search ends once it has no goals
}

var (
	entryBudget = budget{total: 10_000_000, firstTry: 60_000, shrinking: 1_500_000, mutations: 250}
	innerBudget = budget{total: 250_000, firstTry: 15_000, shrinking: 300_000, mutations: 12}
)

const (
	runCost  = 400 // what starting a run counts for
	noteCost = 40  // and each variable, form and goal of its shadow
	// longestRun is for an entry that takes no input, and so has only one run.
	longestRun = 30_000_000
	mostHints  = 12
)

// A search is the state of one call of Search.
type search struct {
	ctx     context.Context
	fn      *ir.Function
	entry   bool
	doubts  []infer.Doubt // those that a failure can settle
	machine *interp.Machine
	budget  budget
	left    int64

	found map[int]*find // by site
	tried map[fingerprint]bool

	goals   []*goal
	visits  map[turn]*int        // how often each turn was taken or aimed for
	longest map[interp.Point]int // the latest stage that each point has reached
	solver  presburger.Solver
	nodes   []quantity // lent to each shadow in turn
	corpus  []*trial   // short runs that took a turn first
	cut     []*plan    // runs that were cut short
	numbers []presburger.Int
	random  *rand.Rand
}

// A trial is a run that has been made.
type trial struct {
	plan    *plan
	steps   int64
	answers []interp.Answer // a sample
}

// A find is the best failing run that is known for a site.
type find struct {
	Bug
	trial
}

func newSearch(ctx context.Context, env infer.Env, fn *ir.Function, options infer.Options, result *infer.Result) *search {
	s := &search{
		ctx: ctx, fn: fn, entry: options.Entry, doubts: result.Doubts, budget: entryBudget,
		found: map[int]*find{}, tried: map[fingerprint]bool{},
		visits: map[turn]*int{}, longest: map[interp.Point]int{}, random: rand.New(rand.NewPCG(1, 1)),
	}
	machine := interp.Options{
		Entry: options.Entry, AllocMayFail: options.AllocMayFail, AssumeNoOverflow: options.AssumeNoOverflow,
		Contract: func(key string) *contract.Contract {
			if summary := env.Summary(key); summary != nil {
				return summary.Contract
			}
			return nil
		},
	}
	if !s.entry {
		s.doubts = slices.DeleteFunc(slices.Clone(s.doubts), func(d infer.Doubt) bool {
			return !d.Blame || d.Site < 0 || d.Kind == infer.Unsupported
		})
		s.budget, machine.Precondition = innerBudget, result.Contract
	}
	s.machine, s.left = interp.New(env, fn, machine), s.budget.total
	return s
}

// explore runs plans until it has nothing more to find, nothing more to try, or no budget.
func (s *search) explore() {
	plain := &plan{style: styles[0], steps: s.budget.firstTry}
	outcome := s.try(plain)
	if outcome.End == interp.OutOfBudget && s.entry && !slices.ContainsFunc(outcome.Answers, isFree) {
		s.run(plain.with(longestRun), nil)
	}
	allocations := allocationsOf(outcome)
	if slices.ContainsFunc(outcome.Answers, isFree) || outcome.Unwritten {
		s.vary()
	}
	s.left = max(s.left, s.budget.total/16)
	for _, at := range allocations {
		if len(s.found) == 0 && s.goesOn() {
			p := plain.with(s.budget.firstTry)
			p.values[at] = presburger.N(0)
			s.run(p, nil)
		}
	}
}

// isFree tells an input from a question that has a usual answer in every run worth trying early.
func isFree(a interp.Answer) bool {
	return a.Origin.Kind != interp.FromAllocation && a.Origin.Kind != interp.FromFiller
}

func allocationsOf(outcome *interp.Outcome) []interp.Place {
	const most = 16
	var places []interp.Place
	for _, a := range outcome.Answers {
		if a.Origin.Kind == interp.FromAllocation && len(places) < most {
			places = append(places, a.Place)
		}
	}
	return places
}

// vary tries hints and styles, and then takes goals, longer runs and mutations in turn.
func (s *search) vary() {
	var starts []*plan
	for _, d := range s.doubts {
		for _, h := range d.Hints[:min(len(d.Hints), mostHints-len(starts))] {
			starts = append(starts, hinted(s.machine, h, 1+len(starts), s.budget.firstTry))
		}
	}
	for _, style := range styles[1:] {
		starts = append(starts, &plan{style: style, steps: s.budget.firstTry})
	}
	for round, mutations := 0, 0; s.goesOn(); round++ {
		switch {
		case len(starts) > 0 && (round%2 == 0 || len(s.goals) == 0):
			s.try(starts[0])
			starts = starts[1:]
		case len(s.cut) > 0 && (round%32 == 31 || len(s.goals) == 0 && mutations >= s.budget.mutations/8 && round%4 == 0):
			s.run(s.cut[0].with(s.left/2), nil)
			s.cut = s.cut[1:]
		case len(s.goals) > 0 && round%4 != 2:
			s.pursue(s.takeGoal())
		case mutations < s.budget.mutations:
			s.tryUnlessTried(s.mutation())
			mutations++
		case len(s.goals) == 0 && len(s.cut) == 0:
			return
		}
	}
}

// goesOn reports whether there is budget left, and a doubt for which no plain bug is known.
func (s *search) goesOn() bool {
	return s.left > 0 && s.ctx.Err() == nil && slices.ContainsFunc(s.doubts, func(d infer.Doubt) bool {
		f := s.found[d.Site]
		return f == nil || f.Obscurity > 0
	})
}

// tryUnlessTried spares the run of a plan that several goals or mutations lead to.
func (s *search) tryUnlessTried(p *plan) {
	if key := p.fingerprint(); !s.tried[key] {
		s.tried[key] = true
		s.try(p)
	}
}

// try runs a plan with a shadow, and learns what it can from that.
func (s *search) try(p *plan) *interp.Outcome {
	shadow := newShadow(s.nodes)
	outcome := s.run(p, shadow)
	s.nodes = shadow.nodes
	s.left -= noteCost * int64(len(shadow.vars)+shadow.formCount+len(shadow.goals))
	t := &trial{p, outcome.Steps, sample(outcome.Answers)}
	if s.adopt(shadow, t, outcome.End) || len(s.corpus) == 0 {
		if t.steps <= s.budget.firstTry/4 || len(s.corpus) == 0 {
			s.corpus = append(s.corpus, t)
		}
		if outcome.End == interp.OutOfBudget {
			s.cut = append(s.cut, p)
		}
	}
	return outcome
}

// run runs a plan, and keeps its failure if that is a bug and the best yet for its site.
func (s *search) run(p *plan, tracer interp.Tracer) *interp.Outcome {
	steps := p.steps
	if tracer != nil {
		steps = min(steps, max(s.left*2/3, s.budget.firstTry))
	}
	outcome := s.machine.Trace(p, steps, tracer)
	s.left -= outcome.Steps + runCost
	f := s.judge(p, outcome)
	if f == nil || s.found[f.Site] != nil && s.found[f.Site].Obscurity <= f.Obscurity {
		return outcome
	}
	// The verdict is known, and one failure often hides the sites after it.
	s.found[f.Site] = f
	if s.left = min(s.left, s.budget.total/2); f.Obscurity == 0 {
		s.left = min(s.left, s.budget.total/24)
	}
	return outcome
}

// judge returns the bug that a run shows, or nil.
func (s *search) judge(p *plan, outcome *interp.Outcome) *find {
	if outcome.End != interp.Failed {
		return nil
	}
	site, kind := outcome.Failure.Stack[0].Site, infer.Kind(outcome.Failure.Kind)
	blamed := func(d infer.Doubt) bool {
		return d.Site == site && (d.Kind == kind || overruns(d.Kind) && overruns(kind))
	}
	if site < 0 || !s.entry && !slices.ContainsFunc(s.doubts, blamed) {
		return nil
	}
	return &find{record(s.fn, outcome), trial{p, outcome.Steps, sample(outcome.Answers)}}
}

// overruns tells the kinds that a proof and a run may give to one and the same fault.
func overruns(k infer.Kind) bool {
	return k == infer.OutOfBoundsRead || k == infer.OutOfBoundsWrite || k == infer.UnterminatedString
}

// sample returns the first few answers of each origin, and the last of all.
func sample(answers []interp.Answer) []interp.Answer {
	const each, most = 8, 64
	var kept []interp.Answer
	counts := map[*interp.Origin]int{}
	for i, a := range answers {
		if a.Origin.Kind != interp.FromAllocation && (counts[a.Origin] < each && len(kept) < most || i == len(answers)-1) {
			counts[a.Origin]++
			kept = append(kept, a)
		}
	}
	return kept
}
