package infer

// A loop is run once, from a state general enough for every iteration. Which
// state that is depends on what the body changes, so the body is run again
// until its shape stops growing. The invariant is only a placeholder in the path
// meanwhile: candidates are guessed from the run, and those of a whole nest of
// loops are checked together when the outermost ends.

import (
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A loopNest is the loops that the run is inside, other than unrolled ones.
type loopNest struct {
	depth     int
	outermost symbolic.Stamp
	innermost *induction
	unrolling *symbolic.Path // into the outermost loop of the function's own that is being unrolled, or nil
	// estimates are guesses at the values with which inner loops end.
	estimates map[pb.Var]pb.Term
	tooLong   map[*ir.Loop]bool   // to unroll
	shapes    map[*ir.Loop]*shape // the latest, of large loops

	hopeless        map[hopeKey]bool
	closing         hopeKey // the slot whose next value is being worked out, if any
	disappointments int     // how often the outermost loop has been run again for a hope that failed
}

// A mark is a point to which an attempt at a loop can be undone.
type mark struct {
	journal journal
	stamp   symbolic.Stamp
	waiting map[int]int
	frame   *frame
	locals  int
}

// mark returns the present point, before a loop of the current frame or, if that is nil, before the first frame.
func (a *analysis) mark(loop *ir.Loop) mark {
	m := mark{journal: a.journal, stamp: a.space.Now(), waiting: map[int]int{}}
	if loop == nil {
		return m
	}
	m.frame, m.locals = a.frame, len(a.frame.locals)
	for _, b := range loop.Blocks {
		for _, next := range b.Succs {
			m.waiting[next.Index] = len(a.frame.waiting[next.Index])
		}
	}
	return m
}

func (a *analysis) undo(m mark) {
	a.journal, a.frame = m.journal, m.frame
	if a.frame != nil {
		a.frame.locals = a.frame.locals[:m.locals]
	}
	for index, n := range m.waiting {
		a.frame.waiting[index] = a.frame.waiting[index][:n]
	}
	a.world.discarded = append(a.world.discarded, [2]symbolic.Stamp{m.stamp, a.space.Now()})
}

// runBody runs one iteration, and returns the edge that leads to the next.
func (a *analysis) runBody(loop *ir.Loop, head edge) (back edge, repeats bool) {
	a.runBlock(loop.Header, head)
	a.runBlocks(loop.Blocks[1:], loop)
	return a.arrive(loop.Header)
}

func (a *analysis) runLoop(loop *ir.Loop, entry edge) {
	if a.effort.unroll > 0 && a.unroll(loop, entry) {
		return
	}
	a.traits.summarised = true
	s := a.newShape()
	for i := range entry.values {
		phi := loop.Header.Instrs[i]
		sl := &slot{typ: phi.Type, use: a.frame.flow.uses[phi.ID]}
		if phi.Type.Kind == ir.Pointer {
			sl.grain = strideOf(phi, map[*ir.Instr]bool{})
			sl.moves = !sl.grain.IsZero()
		}
		s.slots = append(s.slots, sl)
	}
	const large = 400 // blocks
	if s.coarse = len(loop.Blocks) > large; s.coarse {
		s.resume(a.loops.shapes[loop])
		a.loops.shapes[loop] = s
	}
	a.summarise(s, entry, loop, func(head edge) (edge, bool) { return a.runBody(loop, head) })
}

// A body runs one iteration, and returns the edge that leads to the next if there is one.
type body func(head edge) (back edge, repeats bool)

func (a *analysis) summarise(s *shape, entry edge, loop *ir.Loop, run body) {
	if a.loops.depth == 0 {
		a.loops.disappointments = 0
	}
	if s.coarse {
		a.loops.disappointments = mostDisappointments
	}
	for {
		start := a.mark(loop)
		if a.runGeneral(s, entry, run) {
			if a.loops.depth > 0 || a.induct() {
				return
			}
			if a.loops.disappointments++; a.space.Exhausted() { // the next hopes would fail for want of steps
				a.loops.disappointments = mostDisappointments
			}
		}
		a.undo(start)
	}
}

// runGeneral runs the body from the general state that a shape describes. If
// the body does not keep to the shape, it grows the shape and reports false.
func (a *analysis) runGeneral(shape *shape, entry edge, run body) (kept bool) {
	before, outer := a.journal, a.loops
	a.state = entry.state
	head := a.generalise(shape, entry)
	if a.loops.depth++; outer.depth == 0 {
		a.loops.outermost = shape.since
	}
	head.outer, a.loops.innermost = outer.innermost, head.induction
	defer func() { a.loops.depth, a.loops.innermost = outer.depth, outer.innermost }()

	back, repeats := run(head.edge)
	if !repeats {
		a.space.Fill(head.invariant, pb.And(head.isFirst(), head.atFirst()))
		return true
	}
	if a.state = back.state; head.outgrown(back) {
		return false
	}
	head.close(back)
	a.guess(head.induction, before, head.regions)
	return true
}
