package asl

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// The contents of the left side's arrays, and its bound variables, are opaque:
// an antiframe cannot mention them, so a solution must work for all of them.
// β does not say that (section 5.3). Here the search keeps only the stacks that
// no choice of opaque values spoils (spoilt.go), and each candidate that such a
// stack seeds must pass the entailment check. If some fail, and the left side
// has bound variables, hidden.go looks for better ones.

var errNoCandidate = fmt.Errorf("%w: with these bound variables, no antiframe within the right side's memory was found to pass the entailment check", ErrUndecided)

// patience is how many candidates may fail.
const patience = 32

// solveOpaque goes on from where β fails. The countermodel, if there is one,
// refutes a ⊨ b.
func (p *abduction) solveOpaque(ctx context.Context, countermodel *state, emit func(solution) error) error {
	unspoilt, err := p.findUnspoilt(ctx, countermodel)
	if err != nil {
		return err
	}
	p.search.Assert(unspoilt)
	err = p.checkSeeds(ctx, unspoilt, emit)
	if err == errNoCandidate && len(p.hidden) > 0 {
		err = p.solveHidden(ctx, emit)
	}
	if err == nil && len(p.regions) == 0 {
		return p.opaqueClash()
	}
	return err
}

// checkSeeds emits the candidates that pass the check. Unless all do, it returns errNoCandidate.
func (p *abduction) checkSeeds(ctx context.Context, unspoilt pb.Formula, emit func(solution) error) error {
	for failed := 0; failed < patience; {
		stack, err := p.nextSeed(ctx)
		if stack == nil {
			if err == nil && failed > 0 {
				break
			}
			return err
		}
		seeded, err := p.solutionAt(ctx, stack, p.abstractInArrays(stack))
		if err != nil {
			return err
		}
		if found, ok, err := p.checked(ctx, seeded, pb.Implicant(stack, unspoilt)); err != nil {
			return err
		} else if !ok {
			failed++
		} else if err := emit(found); err != nil {
			return err
		}
		p.search.Assert(pb.Not(gammaBeside(ctx, p.a.Atoms, seeded.x)))
	}
	return errNoCandidate
}

// poseOpaque starts the search for the models of β in which pointers with bound values may lie in arrays.
func (p *abduction) poseOpaque() error {
	return p.pose(p.b, slices.DeleteFunc(p.b.Pointers(), func(a symheap.Atom) bool { return p.logical.In(*a.Value) }))
}

// findUnspoilt starts that search, and returns the stacks that it should keep.
func (p *abduction) findUnspoilt(ctx context.Context, countermodel *state) (pb.Formula, error) {
	if err := affordable(mostForPairs, p.a, p.b); err != nil {
		return nil, err
	}
	if err := p.poseOpaque(); err != nil {
		return nil, err
	}
	if stack, err := p.search.Find(ctx, nil); err != nil {
		return nil, err
	} else if stack == nil {
		return pb.False, nil
	}
	// One choice of contents often spoils every stack, which is far cheaper to show.
	if countermodel != nil {
		if stack, err := p.search.Find(ctx, nil, compatible(ctx, p.a, p.b, countermodel.stores)); err != nil {
			return nil, err
		} else if stack == nil {
			return pb.False, nil
		}
	}
	spoilt, err := p.spoilt(ctx, 0)
	if err != nil {
		return nil, err
	}
	return pb.Not(spoilt), nil
}

// abstractInArrays returns b with an array for each pointer that lies in an array of a.
func (p *abduction) abstractInArrays(stack pb.Model) symheap.Heap {
	arrays := cover.Arrange(stack, p.a.Arrays())
	b := p.b
	b.Atoms = slices.Clone(b.Atoms)
	for i, a := range b.Atoms {
		if a.IsPointer() && len(arrays.Meeting(a.Segment)) > 0 {
			b.Atoms[i] = a.Abstract()
		}
	}
	return b
}

