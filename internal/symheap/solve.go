package symheap

import (
	"context"
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// Definitions is a substitution that grows by solving equations. A definition
// may mention variables that are defined later; it is brought up to date when
// it is used, so a long chain of equations is not rewritten at every step.
//
// Terms can grow with every link of such a chain. So once its context has ended
// it substitutes no more, and the caller must discard what it has made.
type Definitions struct {
	ctx   context.Context
	terms map[pb.Var]pb.Term
	order []pb.Var
}

// NewDefinitions returns a substitution that defines nothing.
func NewDefinitions(ctx context.Context) *Definitions { return &Definitions{ctx: ctx} }

// Len returns the number of variables that are defined.
func (d *Definitions) Len() int { return len(d.order) }

// Image returns what v stands for, in variables that have no definition.
func (d *Definitions) Image(v pb.Var) (pb.Term, bool) {
	t, ok := d.terms[v]
	if !ok || d.ctx.Err() != nil {
		return t, false
	}
	if newer, changed := t.SubstituteAll(d.Image); changed {
		t, d.terms[v] = newer, newer
	}
	return t, d.ctx.Err() == nil
}

// Resolve returns t without defined variables.
func (d *Definitions) Resolve(t pb.Term) pb.Term {
	if d.Len() > 0 {
		t, _ = t.SubstituteAll(d.Image)
	}
	return t
}

// Solve makes left = right hold by defining a variable that may allows, if
// one has a unit coefficient. A nil may allows all.
func (d *Definitions) Solve(left, right pb.Term, may func(pb.Var) bool) {
	equation := pb.Eq(d.Resolve(left), d.Resolve(right))
	if equation.Op() != pb.OpEq || d.ctx.Err() != nil {
		return
	}
	t := equation.Term()
	for _, x := range slices.Backward(t.Monomials()) {
		if x.Coef.IsUnit() && (may == nil || may(x.Var)) {
			if d.terms == nil {
				d.terms = map[pb.Var]pb.Term{}
			}
			d.terms[x.Var] = t.Without(x.Var).Scale(x.Coef.Neg())
			d.order = append(d.order, x.Var)
			return
		}
	}
}

// SolveAll calls Solve for each equality among facts.
func (d *Definitions) SolveAll(facts []Fact, may func(pb.Var) bool) {
	for _, f := range facts {
		if f.Relation == Equal {
			d.Solve(f.Left, f.Right, may)
		}
	}
}

// Apply returns h without the defined variables. It drops the equalities that
// become trivial, and says of each definition that it is not negative.
func (d *Definitions) Apply(h Heap) Heap {
	if d.Len() == 0 {
		return h
	}
	h = h.Substitute(d.Image)
	h.Pure = slices.DeleteFunc(h.Pure, func(f Fact) bool { return f.Relation == Equal && f.Left.Equal(f.Right) })
	for _, v := range d.order {
		if t, _ := d.Image(v); Natural(t) != pb.True {
			h.Pure = append(h.Pure, Fact{pb.Term{}, AtMost, t})
		}
	}
	return h.Bind(h.Bound)
}

// Restore gives each defined variable its value in m.
func (d *Definitions) Restore(m pb.Model) {
	for _, v := range slices.Backward(d.order) {
		m.Set(v, m.Eval(d.terms[v]))
	}
}
