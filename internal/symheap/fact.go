package symheap

import pb "github.com/antiframe/antiframe/internal/presburger"

// A Fact is one comparison of a pure part, with its sides as they were written.
type Fact struct {
	Left     pb.Term
	Relation Relation
	Right    pb.Term
}

// A Relation is the set of outcomes that a comparison allows.
type Relation uint8

// The relations.
const (
	Less Relation = 1 << iota
	Equal
	Greater
	AtMost  = Less | Equal
	AtLeast = Greater | Equal
	Unequal = Less | Greater
)

// String returns the relation's ASCII spelling.
func (r Relation) String() string {
	return [...]string{Less: "<", Equal: "=", Greater: ">", AtMost: "<=", AtLeast: ">=", Unequal: "!="}[r]
}

// Holds reports whether f is true in m.
func (f Fact) Holds(m pb.Model) bool {
	return f.Relation&(1<<(1+m.Eval(f.Left).Cmp(m.Eval(f.Right)))) != 0
}

// Formula returns f as arithmetic.
func (f Fact) Formula() pb.Formula {
	switch f.Relation {
	case Less:
		return pb.Lt(f.Left, f.Right)
	case AtMost:
		return pb.Le(f.Left, f.Right)
	case Greater:
		return pb.Gt(f.Left, f.Right)
	case AtLeast:
		return pb.Ge(f.Left, f.Right)
	case Equal:
		return pb.Eq(f.Left, f.Right)
	}
	return pb.Ne(f.Left, f.Right)
}

// FactOf writes an inequality, equality or disequality as a fact without
// subtraction. No other formula can be written as one.
func FactOf(literal pb.Formula) (Fact, bool) {
	relation := AtMost
	switch {
	case literal.Op() == pb.OpEq:
		relation = Equal
	case literal.Op() == pb.OpNot && literal.Args()[0].Op() == pb.OpEq:
		relation, literal = Unequal, literal.Args()[0]
	case literal.Op() != pb.OpGe:
		return Fact{}, false
	}
	t := literal.Term()
	if relation == AtMost && t.Constant().Equal(pb.N(-1)) {
		relation, t = Less, t.Plus(1)
	}
	left, right := positivePart(t.Neg()), positivePart(t)
	symmetric := relation == Equal || relation == Unequal
	if symmetric && (left.IsConst() || !right.IsConst() && right.Constant().IsZero()) {
		left, right = right, left
	}
	return Fact{left, relation, right}, true
}

func positivePart(t pb.Term) pb.Term {
	var monomials []pb.Monomial
	for _, x := range t.Monomials() {
		if !x.Coef.IsNeg() {
			monomials = append(monomials, x)
		}
	}
	if t.Constant().IsNeg() {
		return pb.Sum(monomials, pb.Int{})
	}
	return pb.Sum(monomials, t.Constant())
}
