package infer

// Only the first failure of a run matters. So an access is in bounds if every
// run that reaches it has survived accesses on both sides of it in the same
// block, and nothing can have freed the block since, however little is known of it.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A survivor is an access that has been doubted, and that later ones may rest on.
type survivor struct {
	path  *symbolic.Path
	block *block
	cover.Segment
	era int
}

// between reports whether the survivors enclose s.
func (a *analysis) between(survivors []survivor, s survivor) bool {
	const searched = 64
	below, above := false, false
	for _, old := range slices.Backward(survivors[max(0, len(survivors)-searched):]) {
		if old.block != s.block || old.era != s.era || old.When != pb.True && !old.When.Equal(s.When) ||
			!atMost(old.From.Plus(1), old.To) || !a.space.Extends(s.path, old.path) {
			continue
		}
		below, above = below || atMost(old.From, s.From), above || atMost(s.To, old.To)
	}
	return below && above
}

// accessUnknown doubts an access to a block that is not known, unless others enclose it.
func (a *analysis) accessUnknown(b *block, segment cover.Segment, kind Kind) {
	s := survivor{a.here(), b, segment, a.world.era}
	if !a.between(a.journal.survivors, s) {
		a.journal.survivors = append(a.journal.survivors, s)
		a.demand(obligation{goal: pb.Not(segment.Occupied()), kind: kind, unknown: b})
	}
}
