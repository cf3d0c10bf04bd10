package asl

import (
	"iter"
	"maps"
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// This file reads Definition 3.2 literally, cell by cell, over small numbers.
// It shares only the parser's data with the procedures that it judges.

type (
	stack map[string]int64
	cells map[int64]int64 // a heap
)

// anything marks an array's cell in a footprint.
const anything = -1

// A brute evaluates one heap.
type brute struct {
	symheap.Scoped
	values []int64
}

func newBrute(h Heap, s stack) brute {
	b := brute{h.scoped, make([]int64, h.scoped.Scope.Len())}
	for v := range b.values {
		b.values[v] = s[b.Scope.Name(pb.Var(v))]
	}
	return b
}

func small(n pb.Int) int64 {
	value, _ := n.Int64()
	return value
}

func (b brute) eval(t pb.Term) int64 {
	sum := small(t.Constant())
	for _, x := range t.Monomials() {
		sum += small(x.Coef) * b.values[x.Var]
	}
	return sum
}

// footprint returns the cells of the body, or nil if it has no model.
func (b brute) footprint() cells {
	for _, f := range b.Pure {
		l, r := b.eval(f.Left), b.eval(f.Right)
		if !(l < r && f.Relation&symheap.Less != 0 || l == r && f.Relation&symheap.Equal != 0 || l > r && f.Relation&symheap.Greater != 0) {
			return nil
		}
	}
	footprint := cells{}
	for _, a := range b.Atoms {
		from, to, value := b.eval(a.From), b.eval(a.To), int64(anything)
		if a.IsPointer() {
			value = b.eval(*a.Value)
		}
		if from < 0 || to <= from || a.IsPointer() && value < 0 {
			return nil
		}
		for cell := from; cell < to; cell++ {
			if _, taken := footprint[cell]; taken {
				return nil
			}
			footprint[cell] = value
		}
	}
	return footprint
}

// footprints yields the footprints of h for all values of its bound variables up to most.
func footprints(h Heap, s stack, most int64) iter.Seq[cells] {
	return func(yield func(cells) bool) {
		b := newBrute(h, s)
		for values := range tuples(len(b.Bound), most) {
			for i, v := range b.Bound {
				b.values[v] = values[i]
			}
			if footprint := b.footprint(); footprint != nil && !yield(footprint) {
				return
			}
		}
	}
}

// tuples yields all lists of n numbers from 0 to most, in one slice.
func tuples(n int, most int64) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		for values := make([]int64, n); yield(values); {
			i := 0
			for ; i < n && values[i] == most; i++ {
				values[i] = 0
			}
			if i == n {
				return
			}
			values[i]++
		}
	}
}

// stacks yields all small stacks over the free variables of the heaps.
func stacks(most int64, heaps ...Heap) iter.Seq[stack] {
	return func(yield func(stack) bool) {
		scope, joined := join(heaps...)
		vars := slices.Collect(symheap.Free(joined...).All())
		for values := range tuples(len(vars), most) {
			s := stack{}
			for i, v := range vars {
				s[scope.Name(v)] = values[i]
			}
			if !yield(s) {
				return
			}
		}
	}
}

// fills returns a few heaps with a footprint: its arrays all 0, all 1, alternating and all different.
func fills(footprint cells) []cells {
	var heaps []cells
	for _, content := range []func(int64) int64{
		func(int64) int64 { return 0 }, func(int64) int64 { return 1 },
		func(cell int64) int64 { return cell % 2 }, func(cell int64) int64 { return cell + 3 },
	} {
		heap := maps.Clone(footprint)
		for cell, value := range heap {
			if value == anything {
				heap[cell] = content(cell)
			}
		}
		heaps = append(heaps, heap)
	}
	return heaps
}

// models reports whether the stack and heap satisfy h with witnesses that are not much larger than they.
func models(s stack, heap cells, h Heap) bool {
	var largest int64
	for _, value := range s {
		largest = max(largest, value)
	}
	for cell, value := range heap {
		largest = max(largest, cell, value)
	}
	for footprint := range footprints(h, s, 4*largest+8) {
		if maps.EqualFunc(footprint, heap, func(want, have int64) bool { return want == anything || want == have }) {
			return true
		}
	}
	return false
}

func expand(m *Model) (stack, cells) {
	s, heap := stack{}, cells{}
	for name, value := range m.Stack {
		s[name] = value.Int64()
	}
	for _, r := range m.Heap {
		for cell := r.From.Int64(); cell <= r.To.Int64(); cell++ {
			heap[cell] = r.Value.Int64()
		}
	}
	return s, heap
}

// smallCountermodel looks for one among small stacks and a few contents.
func smallCountermodel(most int64, a Heap, options ...Heap) (stack, cells) {
	for s := range stacks(most, append(options, a)...) {
		for footprint := range footprints(a, s, most) {
			for _, heap := range fills(footprint) {
				if !slices.ContainsFunc(options, func(b Heap) bool { return models(s, heap, b) }) {
					return s, heap
				}
			}
		}
	}
	return nil, nil
}

// reconcilable reports whether a solution must exist at this stack: a has one
// set of cells there, and whatever it hides, some footprint of b agrees with it.
func reconcilable(s stack, a, b Heap) bool {
	haves, needs := slices.Collect(footprints(a, s, 16)), slices.Collect(footprints(b, s, 3))
	for _, have := range haves {
		sameCells := maps.EqualFunc(have, haves[0], func(int64, int64) bool { return true })
		if !sameCells || !slices.ContainsFunc(needs, func(need cells) bool { return agrees(have, need) }) {
			return false
		}
	}
	return len(haves) > 0
}

func agrees(have, need cells) bool {
	for cell, want := range need {
		if value, shared := have[cell]; shared && want != anything && want != value {
			return false
		}
	}
	return true
}

func star(a, b Heap) Heap {
	scope, heaps := join(a, b)
	return newHeap(scope, heaps[0].Star(heaps[1]))
}
