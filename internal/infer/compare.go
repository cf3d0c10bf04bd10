package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A comparison has the contract that was found for a function, and the one that was assumed, on the same arguments.
type comparison struct {
	*analysis
	found, assumed *instance
}

// A located is a range of a contract in its block.
type located struct {
	block *block
	cover.Segment
}

// asksNoMore reports whether every call that meets the assumed precondition meets the one found, and changes no more.
func (a *analysis) asksNoMore(found, assumed *contract.Contract) bool {
	a.fuel = hugeCost
	defer func() {
		if a.fuel < 0 {
			_ = recover() // see burn
		}
	}()
	return a.compareContracts(found, assumed).isWeaker()
}

func (a *analysis) compareContracts(found, assumed *contract.Contract) *comparison {
	args := a.parameters()
	c := &comparison{a, a.instantiate(&a.fn.Signature, found, args), a.instantiate(&a.fn.Signature, assumed, args)}
	for _, f := range slices.Concat(assumed.Requires, assumed.Limits) {
		a.assume(c.assumed.formula(f))
	}
	return c
}

func (in *instance) locate(r contract.Range) located {
	s, needed := in.stretch(r)
	if !needed {
		return located{Segment: cover.Segment{When: pb.False}}
	}
	t := s.pointer.targets[0]
	return located{t.block, s.at(t)}
}

func (c *comparison) holds(f pb.Formula) bool { return c.space.Refute(c.here(), f) == pb.Unsat }

func (c *comparison) covered(need located, have ...located) bool {
	var segments []cover.Segment
	for _, h := range have {
		if h.block == need.block {
			segments = append(segments, h.Segment)
		}
	}
	return c.holds(pb.Not(cover.Uncovered(need.Segment, segments...)))
}

func (c *comparison) isWeaker() bool {
	found, assumed := c.found.c, c.assumed.c
	if found.Clobbers && !assumed.Clobbers || !canBeAssumed(found) || !c.among(found.Calls, assumed.Calls) || !c.among(found.Overruns, assumed.Overruns) {
		return false
	}
	var readable, writable []located
	for _, r := range assumed.Ranges {
		l := c.assumed.locate(r)
		if readable = append(readable, l); r.Access == contract.Write {
			writable = append(writable, l)
		}
		if l.block != nil && l.block.kind == callersBlock {
			c.supplied(l.block, l.Segment)
		}
	}
	for _, f := range slices.Concat(found.Requires, found.Limits) {
		if !c.holds(c.found.formula(f)) {
			return false
		}
	}
	for _, r := range found.Ranges {
		have := readable
		if r.Access == contract.Write {
			have = writable
		}
		if !c.covered(c.found.locate(r), have...) {
			return false
		}
	}
	return !slices.ContainsFunc(found.Separate, func(pair [2]contract.Range) bool { return !c.keptApart(pair) })
}

func (c *comparison) keptApart(pair [2]contract.Range) bool {
	x, y := c.found.locate(pair[0]), c.found.locate(pair[1])
	both := pb.And(x.Occupied(), y.Occupied())
	x.When, y.When = both, both
	return c.holds(pb.Not(both)) || slices.ContainsFunc(c.assumed.c.Separate, func(old [2]contract.Range) bool {
		s, t := c.assumed.locate(old[0]), c.assumed.locate(old[1])
		return c.covered(x, s) && c.covered(y, t) || c.covered(x, t) && c.covered(y, s)
	})
}

func (c *comparison) among(found, assumed []contract.BaseID) bool {
	return !slices.ContainsFunc(found, func(id contract.BaseID) bool {
		b := c.found.base(id).targets[0].block
		return !slices.ContainsFunc(assumed, func(old contract.BaseID) bool { return c.assumed.base(old).targets[0].block == b })
	})
}
