package witness

import (
	"context"
	"math"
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
	// For the phases of the search, in order.
	short, pumping, long, longest int64

	firstTry  int64 // for a run that nothing is known about
	shrinking int64 // for each bug
	mutations int   // after which the first phase ends once it has no goals
}

var (
	entryBudget = budget{
		short: 2_000_000, pumping: 1_500_000, long: 5_000_000, longest: 7_000_000,
		firstTry: 60_000, shrinking: 1_500_000, mutations: 250,
	}
	innerBudget = budget{
		short: 150_000, pumping: 40_000, long: 60_000, longest: 40_000,
		firstTry: 15_000, shrinking: 300_000, mutations: 12,
	}
)

const (
	runCost  = 400 // what starting a run counts for
	noteCost = 40  // and each variable, form and goal of its shadow
)

// A subject is a function, and what is sought in it.
type subject struct {
	ctx     context.Context
	fn      *ir.Function
	entry   bool
	doubts  []infer.Doubt // those that a failure can settle
	machine *interp.Machine
	budget  budget
}

// A search is the state of one exploration of a subject.
type search struct {
	subject
	pins     pins
	left     int64 // of the current phase
	shortRun int64 // the most steps that a short run takes

	found  map[int]*find         // by site
	tried  map[fingerprint]int64 // the steps after which the run was cut short, or else the largest number
	passed []bool                // the blocks of the function that clean runs have entered

	agenda
	solver   presburger.Solver
	nodes    []quantity // lent to each shadow in turn
	corpus   []*trial   // short runs that took a turn first
	pioneers []*trial   // those of them that went a way that none had at any stage
	cut      []*plan    // runs that were cut short
	numbers  []presburger.Int
	random   *rand.Rand
}

// A trial is a run that has been made.
type trial struct {
	plan    *plan
	steps   int64
	short   bool
	answers []interp.Answer // a sample
	lengths []length
}

// A find is the best failing run that is known for a site.
type find struct {
	Bug
	*trial
	visited []bool // the function's blocks
}

func newSubject(ctx context.Context, env infer.Env, fn *ir.Function, options infer.Options, result *infer.Result) subject {
	s := subject{ctx: ctx, fn: fn, entry: options.Entry, doubts: result.Doubts, budget: entryBudget}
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
	s.machine = interp.New(env, fn, machine)
	return s
}

// search starts a search among the runs that keep to pins.
func (s subject) search(pins pins) *search {
	return &search{
		subject: s, pins: pins, shortRun: s.budget.firstTry / 4,
		found: map[int]*find{}, tried: map[fingerprint]int64{}, passed: make([]bool, len(s.fn.Blocks)),
		agenda: agenda{visits: map[turn]*int{}, longest: map[interp.Point]int{}},
		random: rand.New(rand.NewPCG(1, 1)),
	}
}

// goesOn reports whether there is budget left, and a doubt for which no plain bug is known.
func (s *search) goesOn() bool {
	return s.left > 0 && s.ctx.Err() == nil && slices.ContainsFunc(s.doubts, func(d infer.Doubt) bool {
		f := s.found[d.Site]
		return f == nil || f.Obscurity > 0
	})
}

// isNew spares the run of a plan that several goals or mutations lead to.
func (s *search) isNew(p *plan) bool { return p.steps/2 > s.tried[p.fingerprint()] }

// try runs a plan with a shadow, and learns what it can from that.
func (s *search) try(p *plan) *interp.Outcome {
	shadow := newShadow(s.nodes, s.pins)
	outcome := s.run(p, shadow)
	s.nodes = shadow.nodes
	s.left -= noteCost * int64(len(shadow.vars)+shadow.formCount+len(shadow.goals))
	t := s.trial(p, outcome)
	newWay, newStage := s.adopt(shadow, t, outcome.End)
	if newStage && t.short || len(s.corpus) == 0 {
		s.corpus = append(s.corpus, t)
	}
	if newWay && t.short {
		s.pioneers = append(s.pioneers, t)
	}
	if outcome.End == interp.OutOfBudget && (newStage || p.hint > 0) {
		s.cut = append(s.cut, p)
	}
	return outcome
}

