package infer

import (
	"cmp"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/cover"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// An obligation is a goal that has to hold on a path.
type obligation struct {
	place
	trust
	// reached is the path to its statement in the function's own text, or to the unrolled loop around that.
	reached *symbolic.Path
	goal    pb.Formula
	kind    Kind
	reason  Reason // if it is not for want of a proof
	claim   string // completes "cannot show ..."; with a reason, the whole message

	spell func() string // gives the claim, if that is costly to word

	unknown   *block  // the goal is that a pointer into this block is not used
	index     pb.Term // what has to stay in bounds
	size      pb.Term // and the bound, if there is one
	subscript bool    // those count elements, and not bytes
	// tested is a block of the caller's that the goal says is not null. The ranges
	// ask for that already, so all that is left is to see that they shut out no statement.
	tested *block
	// rough says that the goal may ask far more than the code needs, so that no precondition should be drawn from it.
	rough  bool
	inLoop bool
	limit  bool // it only rules out overflow
}

// A need is an antiframe for the caller to supply.
type need struct {
	place
	block *block
	cover.Segment
	access contract.Access
	kind   Kind
	loose  bool       // it is a callee's range that may be more than any run uses
	loop   *induction // the innermost around it, or nil
}

// A place is a point of the run.
type place struct {
	path  *symbolic.Path
	frame *frame
	instr *ir.Instr
}

func (a *analysis) place() place { return place{a.path, a.frame, a.instr} }

// outermost returns the point in the function's own text that p lies under.
func (p place) outermost() place {
	for p.frame.caller != nil {
		p = place{p.frame.entry, p.frame.caller, p.frame.call}
	}
	return p
}

// site returns the index of the function's own site that p lies under, or -1.
func (p place) site() int {
	if in := p.outermost().instr; in != nil && in.Site != nil {
		return in.Site.Index
	}
	return -1
}

// steps returns the sites from the function's own down to p.
func (p place) steps() []Step {
	var steps []Step
	for f, in := p.frame, p.instr; f != nil; f, in = f.caller, f.call {
		if in != nil && in.Site != nil && !f.model {
			steps = append(steps, Step{f.fn.Key, in.Site.Index})
		}
	}
	slices.Reverse(steps)
	return steps
}

// countCall makes the current call one of the function's accesses.
func (a *analysis) countCall() {
	if p := a.place().outermost(); p.instr != nil && (p.instr.Op == ir.Call || p.instr.Op == ir.CallPointer) && p.instr.Site != nil {
		a.traits.counted[p.instr.Site.Index] = true
	}
}

// demand records an obligation. Only the first failure of a run matters, so the goal holds from here on.
func (a *analysis) demand(o obligation) {
	if a.path == nil {
		return
	}
	if o.goal = a.simplify(o.goal); o.goal == pb.True {
		return
	}
	o.place, o.inLoop, o.trust = a.place(), a.loops.depth > 0, a.trust
	o.reached = cmp.Or(a.loops.unrolling, o.outermost().path)
	lifetime := o.kind == UseAfterFree || o.kind == InvalidFree
	o.rough = o.loose && o.overruns && o.tested == nil && a.restsOnCaller() || lifetime && o.inLoop && a.space.AboutInputs(o.goal) && o.goal != pb.False
	a.journal.obligations = append(a.journal.obligations, o)
	if o.unknown == nil && o.reason == "" && o.goal != pb.False {
		a.wish(o.goal)
		a.assume(o.goal)
	}
}

// unsupported records that the run has met something that is not understood.
func (a *analysis) unsupported(message string) {
	a.countCall()
	a.demand(obligation{goal: pb.False, kind: Unsupported, reason: NotModelled, claim: message})
}

func (a *analysis) need(b *block, segment cover.Segment, access contract.Access, kind Kind) {
	if a.path != nil {
		a.journal.needs = append(a.journal.needs, need{a.place(), b, segment, access, kind, a.trust.loose, a.loops.innermost})
	}
}

// A stretch is the bytes from a pointer on, if a condition holds.
type stretch struct {
	pointer value
	length  pb.Term
	when    pb.Formula
}

func (s stretch) at(t target) cover.Segment {
	return cover.Segment{From: t.offset, To: t.offset.Add(s.length), When: pb.And(s.when, t.when)}
}

func overrun(access contract.Access) Kind {
	if access == contract.Write {
		return OutOfBoundsWrite
	}
	return OutOfBoundsRead
}

func (a *analysis) access(p value, length pb.Term, access contract.Access) {
	a.accessAs(overrun(access), stretch{p, length, pb.True}, access)
}

// accessAs is the biabduction of one access against each block that it may be to.
func (a *analysis) accessAs(kind Kind, s stretch, access contract.Access) {
	if a.instr.Op != ir.Load && a.instr.Op != ir.Store || a.instr.Site == nil || a.instr.Site.Counted {
		a.countCall()
	}
	for _, t := range a.cases(s.pointer) {
		b, segment := t.block, s.at(t)
		happens := a.simplify(segment.Occupied())
		switch {
		case happens == pb.False:
		case b.holdsMemory():
			b.indexed = b.indexed || !segment.From.IsConst() || !segment.To.IsConst()
			a.checkAlive(b, happens, UseAfterFree)
			a.accessBlock(b, segment, access, kind)
		case b.kind == failedBlock && !a.options.AllocMayFail && t.when != pb.True: // unless the code has tested for it
			a.assume(pb.Not(happens))
		case b.kind == unknownBlock:
			a.accessUnknown(b, segment, kind)
		case b.kind == functionBlock:
			a.demand(obligation{goal: pb.Not(happens), kind: kind, claim: "that the pointer is not to a function"})
		case b.kind == unassignedBlock:
			a.demand(obligation{goal: pb.Not(happens), kind: NullDereference, claim: "that the pointer has been assigned"})
		default:
			a.demand(obligation{goal: pb.Not(happens), kind: NullDereference, claim: "that the pointer is not null"})
		}
	}
}

func (a *analysis) accessBlock(b *block, segment cover.Segment, access contract.Access, kind Kind) {
	happens := a.simplify(segment.Occupied())
	if b.fixed() && access == contract.Write {
		a.demand(obligation{goal: pb.Not(happens), kind: Unsupported, claim: "that the constant " + b.name + " is not written"})
	}
	if b.sized {
		claim := "that the access stays within "
		if kind == UnterminatedString {
			claim = "that the string ends within "
		}
		if antiframe := a.simplify(cover.Uncovered(segment, cover.Segment{To: b.size})); antiframe != pb.False {
			a.demand(obligation{goal: pb.Not(antiframe), kind: kind, claim: claim + b.describe(), index: segment.To, size: b.size})
		}
		if b.shared() && access == contract.Write {
			a.need(b, segment, access, kind)
		}
		return
	}
	a.need(b, segment, access, kind)
	if present := pb.Implies(happens, pb.Not(b.isNull)); b.nullTest {
		a.demand(obligation{goal: present, kind: NullDereference, claim: "that the pointer, which is tested elsewhere, is not null", tested: b})
	}
	a.supplied(b, segment)
}

// supplied assumes what follows once the caller has supplied a segment: there is a block, and none is too large.
func (a *analysis) supplied(b *block, segment cover.Segment) {
	most := pb.Const(a.sizes().Hi)
	a.assume(pb.Implies(segment.Occupied(), pb.And(pb.Not(b.isNull), pb.Le(segment.To, most), pb.Ge(segment.From, most.Neg()))))
}

// checkAlive requires that b has not ended, under this name or another, if when holds.
func (a *analysis) checkAlive(b *block, when pb.Formula, kind Kind) {
	if b.mayEnd {
		name := b.name
		if b.kind == callersBlock {
			name = "the caller's block"
		}
		a.demand(obligation{goal: pb.Not(pb.And(when, a.hasEnded(a.endings, b))), kind: kind, claim: "that " + name + " has not ended"})
	}
	if b.kind != callersBlock {
		return
	}
	for _, freed := range a.world.ended {
		if freed != b && a.simplify(a.hasEnded(a.endings, freed)) != pb.False {
			a.world.separations.distinct(freed, b)
		}
	}
}

func (a *analysis) checkSubscript(array string, index, length pb.Term, access contract.Access) {
	antiframe := cover.Uncovered(cover.Segment{From: index, To: index.Plus(1)}, cover.Segment{To: length})
	a.demand(obligation{
		goal: pb.Not(antiframe), kind: overrun(access), index: index.Plus(1), size: length, subscript: true,
		claim: "that the index stays within `" + array + "`",
	})
}

// checkApart requires that two stretches do not overlap.
func (a *analysis) checkApart(x, y stretch) {
	for _, s := range a.cases(x.pointer) {
		for _, t := range a.cases(y.pointer) {
			switch first, second := x.at(s), y.at(t); {
			case s.block == t.block && s.block.holdsMemory():
				a.demand(obligation{goal: pb.Not(cover.Overlap(first, second)), kind: Overlap, claim: "that the two ranges do not overlap"})
			case s.block.mayAlias(t.block) && a.simplify(pb.And(first.Occupied(), second.Occupied())) != pb.False:
				a.world.separations.require(crossing{
					read:    side{block: s.block, from: first.From, to: first.To},
					written: side{block: t.block, from: second.From, to: second.To},
				})
			}
		}
	}
}

// checkDistinct requires that a pointer to be freed is not into the block of another.
func (a *analysis) checkDistinct(freed, other stretch) {
	for _, s := range a.cases(freed.pointer) {
		for _, t := range a.cases(other.pointer) {
			if s.block == t.block && s.block.holdsMemory() {
				goal := pb.Not(pb.And(freed.at(s).Occupied(), other.at(t).Occupied(), pb.Not(s.block.isNull)))
				a.demand(obligation{goal: goal, kind: UseAfterFree, claim: "that the block which is freed is not used through another pointer"})
			} else if s.block.kind == callersBlock && t.block.kind == callersBlock {
				a.world.separations.distinct(s.block, t.block)
			}
		}
	}
}
