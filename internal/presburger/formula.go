package presburger

import (
	"sync/atomic"

	"github.com/antiframe/antiframe/internal/presburger/linear"
)

// Op is the kind of a formula.
type Op uint8

// The kinds of formula.
const (
	OpTrue Op = iota
	OpFalse
	OpGe      // Term() >= 0
	OpEq      // Term() == 0, with a positive first coefficient
	OpDivides // Modulus() divides Term()
	OpBool    // the proposition Var()
	OpNot     // of Args()[0], which is none of OpTrue, OpFalse, OpGe and OpNot
	OpAnd     // of two or more Args()
	OpOr      // of two or more Args()
)

// Formula is an immutable quantifier-free formula. Two formulas built apart
// may be [Node.Equal] without being the same pointer.
type Formula = *Node

// Node is what a [Formula] points to.
type Node struct {
	op       Op
	size     uint32 // as a tree, up to sizeLimit
	hash     uint64
	term     Term // for OpBool, the variable
	args     []Formula
	modulus  *Int
	negation atomic.Pointer[Node]
	vars     atomic.Pointer[[]Var]
}

const sizeLimit = 1 << 20

// The two constant formulas. No other formula has their Op.
var (
	True  Formula = &Node{op: OpTrue, hash: 1, size: 1}
	False Formula = &Node{op: OpFalse, hash: 2, size: 1}
)

// Op returns the kind of f.
func (f *Node) Op() Op { return f.op }

// Term returns the term of an OpGe, OpEq or OpDivides.
func (f *Node) Term() Term { return f.term }

// Modulus returns the divisor of an OpDivides, which is at least 2.
func (f *Node) Modulus() Int { return *f.modulus }

// Var returns the variable of an OpBool.
func (f *Node) Var() Var { return f.term.Monomials()[0].Var }

// Args returns the operands of an OpNot, OpAnd or OpOr. The caller must not change them.
func (f *Node) Args() []Formula { return f.args }

// Hash returns a number that equal formulas share.
func (f *Node) Hash() uint64 { return f.hash }

// Truth returns True or False.
func Truth(b bool) Formula {
	if b {
		return True
	}
	return False
}

func atom(op Op, t Term) Formula {
	return &Node{op: op, size: 1, hash: linear.Mix(t.Hash(), uint64(op)), term: t}
}

// nonNegative returns t >= 0.
func nonNegative(t Term) Formula {
	if t.IsConst() {
		return Truth(!t.Constant().IsNeg())
	}
	return atom(OpGe, t.Divide(linear.Content(t.Monomials())))
}

// zero returns t == 0.
func zero(t Term) Formula {
	if t.IsConst() {
		return Truth(t.Constant().IsZero())
	}
	g := linear.Content(t.Monomials())
	if !t.Constant().Mod(g).IsZero() {
		return False
	}
	if t = t.Divide(g); t.Monomials()[0].Coef.IsNeg() {
		t = t.Neg()
	}
	return atom(OpEq, t)
}

// Ge returns a >= b.
func Ge(a, b Term) Formula { return nonNegative(a.Sub(b)) }

// Gt returns a > b.
func Gt(a, b Term) Formula { return nonNegative(a.Sub(b).Plus(-1)) }

// Le returns a <= b.
func Le(a, b Term) Formula { return Ge(b, a) }

// Lt returns a < b.
func Lt(a, b Term) Formula { return Gt(b, a) }

// Eq returns a == b.
func Eq(a, b Term) Formula {
	if a.IsConst() || !b.IsConst() && b.Monomials()[0].Var < a.Monomials()[0].Var {
		a, b = b, a // most often saves negating the difference
	}
	return zero(a.Sub(b))
}

// Ne returns a != b.
func Ne(a, b Term) Formula { return Not(Eq(a, b)) }

// Divides says that t is a multiple of m.
func Divides(m Int, t Term) Formula {
	if m = m.Abs(); m.IsZero() {
		return zero(t)
	}
	reduced := make([]Monomial, len(t.Monomials()))
	for i, x := range t.Monomials() {
		c := x.Coef.Mod(m)
		if m.Less(c.Add(c)) {
			c = c.Sub(m)
		}
		reduced[i] = Monomial{Var: x.Var, Coef: c}
	}
	t = Sum(reduced, t.Constant().Mod(m))
	g := GCD(m, linear.Content(t.Monomials()))
	if exact := t.Constant().Mod(g).IsZero(); !exact || t.IsConst() {
		return Truth(exact)
	}
	modulus := m.Div(g)
	f := atom(OpDivides, t.Divide(g))
	f.modulus, f.hash = &modulus, linear.Mix(f.hash, modulus.Hash())
	return f
}

// Bool returns the proposition v, whose value in a model is 1 or 0. A variable
// that serves as a proposition must not also occur in a term.
func Bool(v Var) Formula { return atom(OpBool, Variable(v)) }

// Not returns the negation of f. It gives the same pointer each time, and
// Not(Not(f)) is f.
func Not(f Formula) Formula {
	if g := f.negation.Load(); g != nil {
		return g
	}
	var g Formula
	switch f.op {
	case OpTrue, OpFalse:
		return Truth(f == False)
	case OpGe:
		g = atom(OpGe, f.term.Neg().Plus(-1))
	default:
		g = compound(OpNot, []Formula{f})
	}
	g.negation.Store(f)
	f.negation.CompareAndSwap(nil, g)
	return f.negation.Load()
}

// And returns the conjunction of fs. Nested conjunctions stay nested, and so shared.
func And(fs ...Formula) Formula { return junction(OpAnd, True, False, fs) }

// Or returns the disjunction of fs. Nested disjunctions stay nested, and so shared.
func Or(fs ...Formula) Formula { return junction(OpOr, False, True, fs) }

// Implies returns a → b.
func Implies(a, b Formula) Formula { return Or(Not(a), b) }

// Iff returns a ↔ b.
func Iff(a, b Formula) Formula {
	if a == b {
		return True
	}
	return And(Implies(a, b), Implies(b, a))
}

// junction builds a conjunction or disjunction. Repeated and opposite operands
// are noticed among the first few only, which keeps long lists linear.
func junction(op Op, neutral, absorbing Formula, fs []Formula) Formula {
	const compared = 8
	var buffer [16]Formula
	kept := buffer[:0]
next:
	for _, f := range fs {
		switch f {
		case neutral:
			continue
		case absorbing:
			return absorbing
		}
		opposite := f.negation.Load()
		for _, g := range kept[:min(len(kept), compared)] {
			switch g {
			case f:
				continue next
			case opposite:
				return absorbing
			}
		}
		kept = append(kept, f)
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	}
	return compound(op, kept)
}

// compound returns a new node over a copy of args.
func compound(op Op, args []Formula) Formula {
	var f Formula
	if len(args) <= 2 {
		both := new(struct {
			Node
			operands [2]Formula
		})
		f = &both.Node
		f.args = both.operands[:len(args):len(args)]
	} else {
		f = &Node{args: make([]Formula, len(args))}
	}
	f.op, f.size, f.hash = op, 1, uint64(op)
	for i, g := range args {
		f.args[i] = g
		f.size = min(f.size+g.size, sizeLimit)
		f.hash = linear.Mix(f.hash, g.hash)
	}
	return f
}
