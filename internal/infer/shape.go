package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A shape is what the iterations of a loop can change. After the first two runs of the body it only grows.
type shape struct {
	since   symbolic.Stamp // what was fixed before this is the same in every iteration
	slots   []*slot        // the phis in order, then cells
	regions []region
	ended   []*block
	clobber *event // or nil
	passes  int
	coarse  bool // the loop is so large that few runs of it can be afforded
}

// A slot is a phi of the header, or a cell of memory, that the loop carries.
type slot struct {
	typ  ir.Scalar
	use  use
	cell *cell // nil for a phi

	// Of a pointer.
	blocks       []*block // those older than the loop that it can point into
	moves        bool     // its offset changes
	grain, phase pb.Int   // if so, it stays phase more than a multiple of grain; 0 until that is known
	owns         bool     // it can hold a heap block that an earlier iteration allocated
	unknown      string   // if it can be unknown, why
	leader       *slot    // an earlier slot that always points into the same block, and owns it for both
	growth       int
}

// A region is bytes that the loop writes other than as slots.
type region struct {
	block   *block
	span    symbolic.Interval
	varies  bool // the writes are not at constant offsets
	widened bool
}

func (a *analysis) newShape() *shape {
	s := &shape{since: a.space.Now()}
	a.space.Proposition() // so that all that the loop makes is stamped later
	return s
}

// resume starts from what an earlier run of the same loop had to give up.
func (s *shape) resume(earlier *shape) {
	if earlier == nil {
		return
	}
	s.clobber = earlier.clobber
	for i, sl := range s.slots {
		old := earlier.slots[i]
		sl.unknown, sl.moves, sl.grain = old.unknown, old.moves, old.grain
	}
}

// outgrown grows the shape to allow what the body has done, and reports whether it had to.
func (h *head) outgrown(back edge) bool {
	s := h.shape
	s.passes++
	grew := false
	writes := eventsSince(back.memory, h.edge.memory)
	for _, e := range writes {
		if e.kind == clobberEvent {
			grew = s.addClobber(e, h.world.escapes) || grew
		} else if e.kind >= storeEvent && e.block.argument != nil && e.block.stamp >= s.since {
			grew = s.addClobber(&event{cause: "may have been changed through argv", escapes: h.world.escapes}, h.world.escapes) || grew
		}
	}
	writes = slices.DeleteFunc(writes, func(e *event) bool { return e.kind < storeEvent || e.block.stamp >= s.since })
	clobbered := func(e *event) bool { return s.clobber != nil && !s.clobber.callback && s.clobber.reaches(e.block) }
	addCells := func(constant bool) (added bool) {
		for _, e := range writes {
			added = e.kind == storeEvent && e.from.IsConst() == constant && !(s.coarse && clobbered(e)) && s.addCell(e, h.analysis) || added
		}
		return added
	}
	if addCells(true) && !s.coarse { // the other offsets may have been read from those, and only seem to be fixed
		writes, grew = slices.DeleteFunc(writes, func(e *event) bool { return !e.from.IsConst() }), true
	}
	grew = addCells(false) || len(s.slots) > len(h.pointers) || grew
	for _, e := range writes {
		if s.slotOf(e) == nil && !clobbered(e) {
			grew = s.addRegion(e) || grew
		}
	}
	for _, e := range eventsSince(back.endings, h.edge.endings) {
		if e.block.stamp < s.since && !slices.Contains(s.ended, e.block) {
			s.ended, grew = append(s.ended, e.block), true
		}
	}
	var owned []*block
	h.pointers = append(h.pointers, make([]pointerVars, len(s.slots)-len(h.pointers))...)
	for i, sl := range s.slots {
		if sl.typ.Kind == ir.Pointer {
			h.pointers[i].next = h.cases(h.slotValue(i, back))
			follows, changed := h.followLeader(i)
			grew = changed || !follows && h.admit(i, h.pointers[i].next, &owned) || grew
		}
	}
	if grew && s.passes == 2 && !s.coarse {
		s.dropUnwritten(writes)
	}
	return grew
}

// dropUnwritten drops the cells that only the first run of the body wrote, as its cursors stood still.
func (s *shape) dropUnwritten(writes []*event) {
	s.slots = slices.DeleteFunc(slices.Clone(s.slots), func(sl *slot) bool {
		return sl.cell != nil && sl.typ.Kind == ir.Int && !slices.ContainsFunc(writes, func(e *event) bool { return s.slotOf(e) == sl })
	})
}

// followLeader makes a slot share the block of an earlier one that owns it, if the two
// always agree on it, as the start and the end of a growing buffer do.
func (h *head) followLeader(i int) (follows, changed bool) {
	sl, p := h.shape.slots[i], h.pointers[i]
	agrees := func(xs, ys []target) bool {
		return slices.EqualFunc(xs, ys, func(x, y target) bool { return x.block == y.block && x.when.Equal(y.when) })
	}
	j := slices.IndexFunc(h.shape.slots[:i], func(other *slot) bool {
		q := h.pointers[slices.Index(h.shape.slots, other)]
		return other.owns && other.leader == nil && (sl.leader == nil || sl.leader == other) && agrees(p.next, q.next) && (p.entry == nil || agrees(p.entry, q.entry))
	})
	if j < 0 || sl.owns || sl.unknown != "" {
		if changed = sl.leader != nil; changed {
			sl.leader, sl.unknown = nil, "points into a block from an earlier iteration of a loop"
		}
		return false, changed
	}
	changed, sl.leader = sl.leader == nil, h.shape.slots[j]
	for _, t := range p.next {
		changed = sl.allow(t.offset) || changed
	}
	return true, changed
}

