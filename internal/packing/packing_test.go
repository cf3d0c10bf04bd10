package packing

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/antiframe/antiframe/internal/presburger/num"
)

// fitsInOrder places the items one after another, trying every address.
func fitsInOrder(items []Item, order []int) bool {
	var at num.Int
	for k, i := range order {
		it := items[i]
		for at.Less(it.Earliest) || !at.Sub(it.Phase).Mod(it.Stride).IsZero() {
			at = at.Add(num.N(1))
		}
		if it.Latest.Less(at) || slices.ContainsFunc(it.After, func(j int) bool { return slices.Contains(order[k:], j) }) {
			return false
		}
		at = at.Add(it.Size)
	}
	return true
}

func fitsSomehow(items []Item, order []int) bool {
	if fits := fitsInOrder(items, order); !fits || len(order) == len(items) {
		return fits
	}
	for i := range items {
		if !slices.Contains(order, i) && fitsSomehow(items, append(order, i)) {
			return true
		}
	}
	return false
}

// randomItems nearly fill a window. With uniform set, they are a problem of bins.
func randomItems(random *rand.Rand, uniform bool) []Item {
	items := make([]Item, 2+random.IntN(6))
	window := random.Int64N(3)
	for i := range items {
		size := 1 + random.Int64N(4)
		items[i], window = Item{Size: num.N(size), Stride: num.N(1)}, window+size
	}
	for i := range items {
		it := &items[i]
		it.Latest = num.N(window).Sub(it.Size)
		switch choice := random.IntN(9); {
		case choice < 2:
			it.Earliest = num.N(random.Int64N(window))
			it.Latest = it.Earliest
		case uniform:
		case choice == 2:
			it.Earliest = num.N(random.Int64N(window / 2))
		case choice == 3:
			it.Stride, it.Phase = num.N(2+random.Int64N(3)), num.N(random.Int64N(2))
		case choice == 4 && i > 0 && !items[i-1].fixed():
			it.After = []int{i - 1}
		}
	}
	return items
}

func TestOrderAgreesWithTryingEveryPermutation(t *testing.T) {
	random, outcomes := rand.New(rand.NewPCG(1, 0)), map[bool]int{}
	for round := range 6000 {
		items := randomItems(random, round%2 == 0)
		order, err := Order(t.Context(), items)
		fits := fitsSomehow(items, nil)
		if outcomes[fits]++; err != nil || fits != (order != nil) || fits && (len(order) != len(items) || !fitsInOrder(items, order)) {
			t.Fatalf("%v: got %v, %v; a placement exists: %v", items, order, err, fits)
		}
	}
	if min(outcomes[true], outcomes[false]) < 1000 {
		t.Errorf("the problems are one-sided: %v", outcomes)
	}
}

func TestCancellingIsNotMistakenForNoPlacement(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Order(ctx, []Item{{Size: num.N(1), Latest: num.N(5)}}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