func (s *search) trial(p *plan, outcome *interp.Outcome) *trial {
	return &trial{plan: p, steps: outcome.Steps, short: outcome.Steps <= s.shortRun, answers: sample(outcome.Answers)}
}

// run runs a plan, and keeps its failure if that is a bug and the best yet for its site.
func (s *search) run(p *plan, tracer interp.Tracer) *interp.Outcome {
	var source interp.Source = p
	if s.pins != nil {
		source = pinned{s.pins, p}
	}
	outcome := s.machine.Trace(source, min(p.steps, max(s.left, s.budget.firstTry)), tracer)
	if isClean(outcome) {
		for block, visited := range outcome.Visited {
			s.passed[block] = s.passed[block] || visited
		}
	}
	s.left -= outcome.Steps + runCost
	if outcome.End == interp.OutOfBudget {
		s.tried[p.fingerprint()] = outcome.Steps
	} else {
		s.tried[p.fingerprint()] = math.MaxInt64
	}
	if f := s.judge(p, outcome); f != nil && (s.found[f.Site] == nil || f.Obscurity < s.found[f.Site].Obscurity) {
		s.found[f.Site] = f
		s.allow(s.left)
	}
	return outcome
}

// allow sets the steps that are left. Once there is a plain bug there are few:
// the verdict is known, and one failure often hides the sites after it.
func (s *search) allow(steps int64) {
	if s.left = steps; s.hasPlainBug() {
		s.left = min(steps, s.budget.short/8)
	}
}

func (s *search) hasPlainBug() bool {
	for _, f := range s.found {
		if f.Obscurity <= slightlyObscure {
			return true
		}
	}
	return false
}

// judge returns the bug that a run shows, or nil.
func (s *search) judge(p *plan, outcome *interp.Outcome) *find {
	if outcome.End != interp.Failed {
		return nil
	}
	blames := func(d infer.Doubt) bool { return explains(d, outcome.Failure) }
	if outcome.Failure.Stack[0].Site < 0 || !s.entry && !slices.ContainsFunc(s.doubts, blames) {
		return nil
	}
	return &find{record(s.fn, outcome), s.trial(p, outcome), outcome.Visited}
}

// explains reports whether a failure is the very one that a doubt is about.
// Another under the same call may rest on an invariant that cannot be seen.
func explains(d infer.Doubt, f *interp.Failure) bool {
	inner := f.Stack[1:]
	if d.BlockSize > 0 && (f.Block == nil || f.Block.Size != d.BlockSize) {
		return false
	}
	same := func(a infer.Step, b interp.Step) bool { return interp.Step(a) == b }
	return d.Site == f.Stack[0].Site && (d.Kind == f.Kind || overruns(d.Kind) && overruns(f.Kind)) &&
		slices.EqualFunc(d.Trace, inner[:min(len(inner), len(d.Trace))], same)
}

// overruns tells the kinds that a proof and a run may give to one and the same fault.
func overruns(k ir.Fault) bool {
	return k == ir.OutOfBoundsRead || k == ir.OutOfBoundsWrite || k == ir.UnterminatedString
}

const sampleEach = 16

// sample returns the first few answers of each origin, and the last of all.
func sample(answers []interp.Answer) []interp.Answer {
	const most = 96
	var kept []interp.Answer
	counts := map[*interp.Origin]int{}
	for i, a := range answers {
		if a.Origin.Kind != interp.FromAllocation && (counts[a.Origin] < sampleEach && len(kept) < most || i == len(answers)-1) {
			counts[a.Origin]++
			kept = append(kept, a)
		}
	}
	return kept
}
