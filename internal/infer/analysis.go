package infer

import (
	"context"
	"fmt"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// An analysis is one attempt on one function, at one effort.
type analysis struct {
	ctx     context.Context
	env     Env
	fn      *ir.Function
	options Options
	effort  effort
	space   *symbolic.Space

	// Where the run is.
	state
	frame *frame
	instr *ir.Instr
	fuel  int
	trust trust // in the clause of a contract that is being checked, if any

	world   world
	journal journal
	loops   loopNest
	pre     precondition
	traits  traits
	cycle   *cycle  // or nil
	rival   *Result // the best of the earlier attempts, or nil

	flows map[*ir.Function]*flow
}

// A state is a point of the symbolic run. Its path is nil if no run gets there.
type state struct {
	path    *symbolic.Path
	memory  *event
	endings *event
}

// A journal is what the run has recorded for later. It is a value, so an
// abandoned attempt at a loop is undone by assigning an older copy.
type journal struct {
	obligations []obligation
	needs       []need
	statements  []statement
	inputs      []inputCall
	failures    []pb.Formula // each says that an allocation failed
	terminators []target     // where each string ended when it was last measured
	scans       []scan
	survivors   []survivor
	wishes      []pb.Formula // what a loop invariant might have to say
	details     []pb.Formula // invariants that only abduction needs, and that would split other projections into cases
	hopes       []hope
	inductions  []*induction
}

// traits are what the run has found out about the function as a whole.
type traits struct {
	counted     map[int]bool // call sites that need memory
	assumptions []string
	calls       []*block // the caller's function pointers that are called
	overruns    []*block
	keeps       bool
	mayStop     bool             // some path ends without returning
	cost        int              // of the callees
	applied     map[int]*Summary // by site, the cheapest callee with a body whose contract was used there
	wrapped     bool             // a size that may be negative was, which a wary attempt would rule out
	starved     bool             // the solver left some question unanswered
	summarised  bool             // a loop was, by invariants
}

func newAnalysis(ctx context.Context, env Env, fn *ir.Function, options Options, effort effort) *analysis {
	a := &analysis{
		ctx: ctx, env: env, fn: fn, options: options, effort: effort, fuel: effort.fuel,
		space:  symbolic.New(ctx, effort.budget),
		world:  newWorld(),
		traits: traits{counted: map[int]bool{}, applied: map[int]*Summary{}},
		loops:  loopNest{estimates: map[pb.Var]pb.Term{}, shapes: map[*ir.Loop]*shape{}, tooLong: map[*ir.Loop]bool{}, hopeless: map[hopeKey]bool{}},
		flows:  map[*ir.Function]*flow{},
	}
	a.state = state{path: a.space.Root(), memory: a.world.start, endings: a.world.start}
	a.world.separations.space = a.space
	return a
}

// run analyses the function. It returns nil if the fuel ran out.
func (a *analysis) run() (result *Result) {
	defer func() {
		if a.fuel < 0 {
			_ = recover() // see burn
		} else if a.cycle != nil { // a fault in one member must not cost the others their results
			if fault := recover(); fault != nil {
				result = GiveUp(a.fn, NotModelled, fmt.Sprint("a fault in antiframe stopped the analysis of this function: ", fault))
			}
		}
	}()
	if a.cycle != nil && a.cycle.asLoop {
		a.enterAsLoop(a.parameters())
		return a.settle(nil, a.arbitrary(a.resultType(a.fn), ""))
	}
	args := a.parameters()
	return a.settle(args, a.enter(&frame{fn: a.fn, args: args}))
}

// burn uses up fuel. When none is left, or the context has ended, it unwinds to run.
func (a *analysis) burn(amount int) {
	if a.fuel -= amount + a.space.TakeWork(); a.fuel < 0 || a.ctx.Err() != nil {
		a.fuel = -1
		panic("out of fuel")
	}
}

// assume adds a fact to the path, which may end it.
func (a *analysis) assume(fact pb.Formula) {
	if a.path == nil {
		return
	}
	if fact = a.space.Simplify(a.path, fact); fact == pb.False {
		a.path = nil
		return
	}
	a.path = a.space.Assume(a.path, fact)
}

// here returns the path, or on a dead one a stand-in that lets the current instruction finish.
func (a *analysis) here() *symbolic.Path {
	if a.path == nil {
		return a.space.Root()
	}
	return a.path
}

func (a *analysis) bounds(t pb.Term) symbolic.Interval { return a.space.Bounds(a.here(), t) }

func (a *analysis) simplify(f pb.Formula) pb.Formula { return a.space.Simplify(a.here(), f) }

// settle proves what the run recorded, and writes the contract.
func (a *analysis) settle(args []value, returned value) *Result {
	a.space.Renew()
	doubts := a.discharge()
	a.space.Renew()
	footprint, unbounded := a.footprint()
	a.space.Renew()
	result := a.tally(append(doubts, unbounded...))
	if a.rival != nil && !result.improvesOn(a.rival) {
		return result // of which only the hints will be used
	}
	post := a.postcondition(returned, footprint)
	if a.cycle != nil && a.cycle.needs != nil && !a.cycle.asLoop {
		post.checkGuess(args, returned)
	}
	result.Contract = a.export(footprint, post)
	result.Assumptions = a.traits.assumptions
	result.Cost = costOf(a.fn, a.traits.cost)
	return result
}
