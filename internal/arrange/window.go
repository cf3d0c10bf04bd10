package arrange

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/packing"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/symheap"
)

// Clause learning is hopeless at showing that blocks do not fit a window: it
// refutes their orders one by one. So the sizes, bounds, alignments and
// precedences that the constraints imply are read off as a packing problem.
// That is a relaxation. If it has no solution, neither has the search; if it has
// one, its order is only a suggestion for the engine.

// A block is a member of a group, in terms of the points of a [differences].
type block struct {
	point  int
	offset pb.Int // of its start from the point
	size   pb.Int // at least
}

// A window is the members of a group that lie within bounds of one anchor.
type window struct {
	members []int
	items   []packing.Item
	order   []int  // of the items, once they are packed
	slack   pb.Int // how far its blocks can move, on average
}

// pack returns orders to try for the blocks that lie in windows. If some do
// not fit, it sets s.crowded.
func (s *Search) pack(ctx context.Context, assumptions []pb.Formula) (orders [][]pb.Formula, _ error) {
	solved, known := s.inequalities(ctx, assumptions)
	var tightFirst, largeFirst []pb.Formula
	for index, g := range s.groups {
		all, err := windows(ctx, g, solved, known)
		if err != nil {
			return nil, err
		}
		for i, w := range all {
			order, err := packing.Order(ctx, w.items)
			if err != nil {
				return nil, err
			}
			if order == nil {
				s.crowded = &Cause{Group: index, Members: w.members}
				return nil, nil
			}
			all[i].order = order
		}
		tightFirst = append(tightFirst, chains(g, all)...)
		slices.SortStableFunc(all, func(a, b window) int { return len(b.members) - len(a.members) })
		largeFirst = append(largeFirst, chains(g, all)...)
	}
	switch {
	case tightFirst == nil:
		return nil, nil
	case slices.EqualFunc(tightFirst, largeFirst, pb.Formula.Equal):
		return [][]pb.Formula{tightFirst}, nil
	}
	return [][]pb.Formula{largeFirst, tightFirst}, nil
}

// chains imposes the order of each window that shares no block with an earlier one.
func chains(g group, windows []window) (facts []pb.Formula) {
	taken := make([]bool, len(g.atoms))
	for _, w := range windows {
		if slices.ContainsFunc(w.members, func(i int) bool { return taken[i] }) {
			continue
		}
		for k, i := range w.order {
			if taken[w.members[i]] = true; k > 0 {
				facts = append(facts, pb.Le(g.atoms[w.members[w.order[k-1]]].To, g.atoms[w.members[i]].From))
			}
		}
	}
	return facts
}

// inequalities solves the known equalities, and returns the terms that are then known not to be negative.
func (s *Search) inequalities(ctx context.Context, assumptions []pb.Formula) (*symheap.Definitions, []pb.Term) {
	solved := symheap.NewDefinitions(ctx)
	literals := slices.Concat(s.facts, assumptions)
	for _, f := range literals {
		if f.Op() == pb.OpEq {
			solved.Solve(f.Term(), pb.Term{}, nil)
		}
	}
	for v := range s.variables {
		literals = append(literals, s.bounds.natural(pb.Var(v)))
	}
	var known []pb.Term
	for _, f := range literals {
		if f.Op() == pb.OpGe {
			if f = pb.Ge(solved.Resolve(f.Term()), pb.Term{}); f.Op() == pb.OpGe {
				known = append(known, f.Term())
			}
		}
	}
	return solved, known
}

// windows returns the group's windows, the tightest first.
func windows(ctx context.Context, g group, solved *symheap.Definitions, known []pb.Term) ([]window, error) {
	const fewest = 4 // the engine needs no help with fewer blocks
	if g.mayCoincide || len(g.atoms) < fewest {
		return nil, nil
	}
	d := newDifferences()
	blocks := make([]block, len(g.atoms))
	for i, s := range g.atoms {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		from := solved.Resolve(s.From)
		blocks[i] = block{d.point(from), from.Constant(), leastSize(solved.Resolve(s.To).Sub(from), known)}
	}
	for _, t := range known {
		for _, x := range t.Monomials() {
			d.point(pb.Variable(x.Var))
		}
	}
	for _, t := range known {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d.add(t)
	}
	var all []window
	for _, anchor := range d.anchors() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if w := d.window(anchor, blocks); len(w.members) >= fewest {
			all = append(all, w)
		}
	}
	slices.SortStableFunc(all, func(a, b window) int { return a.slack.Cmp(b.slack) })
	var distinct []window
	for _, w := range all {
		if !slices.ContainsFunc(distinct, func(tighter window) bool { return slices.Equal(tighter.members, w.members) }) {
			distinct = append(distinct, w)
		}
	}
	return distinct, nil
}

// leastSize returns a lower bound on the size of a block.
func leastSize(size pb.Term, known []pb.Term) pb.Int {
	least := pb.N(1)
	if symheap.Natural(size) == pb.True {
		least = num.Max(least, size.Constant())
	}
	if size.IsConst() {
		return least
	}
	scale := linear.Content(size.Monomials())
	unit := size.Divide(scale)
	for _, t := range known {
		if linear.SameSum(t.Monomials(), unit.Monomials()) {
			least = num.Max(least, size.Constant().Sub(t.Constant().Mul(scale)))
		}
	}
	return least
}

// window gathers the blocks whose distance from the anchor is bounded both ways.
func (d *differences) window(anchor int, blocks []block) window {
	above, below := d.reach(anchor, false), d.reach(anchor, true)
	var w window
	for i, b := range blocks {
		if above[b.point] == nil || below[b.point] == nil {
			continue
		}
		item := packing.Item{Size: b.size, Earliest: b.offset.Add(*above[b.point]), Latest: b.offset.Sub(*below[b.point])}
		// The distance from the anchor moves in steps, which is how alignment shows.
		item.Stride, item.Phase = linear.Content(d.points[b.point].Sub(d.points[anchor]).Monomials()), b.offset
		w.members, w.items = append(w.members, i), append(w.items, item)
		w.slack = w.slack.Add(item.Latest.Sub(item.Earliest))
	}
	w.slack = w.slack.Div(pb.N(int64(max(1, len(w.items)))))
	d.addPrecedences(w, blocks)
	return w
}

// addPrecedences notes the pairs of blocks of which one cannot end before the other starts.
func (d *differences) addPrecedences(w window, blocks []block) {
	at := map[int][]int{} // the items at each point
	for k, i := range w.members {
		at[blocks[i].point] = append(at[blocks[i].point], k)
	}
	for _, e := range d.edges {
		for _, first := range at[e.from] {
			for _, second := range at[e.to] {
				a, b := blocks[w.members[first]], blocks[w.members[second]]
				// What the window's bounds already say would only hide that blocks are interchangeable.
				implied := w.items[first].Latest.Less(w.items[second].Earliest.Add(b.size))
				if !implied && a.offset.Less(e.gap.Add(b.offset).Add(b.size)) {
					w.items[second].After = append(w.items[second].After, first)
				}
			}
		}
	}
}