// dependent returns the hidden variables, and those of b that must follow opaque values.
func (p *abduction) dependent(stack pb.Model) symheap.Vars {
	vars := slices.Clone(p.hidden)
	for i, a := range p.abstractInArrays(stack).Atoms {
		if given := p.b.Atoms[i]; given.IsPointer() && !a.IsPointer() {
			for _, x := range given.Value.Monomials() {
				if p.logical.Has(x.Var) {
					vars.Add(x.Var)
				}
			}
		}
	}
	vars.Spread(p.b.Pure, p.logical)
	return vars
}

// checked makes a candidate of what a stack has seeded, by leaving out the facts
// that X cannot state and adding as few of the extra ones as it needs.
func (p *abduction) checked(ctx context.Context, found solution, extra []pb.Formula) (solution, bool, error) {
	dependent := p.dependent(found.stack)
	dependent.Spread(found.x.Pure, p.logical)
	if dependent.InHeap(symheap.Heap{Atoms: found.x.Atoms}) {
		return found, false, nil
	}
	found.x.Pure = slices.DeleteFunc(slices.Concat(found.x.Pure, asWritten(extra, nil)), dependent.InFact)
	found.y = found.y.Bind(append(slices.Collect(dependent.All()), found.y.Bound...))
	if ok, err := p.entailsWith(ctx, found); !ok {
		return found, false, err
	}
	for i := len(found.x.Pure) - 1; i >= 0; i-- {
		weaker := found
		weaker.x.Pure = slices.Concat(found.x.Pure[:i], found.x.Pure[i+1:])
		ok, err := p.entailsWith(ctx, weaker)
		if ok {
			ok, err = p.asksOnlyForNeeded(ctx, weaker, found.x.Pure[i])
		}
		if err != nil {
			return found, false, err
		} else if ok {
			found = weaker
		}
	}
	return found, true, nil
}

// entailsWith reports whether a * X is shown to entail b * Y.
func (p *abduction) entailsWith(ctx context.Context, found solution) (bool, error) {
	right := p.scope.Rebind(p.givenB).Star(p.scope.Rebind(found.y))
	countermodel, err := p.solver.refute(ctx, p.scope, p.a.Star(found.x), right)
	if errors.Is(err, ErrUndecided) {
		return false, nil
	}
	return countermodel == nil && err == nil, err
}

// asksOnlyForNeeded reports whether X lies within the right side wherever a fact that it has dropped is false.
func (p *abduction) asksOnlyForNeeded(ctx context.Context, found solution, dropped symheap.Fact) (bool, error) {
	var parts symheap.Heap // the atoms of X that are not simply those of b
	for _, x := range found.x.Atoms {
		if !slices.ContainsFunc(found.b.Atoms, x.SameCells) {
			parts.Atoms = append(parts.Atoms, x)
		}
	}
	if len(parts.Atoms) == 0 {
		return true, nil
	}
	search, err := p.solver.acquire(p.scope.Len())
	if err != nil {
		return false, err
	}
	defer p.solver.release(search)
	search.Assume(p.a.Star(found.x))
	stack, err := search.Find(ctx, nil, pb.Not(dropped.Formula()), phi(ctx, parts, found.b))
	return stack == nil && err == nil, err
}

func (p *abduction) opaqueClash() error {
	var asking []string
	for _, a := range p.givenB.Pointers() {
		asking = append(asking, p.scope.Atom(a))
	}
	for _, f := range p.givenB.Pure {
		asking = append(asking, p.scope.Fact(f))
	}
	var opaque []string
	for _, v := range p.a.Bound {
		opaque = append(opaque, "exists "+p.scope.Name(v))
	}
	for _, a := range p.givenA.Atoms {
		if !a.IsPointer() && p.b.HasPointer() || p.hidden.InHeap(symheap.Heap{Atoms: []symheap.Atom{a}}) {
			opaque = append(opaque, p.scope.Atom(a))
		}
	}
	return &NoSolutionError{fmt.Sprintf("no stack makes the right side (%s) hold for everything that the left side (%s) leaves open",
		abridge(asking, ", "), abridge(opaque, ", "))}
}
