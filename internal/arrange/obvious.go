package arrange

import (
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// bounds indexes the asserted inequalities and equalities by their variables.
type bounds struct {
	list         []bound
	lower, upper [][]int32    // for each variable, the bounds that hold it up, and down
	naturals     []pb.Formula // v >= 0, kept from one problem to the next
	fuel         int
}

// A bound says that term >= 0.
type bound struct {
	term  pb.Term
	fact  int
	inUse bool // by the proof under way
}

func (b *bounds) reset(variables int) {
	b.list = b.list[:0]
	if more := variables - len(b.lower); more > 0 {
		b.lower, b.upper = append(b.lower, make([][]int32, more)...), append(b.upper, make([][]int32, more)...)
	}
	for v := range variables {
		b.lower[v], b.upper[v] = b.lower[v][:0], b.upper[v][:0]
	}
}

func (b *bounds) natural(v pb.Var) pb.Formula {
	for len(b.naturals) <= int(v) {
		b.naturals = append(b.naturals, pb.Ge(pb.Variable(pb.Var(len(b.naturals))), pb.Term{}))
	}
	return b.naturals[v]
}

func (b *bounds) add(f pb.Formula, fact int) {
	switch f.Op() {
	case pb.OpEq:
		b.push(f.Term().Neg(), fact)
		fallthrough
	case pb.OpGe:
		b.push(f.Term(), fact)
	}
}

func (b *bounds) push(t pb.Term, fact int) {
	for _, x := range t.Monomials() {
		side := b.side(x)
		*side = append(*side, int32(len(b.list)))
	}
	b.list = append(b.list, bound{term: t, fact: fact})
}

// truncate forgets all but the first n bounds.
func (b *bounds) truncate(n int) {
	for _, last := range b.list[n:] {
		for _, x := range last.term.Monomials() {
			side := b.side(x)
			*side = (*side)[:len(*side)-1]
		}
	}
	b.list = b.list[:n]
}

// side returns the bounds in which x's variable has the sign that it has in x.
func (b *bounds) side(x pb.Monomial) *[]int32 {
	if x.Coef.IsNeg() {
		return &b.upper[x.Var]
	}
	return &b.lower[x.Var]
}

// Obvious reports whether f follows from a short sum of the asserted
// inequalities and the given ones. False means only that none was found.
func (s *Search) Obvious(f pb.Formula, given ...pb.Formula) bool {
	if !s.shortcuts {
		return f == pb.True
	}
	defer s.bounds.truncate(len(s.bounds.list))
	for _, g := range given {
		s.bounds.add(g, -1)
	}
	return s.bounds.imply(f)
}

func (b *bounds) imply(f pb.Formula) bool {
	const choices = 12
	b.fuel = choices
	switch f.Op() {
	case pb.OpGe:
		return b.nonNegative(f.Term())
	case pb.OpEq:
		return b.nonNegative(f.Term()) && b.nonNegative(f.Term().Neg())
	case pb.OpAnd:
		return !slices.ContainsFunc(f.Args(), func(g pb.Formula) bool { return !b.imply(g) })
	case pb.OpOr:
		return slices.ContainsFunc(f.Args(), b.imply)
	case pb.OpNot:
		g := f.Args()[0]
		return g.Op() == pb.OpEq && (b.nonNegative(g.Term().Plus(-1)) || b.nonNegative(g.Term().Neg().Plus(-1)))
	}
	return f == pb.True
}

// nonNegative subtracts bounds from t until nothing in it is negative.
func (b *bounds) nonNegative(t pb.Term) bool {
	monomials := t.Monomials()
	if i := slices.IndexFunc(monomials, func(x pb.Monomial) bool { return x.Coef.IsNeg() }); i >= 0 {
		return b.cancel(t, monomials[i])
	}
	return !t.Constant().IsNeg() || slices.ContainsFunc(monomials, func(x pb.Monomial) bool { return b.cancel(t, x) })
}

// cancel tries each bound that takes x out of t. Only a choice costs fuel, so
// a chain x < y < z is followed however long it is.
func (b *bounds) cancel(t pb.Term, x pb.Monomial) bool {
	candidates := *b.side(x)
	for _, i := range candidates {
		known := &b.list[i]
		if known.inUse || b.fuel <= 0 {
			continue
		}
		if len(candidates) > 1 || len(t.Monomials()) > 2 || !x.Coef.IsUnit() {
			b.fuel--
		}
		rest := t.Scale(known.term.Coef(x.Var).Abs()).AddScaled(x.Coef.Abs().Neg(), known.term)
		known.inUse = true
		proved := b.nonNegative(rest)
		known.inUse = false
		if proved {
			return true
		}
	}
	return false
}
