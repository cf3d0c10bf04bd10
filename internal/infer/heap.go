package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/cover"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

func (a *analysis) local(in *ir.Instr) value {
	const untilReturn = 1
	if old := a.frame.values[in.ID].targets; len(old) > 0 && in.Int != untilReturn {
		a.end(old[0].block, pb.True)
	}
	name := "`" + in.Name + "`"
	if in.Name == "" {
		name = "a block on the stack"
	}
	size := a.exactArg(0)
	a.demand(obligation{goal: a.sizes().Holds(size), kind: OutOfBoundsWrite, claim: "that the size of " + name + " is not negative", index: size})
	b := a.newBlock(stackBlock, name, size, false)
	a.frame.locals = append(a.frame.locals, b)
	return pointerTo(b, zero)
}

// allocated returns a pointer to b, or the null of a failed allocation.
func (a *analysis) allocated(b *block) (p value, succeeded pb.Formula) {
	succeeded = a.space.Proposition()
	a.journal.failures = append(a.journal.failures, pb.Not(succeeded))
	a.assume(pb.Implies(succeeded, a.sizes().Holds(b.size)))
	return a.choose(ir.Pointer, succeeded, pointerTo(b, zero), pointerTo(a.world.failed, zero)), succeeded
}

func (a *analysis) allocate(size pb.Term, flags int64) value {
	name, zeroed := "the block from "+a.calledName(), flags&ir.AllocZeroed != 0
	if flags&ir.AllocLibrary != 0 {
		b := a.newBlock(libraryBlock, name, size, zeroed)
		b.changing, a.memory.cause = flags&libc.AllocChanging != 0, "belongs to the library"
		return pointerTo(b, zero)
	}
	p, _ := a.allocated(a.newBlock(heapBlock, name, size, zeroed))
	return p
}

func (a *analysis) reallocate(old value, size pb.Term) value {
	a.checkFree(old, pb.True)
	b := a.newBlock(heapBlock, "the block from "+a.calledName(), size, false)
	p, succeeded := a.allocated(b)
	for _, t := range a.cases(old) {
		switch {
		case t.block.sized:
			a.writeSegment(b, zero, a.lesser(t.block.size, size), event{kind: copyEvent, when: t.when, source: t})
		case t.block.kind == callersBlock:
			kept := a.space.Min(pb.Variable(a.unknownLength()), size)
			for _, used := range a.usedSoFar(t) {
				a.assume(pb.Or(pb.Ge(kept, used), pb.Ge(kept, size)))
			}
			a.writeSegment(b, zero, kept, event{kind: copyEvent, when: pb.And(t.when, pb.Not(t.block.isNull)), source: t})
		case t.block.kind == unknownBlock:
			a.writeSegment(b, zero, size, event{kind: havocEvent, when: t.when, cause: t.block.name})
		}
	}
	// A request for no bytes may free the block and still give null.
	a.release(old, pb.Or(succeeded, a.simplify(pb.Eq(size, zero))))
	return p
}

// usedSoFar returns numbers of bytes that the caller's block is known to have from t on.
func (a *analysis) usedSoFar(t target) []pb.Term {
	var ends []pb.Term
	for _, n := range a.journal.needs {
		if n.block == t.block && n.When == pb.True && n.access != contract.Free && atMost(n.From.Plus(1), n.To) && a.space.Extends(a.here(), n.path) {
			if end := n.To.Sub(t.offset); !slices.ContainsFunc(ends, func(old pb.Term) bool { return atMost(end, old) }) {
				ends = append(slices.DeleteFunc(ends, func(old pb.Term) bool { return atMost(old, end) }), end)
			}
		}
	}
	return ends
}

// passOnFailure makes a null result that stands for a failed allocation the null of that failure.
func (a *analysis) passOnFailure(result value) value {
	const recent = 4
	failures := a.journal.failures[max(0, len(a.journal.failures)-recent):]
	if len(result.targets) == 1 && result.targets[0].block == a.world.null && len(failures) > 0 && a.space.Follows(a.here(), pb.Or(failures...)) {
		return pointerTo(a.world.failed, result.targets[0].offset)
	}
	return result
}

// checkFree requires p to be null or the start of a live heap block, if when holds.
func (a *analysis) checkFree(p value, when pb.Formula) {
	a.countCall()
	for _, t := range a.cases(p) {
		b, happens := t.block, pb.And(when, t.when)
		o := obligation{goal: pb.Not(happens), kind: InvalidFree, claim: "that the pointer came from the heap: it may point into " + b.name}
		switch b.kind {
		case nullBlock, failedBlock:
			o.goal, o.claim = pb.Implies(happens, pb.Eq(t.offset, zero)), "that the pointer came from the heap"
		case unknownBlock:
			o.goal, o.unknown = pb.Implies(happens, a.nullness(b)), b
		case unassignedBlock:
			o.claim = "that the pointer has been assigned"
		case heapBlock:
			a.checkAlive(b, happens, InvalidFree)
			o.goal, o.claim = pb.Implies(happens, pb.Eq(t.offset, zero)), "that the pointer is the start of "+b.name
		case callersBlock:
			a.checkAlive(b, pb.And(happens, pb.Not(b.isNull)), InvalidFree)
			a.need(b, cover.Segment{From: t.offset, To: t.offset.Plus(1), When: happens}, contract.Free, InvalidFree)
			continue
		}
		a.demand(o)
	}
}

// release ends the heap block at p, if when holds.
func (a *analysis) release(p value, when pb.Formula) {
	for _, t := range a.cases(p) {
		if b := t.block; b.kind == heapBlock || b.kind == callersBlock {
			a.end(b, pb.And(when, t.when))
		} else if b.kind == unknownBlock {
			a.world.era++
		}
	}
}
