// Package symbolic is the mathematics under the analysis of one function. It
// knows nothing of C.
//
// A [Space] owns variables. Each has an interval and may have a definition,
// and both hold on every path: a definition can always be met, whatever values
// the older variables have. What holds only on some paths is a [Path], a shared
// list of facts. Operations that are not linear (choice, wrap-around, division,
// product) give a defined variable, and the same operands give the same one.
//
// Questions are answered in three steps: from intervals and the facts' own
// wording; by the solver, on only the facts connected with the question; by the
// solver, on all of them. [Space.Shadow] projects variables away.
package symbolic

import (
	"context"
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A Space is not safe to share between goroutines.
type Space struct {
	ctx       context.Context
	symbols   []*symbol
	derived   map[uint64][]pb.Var // defined variables, by a hash of their operation
	given     []pb.Formula
	multiples map[multiple]pb.Formula // the lemmas about products so far

	root  *Path
	chain []*Path // the path in focus, by depth
	sums  map[uint64][]knownSum
	facts map[uint64][]knownFact
	filed int // how often an interval has been narrowed

	budget  Budget
	renewed int64
	spent   int64
	starved bool
	lookups int
}

// A Budget limits the solver, in steps.
type Budget struct {
	Query, Total int64
	Renewals     int // of the total
}

// New returns an empty space.
func New(ctx context.Context, budget Budget) *Space {
	root := &Path{fact: pb.True, branch: pb.True}
	return &Space{
		ctx: ctx, budget: budget, root: root, chain: []*Path{root},
		derived: map[uint64][]pb.Var{}, multiples: map[multiple]pb.Formula{},
		sums: map[uint64][]knownSum{}, facts: map[uint64][]knownFact{},
	}
}

// Root returns the path on which nothing is known.
func (s *Space) Root() *Path { return s.root }

// TakeWork returns the work done without the solver since it was last called, in units of about a microsecond.
func (s *Space) TakeWork() int {
	const perUnit = 32
	work := s.lookups / perUnit
	s.lookups %= perUnit
	return work
}

// Exhausted reports whether the budget is used up. The solver then answers nothing.
func (s *Space) Exhausted() bool { return s.spent-s.renewed >= s.budget.Total }

// Starved reports whether any question has gone unanswered for want of steps.
func (s *Space) Starved() bool { return s.starved }

// Renew starts the total budget afresh, if much of it is gone, so that one phase of the work cannot starve the next.
func (s *Space) Renew() {
	if s.budget.Renewals > 0 && s.spent-s.renewed >= s.budget.Total/2 {
		s.budget.Renewals--
		s.renewed = s.spent
	}
}

// Give adds a fact about the inputs that holds on every path.
func (s *Space) Give(f pb.Formula) { s.given = append(s.given, f) }

// A Stamp is a moment in the life of a space. A variable's stamp is the moment
// since which its value has been fixed, which may be before it was made.
type Stamp int32

// Now returns a stamp later than that of every variable so far.
func (s *Space) Now() Stamp { return Stamp(len(s.symbols)) + 1 }

// MadeSince reports whether v was made after a moment.
func (s *Space) MadeSince(v pb.Var, moment Stamp) bool { return Stamp(v)+1 >= moment }

type symbol struct {
	Operation
	operands    []pb.Var // of the operation
	span        Interval
	def         pb.Formula // or nil
	bounds      pb.Formula // span as a formula, once asked for
	known       []knownSpan
	refined     *refinement // the latest, or nil
	reach       reach
	stamp       Stamp
	leaves      uint8 // of a choice among constants only
	input       bool
	obscure     bool
	placeholder bool
}

// Input returns a variable that a contract can name.
func (s *Space) Input(span Interval) pb.Var { return s.add(symbol{span: span, input: true}) }

// Fresh returns a variable of which only its interval is known.
func (s *Space) Fresh(span Interval) pb.Var { return s.FreshSince(s.Now(), span) }

// FreshSince is Fresh for a value that has been fixed since an earlier moment.
func (s *Space) FreshSince(stamp Stamp, span Interval) pb.Var {
	return s.add(symbol{span: span, stamp: stamp})
}

// Proposition returns a proposition of which nothing is known.
func (s *Space) Proposition() pb.Formula { return pb.Bool(s.Fresh(Everything)) }

func (s *Space) add(sym symbol) pb.Var {
	v := pb.Var(len(s.symbols))
	sym.reach.add(v, sym.input)
	s.symbols = append(s.symbols, &sym)
	return v
}

// Constrain adds to the definition of v. The caller vouches that f can be met on every path.
func (s *Space) Constrain(v pb.Var, f pb.Formula) {
	sym := s.symbols[v]
	if sym.def != nil {
		f = pb.And(sym.def, f)
	}
	sym.def = f
	sym.reach.join(s.reachOf(f))
}

// Fill gives a meaning, in place of any earlier one, to a proposition that
// stands in paths for a fact that is only found later.
func (s *Space) Fill(placeholder, meaning pb.Formula) {
	sym := s.symbols[placeholder.Var()]
	sym.def, sym.placeholder = pb.Implies(placeholder, meaning), true
	sym.reach.join(s.reachOf(meaning))
}

// Tie makes questions about v look at the facts that hold the placeholder.
func (s *Space) Tie(v pb.Var, placeholder pb.Formula) {
	s.symbols[v].reach.join(s.symbols[placeholder.Var()].reach)
}

// Obscure marks v as resting on something that the analysis cannot see.
func (s *Space) Obscure(v pb.Var) { s.symbols[v].obscure = true }

// Span returns the interval of v.
func (s *Space) Span(v pb.Var) Interval { return s.symbols[v].span }

// IsInput reports whether v is an input, or a function of inputs that a contract can write.
func (s *Space) IsInput(v pb.Var) bool { return s.symbols[v].input }

// OverInputs reports whether all the variables of the terms are inputs.
func (s *Space) OverInputs(terms ...pb.Term) bool {
	for _, t := range terms {
		for _, m := range t.Monomials() {
			if !s.symbols[m.Var].input {
				return false
			}
		}
	}
	return true
}

// AboutInputs reports whether all the variables of f are inputs.
func (s *Space) AboutInputs(f pb.Formula) bool {
	for _, v := range f.Vars() {
		if !s.symbols[v].input {
			return false
		}
	}
	return true
}

// StampOf returns the latest stamp among the variables of the terms.
func (s *Space) StampOf(terms ...pb.Term) Stamp {
	var latest Stamp
	for _, t := range terms {
		for _, m := range t.Monomials() {
			latest = max(latest, s.symbols[m.Var].stamp)
		}
	}
	return latest
}

// Depends reports whether test holds for a variable of vars, or for one that
// their operations use, however indirectly.
func (s *Space) Depends(vars []pb.Var, test func(pb.Var) bool) bool {
	var seen varSet
	var visit func(vars []pb.Var) bool
	visit = func(vars []pb.Var) bool {
		return slices.ContainsFunc(vars, func(v pb.Var) bool { return seen.add(v) && (test(v) || visit(s.symbols[v].operands)) })
	}
	return visit(vars)
}

// A varSet is a set of variables, a bit for each.
type varSet []uint64

func (set varSet) has(v pb.Var) bool { return int(v/64) < len(set) && set[v/64]&(1<<(v%64)) != 0 }

// add reports whether v is new.
func (set *varSet) add(v pb.Var) bool {
	if set.has(v) {
		return false
	}
	if missing := int(v/64) + 1 - len(*set); missing > 0 {
		*set = append(*set, make(varSet, missing)...)
	}
	(*set)[v/64] |= 1 << (v % 64)
	return true
}

// IsObscure reports whether f depends on an obscure variable.
func (s *Space) IsObscure(f pb.Formula) bool {
	return s.Depends(f.Vars(), func(v pb.Var) bool { return s.symbols[v].obscure })
}

// VarsOf returns the variables of the terms, perhaps with repeats.
func VarsOf(terms ...pb.Term) []pb.Var {
	count := 0
	for _, t := range terms {
		count += len(t.Monomials())
	}
	vars := make([]pb.Var, 0, count)
	for _, t := range terms {
		for _, m := range t.Monomials() {
			vars = append(vars, m.Var)
		}
	}
	return vars
}

// A reach is a Bloom filter of the variables that something depends on. A
// false hit only makes a query larger.
type reach struct {
	inner  [4]uint64
	inputs [2]uint64
}

func (r *reach) add(v pb.Var, input bool) {
	if input {
		r.inputs[v/64%2] |= 1 << (v % 64)
	} else {
		r.inner[v/64%4] |= 1 << (v % 64)
	}
}

func (r *reach) join(o reach) {
	for i, w := range o.inner {
		r.inner[i] |= w
	}
	for i, w := range o.inputs {
		r.inputs[i] |= w
	}
}

func (r *reach) meetsInner(o *reach) bool {
	return r.inner[0]&o.inner[0]|r.inner[1]&o.inner[1]|r.inner[2]&o.inner[2]|r.inner[3]&o.inner[3] != 0
}

func (r *reach) meets(o *reach) bool {
	return r.meetsInner(o) || r.inputs[0]&o.inputs[0]|r.inputs[1]&o.inputs[1] != 0
}

func (s *Space) reachOf(f pb.Formula) reach { return s.reachOfVars(f.Vars()) }

func (s *Space) reachOfVars(vars []pb.Var) reach {
	var r reach
	for _, v := range vars {
		r.join(s.symbols[v].reach)
	}
	return r
}

// Related reports whether f and g may depend on a common variable.
func (s *Space) Related(f, g pb.Formula) bool {
	a, b := s.reachOf(f), s.reachOf(g)
	return a.meets(&b)
}
