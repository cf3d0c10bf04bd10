package asl

import (
	"cmp"
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// nextSeed returns a model of β that no solution so far covers, or nil. The
// order in which it puts the terms is a solution seed (Theorem 5.5). Any seed
// will do, so the first is chosen to give the solution that a person would write.
func (p *abduction) nextSeed(ctx context.Context) (pb.Model, error) {
	if len(p.regions) > 0 {
		return p.findSeed(ctx, p.search.Find, nil)
	}
	return p.preferredSeed(ctx)
}

// A finder is [arrange.Search.Find] or its impatient twin.
type finder func(ctx context.Context, hint pb.Model, assumptions ...pb.Formula) (pb.Model, error)

// findSeed is find, with the further constraint that the antiframe keeps clear of p.beside.
func (p *abduction) findSeed(ctx context.Context, find finder, hint pb.Model, assumptions ...pb.Formula) (pb.Model, error) {
	for {
		stack, err := find(ctx, hint, assumptions...)
		if stack == nil || !p.learnBeside(ctx, stack) {
			return stack, err
		}
	}
}

// learnBeside rules out the stack, and reports that, if a cell of its antiframe lies in p.beside.
func (p *abduction) learnBeside(ctx context.Context, stack pb.Model) (learnt bool) {
	if len(p.beside.Atoms) == 0 {
		return false
	}
	have := symheap.Segments(p.a.Atoms)
	left, beside := cover.Arrange(stack, have), cover.Arrange(stack, p.beside.Atoms)
	for _, need := range untilDone(ctx, p.b.Atoms) {
		for gap := range left.Gaps(need.Segment) {
			for _, span := range untilDone(ctx, beside.Meeting(gap)) {
				taken := p.beside.Atoms[span.Index]
				for _, cell := range []pb.Term{gap.From, taken.From} {
					p.search.Assert(pb.Not(pb.And(taken.Contains(cell), cover.Missing(cell, need.Segment, have...))))
				}
				learnt = true
			}
		}
	}
	return learnt
}

// totalOrder returns the seed (Definition 5.3) that the stack gives: a chain
// through the terms of both heaps, and the address after each atom.
func totalOrder(stack pb.Model, a, b symheap.Heap) []symheap.Fact {
	type ranked struct {
		term  pb.Term
		value pb.Int
	}
	both := a.Star(b)
	var terms []ranked
	seen := map[uint64][]pb.Term{}
	add := func(t pb.Term) {
		if !slices.ContainsFunc(seen[t.Hash()], t.Equal) {
			seen[t.Hash()] = append(seen[t.Hash()], t)
			terms = append(terms, ranked{t, stack.Eval(t)})
		}
	}
	for t := range both.Terms() {
		add(t)
	}
	for _, atom := range both.Atoms {
		add(atom.Last())
	}
	slices.SortStableFunc(terms, func(s, t ranked) int {
		return cmp.Or(s.value.Cmp(t.value), len(s.term.Monomials())-len(t.term.Monomials()))
	})
	var chain []symheap.Fact
	for i := 1; i < len(terms); i++ {
		relation := symheap.Less
		if terms[i-1].value.Equal(terms[i].value) {
			relation = symheap.Equal
		}
		chain = append(chain, symheap.Fact{Left: terms[i-1].term, Relation: relation, Right: terms[i].term})
	}
	return chain
}