// slotOf returns the slot whose cell is just what e writes, or nil.
func (s *shape) slotOf(e *event) *slot {
	for _, sl := range s.slots {
		if c := sl.cell; c != nil && c.block == e.block && c.offset.Equal(e.from) && c.end().Equal(e.to) {
			return sl
		}
	}
	return nil
}

func (s *shape) addCell(e *event, a *analysis) bool {
	const mostSlots = 64
	if e.typ.Kind == ir.Float || a.space.StampOf(e.from) >= s.since || len(s.slots) >= mostSlots || s.slotOf(e) != nil {
		return false
	}
	c := a.cellAnywhere(e.block, e.from, e.typ)
	s.slots = append(s.slots, &slot{typ: e.typ, use: steering, cell: &c})
	return true
}

func (s *shape) addClobber(e *event, escapes int) bool {
	if e.escapes < 0 {
		escapes = -1
	}
	callback := e.callback && (s.clobber == nil || s.clobber.callback)
	if s.clobber != nil && (s.clobber.escapes < 0 || escapes >= 0 && e.escapes <= s.clobber.escapes && callback == s.clobber.callback) {
		return false
	}
	if (s.passes > 2 || s.coarse) && escapes >= 0 {
		escapes = 1 << 30 // each run of the body makes blocks of its own that escape
	}
	s.clobber = &event{kind: clobberEvent, cause: e.cause, escapes: escapes, callback: callback}
	return true
}

// addRegion makes one region hold the bytes that e can write. The regions of a block stay apart.
func (s *shape) addRegion(e *event) bool {
	added := region{block: e.block, span: e.span, varies: !e.from.IsConst() || !e.to.IsConst()}
	for {
		i := slices.IndexFunc(s.regions, func(r region) bool { return r.block == e.block && !r.span.Misses(added.span) })
		if i < 0 {
			s.regions = append(s.regions, added)
			return true
		}
		old := s.regions[i]
		if e.span.Within(old.span) && (old.varies || !added.varies) && added.span.Within(old.span) && !added.widened {
			return false
		}
		added = region{e.block, old.span.Hull(added.span), old.varies || added.varies, true}
		if old.widened && s.passes > 2 {
			added.span, added.varies = symbolic.Everything, true
		}
		s.regions = slices.Delete(s.regions, i, i+1)
	}
}

// allow makes a pointer slot able to have an offset, and reports whether it had to change.
func (sl *slot) allow(offset pb.Term) bool {
	if !sl.moves && offset.Equal(zero) {
		return false
	}
	grain := pb.GCD(sl.grain, symbolic.Factor(offset.Sub(pb.Const(sl.phase))))
	changed := !sl.moves || !grain.Equal(sl.grain)
	sl.moves, sl.grain = true, grain
	return changed
}

// strideOf guesses a number that divides every step of a pointer phi, or 0.
func strideOf(in *ir.Instr, seen map[*ir.Instr]bool) (stride pb.Int) {
	if seen[in] {
		return stride
	}
	switch seen[in] = true; in.Op {
	case ir.PtrAdd:
		if stride = pb.N(in.Int); in.Args[1].Op == ir.Const {
			stride = stride.Mul(pb.N(in.Args[1].Int))
		}
		return pb.GCD(stride, strideOf(in.Args[0], seen))
	case ir.Phi:
		for _, arg := range in.Args {
			stride = pb.GCD(stride, strideOf(arg, seen))
		}
	}
	return stride
}

// admit grows a pointer slot to allow its value at the end of an iteration.
// A block from inside the loop can belong to only one slot, since the blocks
// that stand for it at the head are taken to be distinct.
func (h *head) admit(i int, targets []target, owned *[]*block) (grew bool) {
	const mostGrowth = 3
	sl, since := h.shape.slots[i], h.shape.since
	giveUp := func(cause string) {
		if sl.unknown == "" {
			sl.unknown, grew = cause, true
		}
	}
	var mine []*block
	for _, t := range targets {
		grew = sl.allow(t.offset) || grew
		switch b := t.block; {
		case slices.Contains(sl.blocks, b):
		case b.kind == unknownBlock:
			giveUp(b.name)
		case b.stamp >= since && b.kind == heapBlock && !slices.Contains(*owned, b):
			mine = append(mine, b)
			grew, sl.owns = grew || !sl.owns, true
		case b.stamp >= since:
			giveUp("points into a block from an earlier iteration of a loop")
		case sl.growth >= mostGrowth || h.shape.coarse && b.kind == callersBlock && sl.cell == nil || slices.ContainsFunc(sl.blocks, b.descendsFrom):
			giveUp("moves from block to block in a loop, as through a linked structure")
		default:
			sl.blocks, grew = append(sl.blocks, b), true
		}
	}
	*owned = append(*owned, mine...)
	if grew {
		sl.growth++
	}
	return grew
}
