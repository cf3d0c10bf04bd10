// Package packing places blocks of known size on a line so that none overlap,
// each within its own bounds. It is one-machine scheduling with release times
// and deadlines, solved as such:
//
//   - Blocks are placed from left to right, each as low as it can go, and never
//     leaving room before it for another.
//   - A branch ends when the blocks that must end by some address are longer, in
//     total, than the room that is left below it.
//   - Of interchangeable blocks, only the first is tried.
//   - What can follow depends only on the set that is placed and where it ends,
//     so a set that has failed is not tried again in another order.
//   - Where fixed blocks cut the window into bins that any other block may take,
//     the bins are interchangeable too (bins.go).
package packing

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/presburger/num"
)

// An Item is a block to place.
type Item struct {
	Size             num.Int // at least 1
	Earliest, Latest num.Int // the bounds of its start
	Stride, Phase    num.Int // its start is Phase plus a multiple of Stride, unless that is 0
	After            []int   // the items that must lie below it
}

func (it *Item) deadline() num.Int { return it.Latest.Add(it.Size) }

func (it *Item) fixed() bool { return it.Earliest.Equal(it.Latest) }

// start returns the lowest address at or above floor where the item may start.
func (it *Item) start(floor num.Int) num.Int {
	start := num.Max(floor, it.Earliest)
	if it.Stride.IsZero() || it.Stride.IsOne() {
		return start
	}
	return start.Add(it.Phase.Sub(start).Mod(it.Stride))
}

// Order returns the indices of the items from left to right in some placement,
// or nil if there is none. There must be at least one item.
func Order(ctx context.Context, items []Item) ([]int, error) {
	var order []int
	for _, part := range independent(items) {
		s := newSweep(ctx, items, part)
		if !s.solve() {
			return nil, ctx.Err()
		}
		order = append(order, s.order...)
	}
	return order, nil
}

// independent splits the items into runs, from left to right, that cannot meet.
func independent(items []Item) [][]int {
	all := make([]int, len(items))
	for i := range all {
		all[i] = i
	}
	slices.SortStableFunc(all, func(i, j int) int { return items[i].Earliest.Cmp(items[j].Earliest) })
	var parts [][]int
	first, reach := 0, items[all[0]].deadline()
	for k, i := range all {
		if k > first && !items[i].Earliest.Less(reach) {
			parts, first = append(parts, all[first:k]), k
		}
		reach = num.Max(reach, items[i].deadline())
	}
	return append(parts, all[first:])
}

// A set has a bit for each item, in a form that can key a map.
type set []byte

func newSet(items int) set   { return make(set, (items+7)/8) }
func (s set) has(i int) bool { return s[i/8]&(1<<(i%8)) != 0 }
func (s set) flip(i int)     { s[i/8] ^= 1 << (i % 8) }

// failures remembers dead ends, in bounded memory.
type failures[T any] struct {
	known map[string]T
	bytes int
}

func (f *failures[T]) add(key []byte, value T) {
	const budget, overhead = 48 << 20, 96
	if f.bytes += len(key) + overhead; f.known == nil || f.bytes > budget {
		f.known, f.bytes = map[string]T{}, 0
	}
	f.known[string(key)] = value
}
