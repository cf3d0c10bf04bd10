package report

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/presburger"
)

// shortenPairs leaves out the separations that others imply. Both sides of each get its whole condition.
func (p *prover) shortenPairs(given [][2]contract.Range) (pairs [][2]contract.Range) {
	implies := func(outer, inner [2]contract.Range) bool {
		inner[0].When = presburger.And(inner[0].When, occupied(inner[0]), occupied(inner[1]))
		inner[1].When = inner[0].When
		return outer[0].Base == inner[0].Base && outer[1].Base == inner[1].Base && (ofBlocks(outer) || !ofBlocks(inner)) &&
			p.contains(outer[0], inner[0]) && p.contains(outer[1], inner[1])
	}
	for _, pair := range given {
		if p.rank(pair[1].Base) < p.rank(pair[0].Base) {
			pair[0], pair[1] = pair[1], pair[0]
		}
		when := p.simplify(presburger.And(pair[0].When, pair[1].When), presburger.And(occupied(pair[0]), occupied(pair[1])))
		pair[0].When, pair[1].When = when, when
		if when != presburger.False && !slices.ContainsFunc(pairs, func(other [2]contract.Range) bool { return implies(other, pair) }) {
			pairs = append(slices.DeleteFunc(pairs, func(other [2]contract.Range) bool { return implies(pair, other) }), pair)
		}
	}
	return p.mergeSides(p.mergeSides(pairs, 0), 1)
}

// mergeSides merges one side of those separations whose other side is the same.
func (p *prover) mergeSides(pairs [][2]contract.Range, side int) (merged [][2]contract.Range) {
	for len(pairs) > 0 {
		first := pairs[0]
		var ranges []contract.Range
		pairs = slices.DeleteFunc(pairs, func(pair [2]contract.Range) bool {
			a, b := first[1-side], pair[1-side]
			alike := a.Base == b.Base && a.From.Equal(b.From) && a.To.Equal(b.To) && pair[side].Base == first[side].Base && ofBlocks(pair) == ofBlocks(first)
			if alike {
				ranges = append(ranges, pair[side])
			}
			return alike
		})
		if !ofBlocks(first) {
			ranges = p.merge(ranges)
		}
		for _, r := range ranges {
			first[side], first[1-side].When = r, r.When
			merged = append(merged, first)
		}
	}
	return merged
}

// ofBlocks reports whether a separation is of two whole blocks.
func ofBlocks(pair [2]contract.Range) bool {
	return pair[0].Access == contract.Free || pair[1].Access == contract.Free
}
