package arrange

import (
	"context"
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A Cause is a constraint that has a part in there being no model: an asserted
// conjunct, or else the rule of a group for some of its members.
type Cause struct {
	Fact    pb.Formula
	Group   int   // groups are numbered from 0, as they were added
	Members []int // a pair, or all the blocks that do not fit a window
}

// Conflict returns constraints that cannot be met together, straight after a
// Find without assumptions returned nil. They need not be the fewest.
func (s *Search) Conflict(ctx context.Context) ([]Cause, error) {
	switch {
	case s.refuted != nil:
		return []Cause{*s.refuted}, nil
	case s.crowded != nil:
		return []Cause{*s.crowded}, nil
	}
	constraints := slices.Clone(s.facts)
	for _, l := range s.lemmas {
		constraints = append(constraints, l.formula)
	}
	s.restartEngine()
	if s.engine.Check(ctx, constraints...) != pb.Unsat {
		return nil, s.engine.Err()
	}
	var causes []Cause
	for _, i := range s.engine.Core() {
		if i < len(s.facts) {
			causes = append(causes, Cause{Fact: s.facts[i]})
		} else {
			l := s.lemmas[i-len(s.facts)]
			causes = append(causes, Cause{Group: l.group, Members: []int{l.i, l.j}})
		}
	}
	return causes, nil
}
