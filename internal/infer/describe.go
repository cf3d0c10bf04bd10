package infer

// Outputs that are not simple functions of the inputs are projected. If a few
// cubes cover every run, the postcondition is their disjunction. Otherwise it is
// those of their literals that always hold, for each class of result in turn.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A description is the search for what holds of some outputs.
type description struct {
	*postcondition
	outs  []output
	query *symbolic.Query
	run   *symbolic.Source
	cubes []symbolic.Cube
}

func (p *postcondition) newDescription(outs []output) *description {
	d := &description{postcondition: p, outs: outs, query: p.space.Ask()}
	var equations []pb.Formula
	for _, out := range outs {
		equations = append(equations, pb.Eq(pb.Variable(out.v), out.term))
	}
	d.run = d.query.Focus(p.path, nil, equations...)
	d.query.AssertGiven()
	return d
}

func (d *description) isOutput(v pb.Var) bool {
	return slices.ContainsFunc(d.outs, func(out output) bool { return out.v == v })
}

func (d *description) aboutOutputs(f pb.Formula) bool {
	return slices.ContainsFunc(f.Vars(), d.isOutput)
}

// enumerate adds up to limit cubes of the runs where premise holds, and reports whether they cover all of those.
func (d *description) enumerate(premise pb.Formula, limit int) bool {
	isCondition := d.keeper(nil)
	keep := func(v pb.Var) bool { return d.isOutput(v) || isCondition(v) }
	for ; ; limit-- {
		result := d.query.Check(premise, pb.Not(disjunction(d.cubes)))
		if result != pb.Sat || limit == 0 {
			return result == pb.Unsat
		}
		cube := d.space.Shadow(d.run.Cube(d.query.Model(), keep), keep, false)
		d.cubes = append(d.cubes, slices.DeleteFunc(cube, func(f pb.Formula) bool { return (f.Op() == pb.OpGe || f.Op() == pb.OpEq) && d.hasLoneAddress(f.Term()) }))
	}
}

func disjunction(cubes []symbolic.Cube) pb.Formula {
	cases := make([]pb.Formula, len(cubes))
	for i, cube := range cubes {
		cases[i] = pb.And(cube...)
	}
	return pb.Or(cases...)
}

// claims lists the literals of the cubes, each equality as two bounds, and what two literals of a cube give together.
func (d *description) claims() []pb.Formula {
	const most = 64
	var claims []pb.Formula
	add := func(f pb.Formula) {
		if f != pb.True && len(claims) < most && !symbolic.Has(claims, f) {
			claims = append(claims, f)
		}
	}
	for _, cube := range d.cubes {
		var bounds []pb.Term
		for _, f := range cube {
			switch add(f); f.Op() {
			case pb.OpEq:
				bounds = append(bounds, f.Term(), f.Term().Neg())
			case pb.OpGe:
				bounds = append(bounds, f.Term())
			}
		}
		for _, t := range bounds {
			if f := pb.Ge(t, zero); d.aboutOutputs(f) {
				add(f)
				for _, u := range bounds {
					sum := t.Add(u)
					if g := pb.Ge(sum, zero); len(sum.Monomials()) <= max(len(t.Monomials()), len(u.Monomials())) && d.aboutOutputs(g) && !d.aboutOutputs(pb.Ge(u, zero)) {
						add(g)
					}
				}
			}
		}
	}
	return claims
}

// classes splits the runs by the constants that the first output can be, as a status is.
func (d *description) classes() []pb.Formula {
	const mostCases, mostConstants = 16, 3
	first := d.outs[0]
	var classes, others []pb.Formula
	var rewriter = d.space.Rewriter(0)
	rewriter.Unwrap = true
	for _, c := range d.space.Cases([]pb.Term{rewriter.Term(first.term)}, 0, mostCases) {
		if is := pb.Eq(pb.Variable(first.v), c[0]); c[0].IsConst() && len(classes) < mostConstants && !symbolic.Has(classes, is) {
			classes, others = append(classes, is), append(others, pb.Not(is))
		}
	}
	if len(classes) == 0 {
		return nil
	}
	return append(classes, pb.And(others...))
}

// describe adds to the postcondition what holds of the outputs together.
func (p *postcondition) describe(outs []output) {
	const mostCubes = 4
	if len(outs) == 0 || p.space.Exhausted() {
		return
	}
	d := p.newDescription(outs)
	defer d.query.Close()
	exact := d.enumerate(pb.True, mostCubes)
	classes := d.classes()
	if !exact {
		for _, class := range classes {
			d.enumerate(class, 1)
		}
	}
	claims := d.claims()
	always := p.essential(d.query.Consequences(slices.DeleteFunc(slices.Clone(claims), func(f pb.Formula) bool { return !d.aboutOutputs(f) })))
	p.ensures = append(p.ensures, always...)
	if exact && d.addCases(always) {
		return
	}
	for _, class := range classes {
		switch d.query.Check(class) {
		case pb.Unsat:
			if p.space.Possible(pb.And(always...), class) {
				p.ensures = append(p.ensures, pb.Not(class))
			}
		case pb.Sat:
			holds := p.essential(d.query.Consequences(claims, class), append(slices.Clone(always), class)...)
			if len(holds) > 0 {
				p.ensures = append(p.ensures, pb.Implies(class, pb.And(holds...)))
			}
		}
	}
}

// addCases adds the disjunction of the cubes, and reports whether it is short enough for that.
func (d *description) addCases(always []pb.Formula) bool {
	const mostLiterals = 12
	size := 0
	for i, cube := range d.cubes {
		d.cubes[i] = slices.DeleteFunc(cube, func(f pb.Formula) bool { return impliedByOneOf(always, f) })
		size += len(d.cubes[i])
	}
	if size > 2*mostLiterals {
		return false
	}
	if !slices.ContainsFunc(slices.Concat(d.cubes...), d.aboutOutputs) || !d.space.Possible(pb.And(always...), pb.Not(disjunction(d.cubes))) {
		return true
	}
	for i, cube := range d.cubes {
		d.cubes[i] = d.essential(cube, always...)
	}
	d.ensures = append(d.ensures, disjunction(d.cubes))
	return true
}

// describeLength adds the upper bounds of the length of a string, and its value if that is known.
func (p *postcondition) describeLength(out output) {
	const mostCubes = 3
	d := p.newDescription([]output{out})
	defer d.query.Close()
	d.query.AssertRelated(p.path)
	d.enumerate(pb.True, mostCubes)
	claims := slices.DeleteFunc(d.claims(), func(f pb.Formula) bool {
		return !d.aboutOutputs(f) || f.Op() == pb.OpGe && !f.Term().Coef(out.v).IsNeg()
	})
	p.ensures = append(p.ensures, p.essential(d.query.Consequences(claims))...)
}
