package asl

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/antiframe/antiframe/internal/arrange"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A Solution to the biabduction problem for A and B is an antiframe X and a
// frame Y such that A * X entails B * Y, with a model of A * X.
//
// Bound variables of B that could not be matched are free in the solution, with
// primes added if their names clash. X never mentions a bound variable of A, and
// Y binds those that it mentions, and any ends of arrays that it leaves open.
type Solution struct {
	Antiframe, Frame Heap
	Model            *Model
}

// A NoSolutionError says that a problem of biabduction has no solution.
type NoSolutionError struct {
	Reason string // in words, the atoms and facts that clash
}

func (e *NoSolutionError) Error() string { return "no solution: " + e.Reason }

// Biabduce solves a * X ⊨ b * Y, or returns a [*NoSolutionError].
//
// X holds only memory that b asks for, and has no fact that it can do without.
// Atoms whose start addresses share no variable are kept apart where they can
// be; beyond that, an antiframe with fewer atoms is preferred. If b has bound
// values, or a has bound variables, the error may be [ErrUndecided].
func (s *Solver) Biabduce(ctx context.Context, a, b Heap) (solution Solution, err error) {
	for solution, err = range s.Solutions(ctx, a, b) {
		break
	}
	return solution, err
}

// Solutions yields solutions to a * X ⊨ b * Y that together cover every stack
// at which one exists. The first is the one that [Solver.Biabduce] gives. An
// error comes last, and means that the list is empty or may be incomplete.
func (s *Solver) Solutions(ctx context.Context, a, b Heap) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		scope, heaps := join(a, b)
		scope.Distinguish(heaps...)
		p := abduction{solver: s, scope: scope, givenA: heaps[0], givenB: heaps[1]}
		for found, err := range p.solutions(ctx) {
			var solution Solution
			if err == nil {
				solution, err = p.export(found)
			}
			if !yield(solution, err) || err != nil {
				return
			}
		}
	}
}

// An abduction is one problem of biabduction. It follows section 5.1: a model
// of β (seed.go) gives the atoms of X and Y (cover.go), and the facts that those
// rest on (weaken.go). Where bound variables stand in the way, opaque.go takes over.
type abduction struct {
	solver         *Solver
	scope          *symheap.Scope
	givenA, givenB symheap.Heap
	beside         symheap.Heap // X must be consistent with this too
	composing      bool         // a later step may need any other solution, and all that the frame can say

	a, b    symheap.Heap // with what could be solved for, solved
	solvedA *symheap.Definitions
	hidden  symheap.Vars // the bound variables of a
	logical symheap.Vars // those of b
	search  *arrange.Search
	regions []pb.Formula // of the solutions so far
}

// A solution has the stack that seeded it.
type solution struct {
	x, y  symheap.Heap
	b     symheap.Heap // the instance of the right side that it is for
	stack pb.Model
}

// seededBy returns the atoms of X and Y that a stack gives for a right side b.
func (p *abduction) seededBy(stack pb.Model, b symheap.Heap) solution {
	return solution{x: uncovered(stack, b, p.a), y: uncovered(stack, p.a, b), b: b, stack: stack}
}

// errStopped unwinds the search when its consumer has had enough.
var errStopped = errors.New("stopped")

func (p *abduction) solutions(ctx context.Context) iter.Seq2[solution, error] {
	return func(yield func(solution, error) bool) {
		defer func() {
			if p.search != nil {
				p.solver.release(p.search)
			}
		}()
		err := p.solve(ctx, func(found solution) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			if !yield(found, nil) {
				return errStopped
			}
			return p.exclude(ctx, found)
		})
		if err != nil && err != errStopped {
			yield(solution{}, cmp.Or(ctx.Err(), err))
		}
	}
}

// exclude rules out of the search, for good, the stacks that a solution covers.
func (p *abduction) exclude(ctx context.Context, found solution) error {
	if len(found.x.Atoms) > 0 {
		if err := affordable(mostForPairs, p.a, found.x); err != nil {
			return err
		}
	}
	region := gammaBeside(ctx, p.a.Atoms, found.x)
	p.regions = append(p.regions, region)
	p.search.Assert(pb.Not(region))
	return nil
}

