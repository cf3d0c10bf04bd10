package asl

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/symheap"
)

// Compose returns a triple for running the steps in order, by the frame rule and
// biabduction as in the paper's introduction. Adjacent arrays are merged, and
// the name is the steps' names joined by "_". The steps are taken to assign to
// no variable. If they cannot be joined, a [*NoSolutionError] names the step.
func (s *Solver) Compose(ctx context.Context, steps ...Triple) (Triple, error) {
	if len(steps) == 0 {
		return Triple{Name: "skip"}, nil
	}
	c := composition{solver: s}
	var given []Heap
	for _, step := range steps {
		given, c.names = append(given, step.Pre, step.Post), append(c.names, step.Name)
	}
	c.scope, c.heaps = join(given...)
	c.scope.Distinguish(c.heaps...)
	whole, err := c.extend(ctx, specification{c.heaps[0], c.heaps[1]}, 1)
	if err != nil {
		return Triple{}, err
	}
	for _, h := range []*symheap.Heap{&whole.pre, &whole.post} {
		if *h, err = s.tidy(ctx, c.scope, *h); err != nil {
			return Triple{}, err
		}
	}
	return Triple{newHeap(c.scope, whole.pre), strings.Join(c.names, "_"), newHeap(c.scope, whole.post)}, nil
}

// A composition is the search for one solution at each join between steps. The
// preferred solution nearly always serves. But it may keep apart what a later
// step needs to be the same, so the others are tried before a step is said to fail.
type composition struct {
	solver *Solver
	scope  *symheap.Scope
	heaps  []symheap.Heap // each step's precondition and postcondition
	names  []string

	retries int
	certain bool // the last failure does not depend on the choices before it
}

type specification struct{ pre, post symheap.Heap }

// mostRetries bounds the search over solutions other than the preferred ones.
const mostRetries = 2000

// extend adds the steps from the given one on to the specification of those before it.
func (c *composition) extend(ctx context.Context, before specification, step int) (specification, error) {
	if step == len(c.names) {
		return before, nil
	}
	first, err := c.solutions(ctx, before, step, 1)
	if err != nil {
		return before, c.failure(ctx, step, err)
	}
	whole, failure := c.extend(ctx, c.joined(before, first[0], step), step+1)
	if !c.worthRetrying(failure) {
		return whole, failure
	}
	all, err := c.solutions(ctx, before, step, mostRetries+2)
	if err != nil {
		return before, fmt.Errorf("step %s: %w", c.names[step], err)
	}
	for _, found := range all[1:] {
		if c.retries++; c.retries > mostRetries {
			return before, fmt.Errorf("%w: %d ways of aliasing the steps fail, and there are more; the first has %v", ErrUndecided, mostRetries, failure)
		}
		if whole, err = c.extend(ctx, c.joined(before, found, step), step+1); !c.worthRetrying(err) {
			return whole, err
		}
	}
	return before, failure
}

func (c *composition) worthRetrying(err error) bool {
	_, failed := errors.AsType[*NoSolutionError](err)
	return failed && !c.certain
}

// solutions returns the first few solutions for joining a step to those before it.
func (c *composition) solutions(ctx context.Context, before specification, step, most int) (all []solution, _ error) {
	p := abduction{solver: c.solver, scope: c.scope, givenA: before.post, givenB: c.heaps[2*step], beside: before.pre, composing: true}
	for found, err := range p.solutions(ctx) {
		if err != nil {
			return nil, err
		}
		if all = append(all, found); len(all) == most {
			break
		}
	}
	return all, nil
}

// failure names the step in an error, and notes whether the step clashes with
// the one before it on their own.
func (c *composition) failure(ctx context.Context, step int, err error) error {
	none, failed := errors.AsType[*NoSolutionError](err)
	if !failed {
		return fmt.Errorf("step %s: %w", c.names[step], err)
	}
	previous := c.heaps[2*step-1]
	previous.Bound = nil // a frame may yet constrain them
	_, alone := c.solutions(ctx, specification{post: previous}, step, 1)
	_, c.certain = errors.AsType[*NoSolutionError](alone)
	return &NoSolutionError{fmt.Sprintf("step %d, %s, cannot follow %s: %s", step+1, c.names[step], c.names[step-1], none.Reason)}
}

// joined is the derivation in the introduction: from {P} C {A}, {B} D {Q} and
// A * X ⊨ B * Y it concludes {P * X} C; D {Q * Y}. Facts still hold afterwards.
func (c *composition) joined(before specification, found solution, step int) specification {
	frame := symheap.Heap{Pure: slices.Concat(before.post.Pure, found.x.Pure), Atoms: found.y.Atoms}
	var bound symheap.Vars
	bound.Add(slices.Concat(before.post.Bound, found.y.Bound)...)
	return specification{before.pre.Star(found.x), c.heaps[2*step+1].Star(frame.Bind(slices.Collect(bound.All())))}
}
