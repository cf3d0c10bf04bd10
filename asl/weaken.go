package asl

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/arrange"
	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A sufficiency is the question whether the atoms of X and Y solve a problem
// under some stack, with X holding only memory that b asks for.
type sufficiency struct {
	fit  fit
	x, b []symheap.Atom
}

// newSufficiency is for a solution, where have is A * X.
func newSufficiency(have symheap.Heap, found solution) sufficiency {
	return sufficiency{
		fit: newFit(have.Atoms, have.Pointers(), found.b.Star(found.y)),
		x:   found.x.Atoms, b: found.b.Atoms,
	}
}

// at is like [fit.at].
func (s sufficiency) at(stack pb.Model) ([]pb.Formula, bool) {
	why, ok := s.fit.at(stack)
	if !ok || len(s.x) == 0 {
		return why, ok
	}
	asked := cover.Arrange(stack, s.b)
	for _, x := range s.x {
		if why, ok = asked.Supplies(why, x.Segment); !ok {
			return nil, false
		}
	}
	return why, true
}

// weakestFacts returns the pure part of X. The paper takes the whole seed. This
// starts from the few comparisons of the seed that make the two sides fit, and
// drops each one without which they still do.
func (p *abduction) weakestFacts(ctx context.Context, found solution) ([]symheap.Fact, error) {
	search, err := p.solver.acquire(p.scope.Len())
	if err != nil {
		return nil, err
	}
	defer p.solver.release(search)
	have := p.a.Star(found.x)
	search.Assume(have)
	sufficient := newSufficiency(have, found)
	facts, ok := sufficient.at(found.stack)
	if !ok {
		return nil, errBadModel
	}
	facts = slices.DeleteFunc(facts, func(f pb.Formula) bool { return ctx.Err() == nil && search.Obvious(f) })
	// Facts about hidden variables go first, since X cannot keep them, and those that b states go last.
	slices.SortStableFunc(facts, func(f, g pb.Formula) int { return p.hiddenRank(f) - p.hiddenRank(g) })
	for i := len(facts) - 1; i >= 0; i-- {
		others := slices.Concat(facts[:i], facts[i+1:])
		needed, err := isNeeded(ctx, search, sufficient, found.stack, facts[i], others)
		if err != nil {
			return nil, err
		}
		if !needed {
			facts = others
		}
	}
	return asWritten(facts, found.b.Pure), nil
}

func (p *abduction) hiddenRank(f pb.Formula) int {
	if len(p.hidden) > 0 && slices.ContainsFunc(f.Vars(), p.hidden.Has) {
		return 1
	}
	return 0
}

// isNeeded looks for a stack at which the other facts hold and the solution
// fails. A stack at which it holds for some other reason is ruled out for good.
func isNeeded(ctx context.Context, search *arrange.Search, sufficient sufficiency, seed pb.Model, fact pb.Formula, others []pb.Formula) (bool, error) {
	if search.Obvious(fact, others...) {
		return false, ctx.Err()
	}
	assumptions := append([]pb.Formula{pb.Not(fact)}, others...)
	for {
		stack, err := search.Find(ctx, seed, assumptions...)
		if stack == nil {
			return false, err
		}
		why, ok := sufficient.at(stack)
		if !ok {
			return true, nil
		}
		search.Exclude(ctx, why)
	}
}

// asWritten turns comparisons into facts, spelt as in written where they occur there.
func asWritten(comparisons []pb.Formula, written []symheap.Fact) []symheap.Fact {
	if len(comparisons) == 0 {
		return nil
	}
	spelling := make(map[uint64]symheap.Fact, len(written))
	for _, f := range written {
		spelling[f.Formula().Hash()] = f
	}
	var facts []symheap.Fact
	for _, c := range comparisons {
		f, ok := spelling[c.Hash()]
		if !ok || !f.Formula().Equal(c) {
			f, ok = symheap.FactOf(c)
		}
		if ok {
			facts = append(facts, f)
		}
	}
	return facts
}