func (p *abduction) solve(ctx context.Context, emit func(solution) error) error {
	p.prepare(ctx)
	var countermodel *state
	if len(p.givenB.Bound) > 0 {
		var err error
		if countermodel, err = p.solver.refute(ctx, p.scope, p.givenA, p.givenB); err != nil && !errors.Is(err, ErrUndecided) {
			return err
		} else if countermodel == nil && err == nil {
			return p.solveEntailed(ctx, emit)
		}
	}
	if err := p.pose(p.b, p.b.Pointers()); err != nil {
		return err
	}
	for {
		stack, err := p.nextSeed(ctx)
		switch {
		case err != nil:
			return err
		case stack == nil && p.b.BindsValue() && len(p.a.Arrays()) > 0:
			return p.solveOpaque(ctx, countermodel, emit)
		case stack == nil && len(p.regions) == 0:
			return p.clash(ctx)
		case stack == nil:
			return nil
		}
		found, err := p.solutionAt(ctx, stack, p.b)
		if err != nil {
			return err
		}
		if p.hidden.InHeap(found.x) {
			return p.solveOpaque(ctx, countermodel, emit)
		}
		found.y = found.y.Bind(p.a.Bound)
		if err := emit(found); err != nil {
			return err
		}
	}
}

// prepare solves for the bound variables that have only one value. Those that
// remain on the right become free, which loses no solution unless they are
// stored in a cell (Proposition 5.18).
func (p *abduction) prepare(ctx context.Context) {
	p.a, p.solvedA = p.givenA, symheap.NewDefinitions(ctx)
	if len(p.a.Bound) > 0 {
		p.solvedA.SolveAll(p.a.Pure, symheap.SetOf(p.a.Bound).Has)
		p.a = p.solvedA.Apply(p.a)
	}
	p.b = newMatcher(p.scope, p.a, false).match(ctx, p.givenB)
	p.hidden, p.logical = symheap.SetOf(p.a.Bound), symheap.SetOf(p.b.Bound)
}

// solveEntailed gives the one solution of a problem whose left side entails its right.
func (p *abduction) solveEntailed(ctx context.Context, emit func(solution) error) error {
	if err := p.pose(symheap.Heap{}, nil); err != nil {
		return err
	}
	stack, err := p.search.Find(ctx, nil)
	switch {
	case err != nil:
		return err
	case stack == nil:
		return p.clash(ctx)
	}
	return emit(solution{stack: stack})
}

// The groups of the search, in the order in which pose adds them.
const (
	groupLeft = iota
	groupRight
	groupOutside
	groupValues
	groupBeside
)

// pose starts the search for the models of β, in which the given pointers of b
// lie outside the arrays of a.
func (p *abduction) pose(b symheap.Heap, outside []symheap.Atom) (err error) {
	if p.search != nil {
		p.solver.release(p.search)
	}
	if p.search, err = p.solver.acquire(p.scope.Len()); err != nil {
		return err
	}
	p.search.Assume(p.a)
	p.search.Assume(b)
	var apart, cells []symheap.Atom
	if b.HasPointer() {
		apart, cells = append(p.a.Arrays(), outside...), append(p.a.Pointers(), b.Pointers()...)
	}
	p.search.Separate(apart)
	p.search.Agree(cells)
	p.search.Assume(p.beside)
	for _, region := range p.regions {
		p.search.Assert(pb.Not(region))
	}
	return nil
}

// solutionAt returns the solution for a right side b that a model of β seeds.
func (p *abduction) solutionAt(ctx context.Context, stack pb.Model, b symheap.Heap) (solution, error) {
	found := p.seededBy(stack, b)
	if p.solver.options.TotalOrder && len(p.hidden) == 0 {
		found.x.Pure = totalOrder(stack, p.a, b)
		return found, nil
	}
	if len(b.Bound) > 0 {
		if instance, ok := instantiate(ctx, p.a, found); ok {
			return p.solutionAt(ctx, stack, instance)
		}
	}
	var err error
	found.x.Pure, err = p.weakestFacts(ctx, found)
	return found, err
}

// instantiate replaces the bound variables of the right side that the solution equates with other terms.
func instantiate(ctx context.Context, a symheap.Heap, found solution) (symheap.Heap, bool) {
	bound := symheap.SetOf(found.b.Bound)
	why, _ := newSufficiency(a.Star(found.x), found).at(found.stack)
	solved := symheap.NewDefinitions(ctx)
	for _, f := range why {
		if f.Op() == pb.OpEq {
			solved.Solve(f.Term(), pb.Term{}, bound.Has)
		}
	}
	return solved.Apply(found.b), solved.Len() > 0
}

func (p *abduction) export(found solution) (Solution, error) {
	stack := found.stack.Clone()
	p.solvedA.Restore(stack)
	vars := symheap.Free(p.givenA, p.givenB, found.x, found.y)
	vars.Add(p.givenA.Bound...)
	model, err := modelOf(p.scope, stack, p.givenA.Star(found.x), vars)
	return Solution{newHeap(p.scope, found.x), newHeap(p.scope, found.y), model}, err
}
