package packing

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/presburger/num"
)

// bins is the search for the case in which the movable items share one window
// and have no other constraint. The fixed items cut the window into bins, and
// only a bin's length matters. So the largest item left goes into a bin of each
// length in turn, and that bin is completed before the next is opened, as in
// Korf's bin completion. The sweep would try each filling in each bin.
type bins struct {
	ctx      context.Context
	items    []Item
	movable  []int // the larger first
	fixed    []int
	bins     []bin // the shorter first
	state    set   // the movable items, then the bins: a bit for each that is used
	position []num.Int
	failed   failures[struct{}]
}

type bin struct{ from, size num.Int }

// asBins recognises the case.
func asBins(ctx context.Context, items []Item, part []int) (*bins, bool) {
	b := &bins{ctx: ctx, items: items, position: make([]num.Int, len(items))}
	for _, i := range part {
		it := &items[i]
		switch {
		case len(it.After) > 0:
			return nil, false
		case it.fixed():
			b.fixed, b.position[i] = append(b.fixed, i), it.Earliest
		default:
			b.movable = append(b.movable, i)
			if first := &items[b.movable[0]]; !it.Stride.IsOne() || !it.Earliest.Equal(first.Earliest) || !it.deadline().Equal(first.deadline()) {
				return nil, false
			}
		}
	}
	return b, len(b.movable) > 0 && b.cut()
}

// cut makes the bins, unless fixed items overlap.
func (b *bins) cut() bool {
	slices.SortStableFunc(b.fixed, b.byPosition)
	from, to := b.items[b.movable[0]].Earliest, b.items[b.movable[0]].deadline()
	upTo := func(end num.Int) {
		if size := num.Min(end, to).Sub(from); size.Sign() > 0 {
			b.bins = append(b.bins, bin{from, size})
		}
	}
	for k, i := range b.fixed {
		if k > 0 && b.position[i].Less(b.items[b.fixed[k-1]].deadline()) {
			return false
		}
		upTo(b.position[i])
		from = num.Max(from, b.items[i].deadline())
	}
	upTo(to)
	slices.SortStableFunc(b.bins, func(x, y bin) int { return x.size.Cmp(y.size) })
	b.state = newSet(len(b.movable) + len(b.bins))
	return true
}

func (b *bins) byPosition(i, j int) int { return b.position[i].Cmp(b.position[j]) }

func (b *bins) size(k int) num.Int { return b.items[b.movable[k]].Size }

// solve returns the items from left to right, or nil.
func (b *bins) solve() []int {
	var spare num.Int
	for _, bin := range b.bins {
		spare = spare.Add(bin.size)
	}
	for k := range b.movable {
		spare = spare.Sub(b.size(k))
	}
	if spare.IsNeg() || !b.open(spare) {
		return nil
	}
	order := slices.Concat(b.fixed, b.movable)
	slices.SortFunc(order, b.byPosition)
	return order
}

// open places the items that are left in the unused bins, which have spare cells more than that needs.
func (b *bins) open(spare num.Int) bool {
	largest := 0
	for largest < len(b.movable) && b.state.has(largest) {
		largest++
	}
	if largest == len(b.movable) {
		return true
	}
	if _, ok := b.failed.known[string(b.state)]; ok {
		return false
	}
	var tried num.Int
	for j, bin := range b.bins {
		if b.state.has(len(b.movable)+j) || bin.size.Equal(tried) || bin.size.Less(b.size(largest)) {
			continue
		}
		tried = bin.size
		b.state.flip(len(b.movable) + j)
		if b.put(largest, bin, spare) {
			return true
		}
		b.state.flip(len(b.movable) + j)
	}
	b.failed.add(b.state, struct{}{})
	return false
}

// put places item k at the start of room, and goes on to fill the rest of it with smaller items.
func (b *bins) put(k int, room bin, spare num.Int) bool {
	if b.ctx.Err() != nil {
		return false
	}
	b.state.flip(k)
	b.position[b.movable[k]] = room.from
	room = bin{room.from.Add(b.size(k)), room.size.Sub(b.size(k))}
	var tried num.Int
	for next := k + 1; next < len(b.movable); next++ {
		if size := b.size(next); !b.state.has(next) && !size.Equal(tried) && !room.size.Less(size) {
			if tried = size; b.put(next, room, spare) {
				return true
			}
		}
	}
	// A bin that has room for another item may as well take it.
	if full := tried.IsZero(); full && !spare.Less(room.size) && b.open(spare.Sub(room.size)) {
		return true
	}
	b.state.flip(k)
	return false
}
