// Package interp runs IR concretely. It replays witnesses, and is the oracle in tests.
//
// A pointer is a block and an offset, in memory as well as in registers, so
// every access is checked against the block that its pointer came from. All
// that a run takes from outside is a [Question] to its [Source].
//
// Some values cannot be known: the results of functions without a body, the
// numeric value of an address, ir.Arbitrary. They are marked unknown, and so is
// all that is computed from them or that such a function could have changed. An
// access never fails on the strength of an unknown value. A branch on one is
// skipped up to where its sides meet again, with all that they might have done
// marked unknown; if they might not meet, the run is inconclusive. So a failure
// happens whatever the unknown values are.
//
// A [Tracer] can follow how values depend on inputs, to work out other inputs.
package interp

import (
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// Options say how runs start and what they may assume.
type Options struct {
	// Entry starts the program: globals have their initial values. Otherwise
	// those that can change are inputs. So is all memory behind the arguments,
	// in blocks that are distinct and as large as need be.
	Entry bool
	// AllocMayFail makes the use of a failed allocation a failure.
	AllocMayFail bool
	// AssumeNoOverflow ends a run, harmlessly, at a signed overflow.
	AssumeNoOverflow bool
	// Precondition, if set, is the contract that the state at the start must meet.
	Precondition *contract.Contract
	// Contract, if set, gives the contract of a function that has no body, or nil.
	Contract func(key string) *contract.Contract
}

// An End is the way in which a run ended.
type End uint8

// The ends.
const (
	Returned     End = iota
	Exited           // by exit, abort, a false assumption or a division by zero
	Failed           // at an access, whatever the unknown values are
	Inconclusive     // what comes next rests on something unknown
	OutOfBudget
	Refused // the inputs do not meet the precondition
)

// An Outcome is the result of one run.
type Outcome struct {
	End     End
	Failure *Failure // if it Failed
	// Result is the integer that the function returned, extended as its type says.
	Result int64
	// ResultKnown is false if there is no result, or it is unknown or rests on unwritten memory.
	ResultKnown bool
	Steps       int64
	// Answers are what the source gave, in order. The next run reuses the slice.
	Answers []Answer
	// Extents are the bytes that were used of each block that is an input.
	Extents []Extent
	// Visited says, by their Index, which blocks of the function's own text were entered.
	Visited []bool
	// Unwritten says that the path or the failure rests on never-written memory.
	Unwritten bool
	// Huge says that the run needs more memory than a real one is likely to get.
	Huge bool
}

// An Extent is the bytes from From up to but not including To of a block that is an input.
type Extent struct {
	Origin   *Origin
	From, To int64
}

// A Machine runs one function, as often as wanted. It is not safe to share between goroutines.
type Machine struct {
	scope   ir.Scope
	fn      *ir.Function
	target  *ir.Target
	options Options

	// What one run works out for the next.
	origins   map[originKey]*Origin
	callees   map[calleeKey]*callee
	regions   map[*ir.Block]*region
	effects   map[*ir.Function]effect
	registers []value
	answers   []Answer
	solver    presburger.Solver
}

// New returns a machine that runs fn, with callees and globals from scope.
func New(scope ir.Scope, fn *ir.Function, options Options) *Machine {
	return &Machine{
		scope: scope, fn: fn, target: fn.Target, options: options,
		origins: map[originKey]*Origin{},
		callees: map[calleeKey]*callee{},
		regions: map[*ir.Block]*region{},
		effects: map[*ir.Function]effect{},
	}
}

// Limits on one run, besides its steps.
const (
	memoryLimit = 96 << 20
	depthLimit  = 50_000
)

// A run is the state of one execution.
type run struct {
	*Machine
	source  Source
	tracer  Tracer
	outcome Outcome
	fuel    int64 // steps left
	room    int64 // bytes left

	frame   *frame
	free    []value // the registers that no frame uses
	scratch []value
	wides   []presburger.Int

	blocks  []*block
	statics map[staticKey]blockID
	asked   map[*Origin]int64
	filler  *byte // what never-written memory holds
	sharing
	outside
}

// ended is the panic that unwinds the calls of a run once its outcome is set.
type ended struct{}

// Run runs the function from its start, for at most that many steps.
func (m *Machine) Run(source Source, steps int64) *Outcome { return m.Trace(source, steps, nil) }

// Trace is [Machine.Run] with a tracer, which may be nil.
func (m *Machine) Trace(source Source, steps int64, tracer Tracer) *Outcome {
	r := &run{
		Machine: m, source: source, tracer: tracer, fuel: steps, room: memoryLimit, free: m.registers,
		blocks:  []*block{nullBlock: nil, absoluteBlock: {unsized: true}},
		statics: map[staticKey]blockID{},
		asked:   map[*Origin]int64{},
	}
	r.outcome.Answers, r.outcome.Visited = m.answers[:0], make([]bool, len(m.fn.Blocks))
	r.attempt(func() {
		args := r.arguments()
		if m.options.Precondition != nil {
			r.admit(m.options.Precondition, args)
		}
		result := r.invoke(m.fn, args, nil)
		r.outcome.Result = int64(result.bits)
		r.outcome.ResultKnown = m.fn.Result != nil && m.fn.Result.Kind == ir.Int && m.fn.Result.Size <= 8 &&
			result.tag&(unknown|unwritten) == 0
	})
	m.answers = r.outcome.Answers
	r.outcome.Steps = steps - max(r.fuel, 0)
	if r.outcome.End == Failed {
		r.outcome.Extents = r.extents()
	}
	return &r.outcome
}

// attempt calls f, and returns when f does or the run ends.
func (r *run) attempt(f func()) {
	defer func() {
		if p := recover(); p != nil && p != (ended{}) {
			panic(p)
		}
	}()
	f()
}

// stop ends the run, and does not return.
func (r *run) stop(end End) {
	r.outcome.End = end
	panic(ended{})
}

// fail ends the run at the current instruction.
func (r *run) fail(f Failure) {
	if r.frame == nil {
		r.stop(Refused) // only the precondition makes accesses before the function starts
	}
	f.Stack, f.Library = r.stack()
	f.Arguments = r.outerArguments()
	r.outcome.Failure = &f
	r.stop(Failed)
}

func (r *run) spend(steps int64) {
	if r.fuel -= steps; r.fuel < 0 {
		r.stop(OutOfBudget)
	}
}

func (r *run) reserve(bytes int64) {
	if r.room -= bytes; r.room < 0 {
		r.stop(OutOfBudget)
	}
}
