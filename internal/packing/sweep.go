package packing

import (
	"cmp"
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/presburger/num"
)

// A sweep is the left-to-right search over one independent part of the items.
type sweep struct {
	ctx      context.Context
	items    []Item
	part     []int // by deadline, and then the larger first
	twin     []int // for each place in part, an earlier item that is interchangeable, or -1
	unplaced set
	order    []int
	failed   failures[num.Int] // the lowest floor at which the unplaced did not fit
}

func newSweep(ctx context.Context, items []Item, part []int) *sweep {
	s := &sweep{ctx: ctx, items: items, part: part, twin: make([]int, len(part)), unplaced: newSet(len(items))}
	ordered := newSet(len(items))
	for _, i := range part {
		s.unplaced.flip(i)
		for _, before := range items[i].After {
			for _, j := range [2]int{i, before} {
				if !ordered.has(j) {
					ordered.flip(j)
				}
			}
		}
	}
	slices.SortStableFunc(part, func(i, j int) int { return compare(&items[i], &items[j]) })
	for k, i := range part {
		s.twin[k] = -1
		if k > 0 && !ordered.has(i) && !ordered.has(part[k-1]) && compare(&items[i], &items[part[k-1]]) == 0 {
			s.twin[k] = part[k-1]
		}
	}
	return s
}

func compare(a, b *Item) int {
	return cmp.Or(a.deadline().Cmp(b.deadline()), b.Size.Cmp(a.Size),
		a.start(a.Earliest).Cmp(b.start(b.Earliest)), b.Stride.Cmp(a.Stride))
}

func (s *sweep) solve() bool {
	floor := s.items[s.part[0]].Earliest
	for _, i := range s.part {
		floor = num.Min(floor, s.items[i].Earliest)
	}
	if b, ok := asBins(s.ctx, s.items, s.part); ok && s.roomFrom(floor) {
		s.order = b.solve()
		return s.order != nil
	}
	return s.place(floor)
}

// place reports whether the unplaced items fit at or above floor, and if so adds them to the order.
func (s *sweep) place(floor num.Int) bool {
	if len(s.order) == len(s.part) {
		return true
	}
	if lowest, ok := s.failed.known[string(s.unplaced)]; ok && !floor.Less(lowest) || !s.roomFrom(floor) {
		return false
	}
	for _, i := range s.candidates(floor) {
		if s.ctx.Err() != nil {
			return false
		}
		s.unplaced.flip(i)
		s.order = append(s.order, i)
		if s.place(s.items[i].start(floor).Add(s.items[i].Size)) {
			return true
		}
		s.unplaced.flip(i)
		s.order = s.order[:len(s.order)-1]
	}
	s.failed.add(s.unplaced, floor)
	return false
}

// roomFrom reports whether each unplaced item can still start in time, and
// whether their total length leaves each deadline within reach.
func (s *sweep) roomFrom(floor num.Int) bool {
	end := floor
	for _, i := range s.part {
		if it := &s.items[i]; s.unplaced.has(i) {
			if it.Latest.Less(end) || it.Latest.Less(it.start(floor)) {
				return false
			}
			end = end.Add(it.Size)
		}
	}
	return true
}

// candidates returns the items worth placing next, those that waste least first.
func (s *sweep) candidates(floor num.Int) []int {
	var ready []int
	var firstEnd num.Int
	for k, i := range s.part {
		it := &s.items[i]
		if !s.unplaced.has(i) || s.twin[k] >= 0 && s.unplaced.has(s.twin[k]) || slices.ContainsFunc(it.After, s.unplaced.has) {
			continue
		}
		if end := it.start(floor).Add(it.Size); ready == nil || end.Less(firstEnd) {
			firstEnd = end
		}
		ready = append(ready, i)
	}
	ready = slices.DeleteFunc(ready, func(i int) bool { return !s.items[i].start(floor).Less(firstEnd) })
	slices.SortStableFunc(ready, func(i, j int) int { return s.items[i].start(floor).Cmp(s.items[j].start(floor)) })
	return ready
}
