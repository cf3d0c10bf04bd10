package asl

import (
	"context"
	"iter"
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A seed gives X and Y a shape that is right for its own hidden values, but
// perhaps not for their rivals. Three things can mend that:
//
//   - Facts about the free variables may leave only rivals that fit the shape.
//     For ∃z. n ≤ z : array(x, z) ⊨ array(x, x), x < n does.
//   - X may start or end at a hidden value. If that value is an extreme one, it
//     equals a term that X can mention, and the rivals that would not fit overlap X.
//   - Y may say no more of some cells than that they make up a few arrays.
//
// They are tried in that order, each for all shapes before the next. Composition
// uses only the first: the second narrows what a postcondition hides, and the
// third forgets memory that a later step may need.

const (
	mostCases     = 64 // of rivals that do not fit one shape
	mostMoving    = 3  // atoms that a rival may put elsewhere, to spoil a stack
	mostAnonymous = 4  // arrays in Y
)

// solveHidden emits mended solutions. Unless they leave no unspoilt stack uncovered, it returns errNoCandidate.
func (p *abduction) solveHidden(ctx context.Context, emit func(solution) error) error {
	if affordable(mostForTriples, p.a, p.b) != nil {
		return errNoCandidate
	}
	spoilt, err := p.spoilt(ctx, mostMoving)
	if err != nil {
		return err
	}
	unspoilt := pb.Not(spoilt)
	shapes, covered, err := p.shapes(ctx, unspoilt)
	if covered || err != nil {
		return err
	}
	if err := p.poseOpaque(); err != nil {
		return err
	}
	p.search.Assert(unspoilt)
	excluded := 0 // of the regions
	for shape, anonymous := range p.remedies(shapes) {
		for range patience {
			for ; excluded < len(p.regions) && !p.composing; excluded++ {
				if err := p.excludeRivals(ctx, p.regions[excluded]); err != nil {
					return err
				}
			}
			if stack, err := p.findSeed(ctx, p.search.Find, nil); stack == nil {
				return err
			}
			found, ok, err := p.mended(ctx, shape, anonymous)
			if ok {
				err = emit(found)
			}
			if err != nil {
				return err
			} else if !ok {
				break
			}
		}
	}
	return errNoCandidate
}

// remedies yields each shape with a number of anonymous arrays to add to its Y.
// They stand first for no atom, then for those that vary, and then for all.
func (p *abduction) remedies(shapes []solution) iter.Seq2[solution, int] {
	return func(yield func(solution, int) bool) {
		for _, shape := range shapes {
			if !yield(shape, 0) {
				return
			}
		}
		for _, forgotten := range []func(symheap.Atom) bool{p.varies, func(symheap.Atom) bool { return true }} {
			for anonymous := 1; anonymous <= mostAnonymous && !p.composing; anonymous++ {
				for _, shape := range shapes {
					if shape.y.Atoms = slices.DeleteFunc(slices.Clone(shape.y.Atoms), forgotten); !yield(shape, anonymous) {
						return
					}
				}
			}
		}
	}
}

// excludeRivals rules out the stacks at which any values of the bound variables lie in a solution's region.
func (p *abduction) excludeRivals(ctx context.Context, region pb.Formula) error {
	covered, err := p.eliminate(ctx, pb.And(gamma(ctx, p.a), region), slices.Concat(p.a.Bound, p.b.Bound), mostCases)
	if err == errManyCases {
		return nil
	} else if err == nil {
		p.search.Assert(pb.Not(covered))
	}
	return err
}

// shapes returns the atoms of X and Y for the first few seeds, those first whose X has no hidden
// variable. It reports too whether there is no seed at all.
func (p *abduction) shapes(ctx context.Context, unspoilt pb.Formula) (_ []solution, none bool, _ error) {
	if err := p.poseOpaque(); err != nil {
		return nil, false, err
	}
	p.search.Assert(unspoilt)
	var plain, pinned []solution
	for seeds := range patience {
		stack, err := p.nextSeed(ctx)
		if stack == nil {
			return append(plain, pinned...), seeds == 0, err
		}
		seeded := p.seededBy(stack, p.abstractInArrays(stack))
		shapes := []solution{seeded}
		if instance, ok := instantiate(ctx, p.a, seeded); ok {
			shapes = []solution{p.seededBy(stack, instance), seeded}
		}
		for _, shape := range shapes {
			if !p.hidden.InHeap(shape.x) {
				plain = append(plain, shape)
			} else if !p.composing {
				pinned = append(pinned, shape)
			}
		}
		why, _ := newSufficiency(p.a.Star(seeded.x), seeded).at(stack)
		p.search.Exclude(ctx, append(why, gammaBeside(ctx, p.a.Atoms, seeded.x)))
	}
	return append(plain, pinned...), false, nil
}

// mended looks for a checked solution of the given shape, with so many anonymous arrays in Y.
func (p *abduction) mended(ctx context.Context, shape solution, anonymous int) (solution, bool, error) {
	first := p.scope.Len()
	r := p.newRivals()
	have, rivals := r.in(p.a).Star(shape.x), p.since(first)
	misfit := pb.Not(r.fits(ctx, have, shape, anonymous))
	// That the atoms are apart multiplies the cases, and often rules out no rival that matters.
	wellFormed := []pb.Formula{gamma(ctx, symheap.Heap{Pure: have.Pure})}
	for _, a := range have.Atoms {
		wellFormed = append(wellFormed, a.WellFormed())
	}
	for _, possible := range []pb.Formula{gamma(ctx, have), pb.And(wellFormed...)} {
		unfit, err := p.eliminate(ctx, pb.And(possible, misfit), rivals, mostCases)
		if err == errManyCases {
			continue
		} else if err != nil {
			return shape, false, err
		}
		if shape.stack, err = p.findSeed(ctx, p.search.Find, shape.stack, pb.Not(unfit), gammaBeside(ctx, p.a.Atoms, shape.x)); shape.stack == nil {
			return shape, false, err
		}
		shape.x.Pure = statable(shape.stack, pb.Not(unfit))
		shape.x, shape.y = p.pinned(ctx, shape.x, shape.stack), shape.y.Star(p.anonymousArrays(anonymous))
		return p.checked(ctx, shape, nil)
	}
	return shape, false, nil
}

// statable returns facts that hold under the stack and imply f. No fact says
// that a term is divisible, so such a term gets its value.
func statable(stack pb.Model, f pb.Formula) []symheap.Fact {
	literals := pb.Implicant(stack, f)
	for i, l := range literals {
		if l.Op() == pb.OpNot {
			l = l.Args()[0]
		}
		if l.Op() == pb.OpDivides {
			literals[i] = pb.Eq(l.Term(), pb.Const(stack.Eval(l.Term())))
		}
	}
	return asWritten(literals, nil)
}

// varies reports whether an atom of Y is a part of an atom of a that depends on a hidden variable.
func (p *abduction) varies(y symheap.Atom) bool {
	return (p.hidden.In(y.From) || p.hidden.In(y.To)) && !slices.ContainsFunc(p.a.Atoms, y.SameCells)
}

// fits says that the shape suits the rivals, under which A * X is have. Of
// anonymous arrays it says only that there is a cell for each.
func (r rivals) fits(ctx context.Context, have symheap.Heap, shape solution, anonymous int) pb.Formula {
	shape.b, shape.y = r.in(shape.b), r.in(shape.y)
	if anonymous == 0 {
		stack := shape.stack.Clone()
		for v, rival := range r {
			stack.Set(rival, stack.Value(v))
		}
		why, ok := newSufficiency(have, shape).at(stack)
		return pb.And(append(why, pb.Truth(ok))...)
	}
	named := shape.b.Star(shape.y)
	spare := cover.Between(named.Atoms, have.Atoms).Excess()
	return pb.And(append(among(ctx, have.Pointers(), named),
		gamma(ctx, named), pb.Not(phi(ctx, named, have)), pb.Not(phi(ctx, shape.x, shape.b)), pb.Ge(spare, pb.Num(int64(anonymous))))...)
}

// pinned returns x with a term for each hidden variable that has its value under
// the stack: a bound that it meets, in x or in a, or else just that number. Its
// facts say also that those terms are possible values.
func (p *abduction) pinned(ctx context.Context, x symheap.Heap, stack pb.Model) symheap.Heap {
	if !p.hidden.InHeap(x) {
		return x
	}
	literals := pb.Implicant(stack, gamma(ctx, x), gamma(ctx, p.a), naturals(p.a.Bound))
	pins := symheap.NewDefinitions(ctx)
	for _, f := range literals {
		if stack.Eval(f.Term()).IsZero() {
			pins.Solve(f.Term(), pb.Term{}, p.hidden.Has)
		}
	}
	for _, v := range p.a.Bound {
		pins.Solve(pb.Variable(v), pb.Const(stack.Value(v)), p.hidden.Has)
	}
	for i, f := range literals {
		literals[i] = f.SubstituteAll(pins.Image)
	}
	x = x.Substitute(pins.Image)
	x.Pure = asWritten(literals, nil)
	return x
}

// anonymousArrays returns a heap that is any n arrays.
func (p *abduction) anonymousArrays(n int) (h symheap.Heap) {
	for range n {
		first, last := p.scope.Fresh("first"), p.scope.Fresh("last")
		h = h.Star(symheap.Heap{Bound: []pb.Var{first, last}, Atoms: []symheap.Atom{symheap.Array(pb.Variable(first), pb.Variable(last))}})
	}
	p.scope.Distinguish(p.givenA, p.givenB, h)
	return h
}
