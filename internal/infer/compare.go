package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/cover"
	"github.com/antiframe/antiframe/internal/ir"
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
	access contract.Access
}

// confirm returns the clauses of gives that found implies, and whether found asks no more than needs.
func (a *analysis) confirm(found, needs, gives *contract.Contract) (kept *contract.Contract, enough bool) {
	a.fuel = hugeCost
	defer func() {
		if a.fuel < 0 {
			_, kept, enough = recover(), gives, false
		}
	}()
	c := a.compareContracts(found, needs)
	return c.provenPostcondition(gives), c.asksNoMore()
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
	return located{t.block, s.at(t), r.Access}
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

// asksNoMore reports whether every call that meets the assumed precondition meets the one found, and changes no more.
func (c *comparison) asksNoMore() bool {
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

// provenPostcondition returns gives with only the clauses that the contract found implies.
func (c *comparison) provenPostcondition(gives *contract.Contract) *contract.Contract {
	if len(gives.Ensures) == 0 {
		return gives
	}
	defer func(before state) { c.state = before }(c.state)
	actual, claimed := c.instantiate(c.found.sig, c.found.c, c.found.args), c.instantiate(c.found.sig, gives, c.found.args)
	actual.forget()
	result := actual.assumePostcondition()
	for i, v := range gives.Vars {
		if v.Kind == contract.Result && c.resultType(c.fn).Kind == ir.Int {
			claimed.terms[i] = &result.num
		}
	}
	kept := *gives
	kept.Ensures = slices.DeleteFunc(slices.Clone(gives.Ensures), func(f pb.Formula) bool { return c.path != nil && !c.holds(claimed.formula(f)) })
	return &kept
}
