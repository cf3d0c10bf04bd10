package infer

// Pointers that a loop carries: which blocks they can point into, and the variables that stand for them.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// pointerVars are the variables of a pointer slot. Any may be nil.
type pointerVars struct {
	entry, next []target
	blocks      []*block
	which       *carried // indexes blocks
	offset      *carried
	size, ended *carried // of the block that the slot owns
	owned       *block
}

func (h *head) generalPointer(i int, entry []target) value {
	sl, p := h.shape.slots[i], &h.pointers[i]
	p.entry = entry
	for _, t := range entry {
		if !slices.Contains(sl.blocks, t.block) && (t.block.kind != unknownBlock || sl.unknown == "") {
			if t.block.stamp >= h.since { // read from memory only just now
				sl.unknown = t.block.name
				continue
			}
			sl.blocks = append(sl.blocks, t.block)
		}
	}
	if h.shape.passes == 0 && sl.moves {
		sl.phase = entry[0].offset.Constant()
	}
	for _, t := range entry {
		sl.allow(t.offset)
	}
	if sl.moves {
		sl.phase = sl.phase.Mod(sl.grain)
	}
	p.blocks = slices.Clone(sl.blocks)
	if sl.owns {
		p.size, p.ended = h.carry(h.sizes(), zero, unused), h.carry(zeroOrOne, zero, unused)
		p.owned = h.newBlock(heapBlock, "a block that the loop allocates", p.size.term(), false)
		h.memory.cause = "was stored in an earlier iteration of a loop"
		h.escape(pointerTo(p.owned, zero))
		h.end(p.owned, pb.Ge(p.ended.term(), pb.Num(1)))
		p.blocks = append(p.blocks, p.owned)
	}
	var leader *pointerVars
	if sl.leader != nil {
		leader = &h.pointers[slices.Index(h.shape.slots, sl.leader)]
		p.blocks = leader.blocks
	} else if sl.unknown != "" {
		p.blocks = append(p.blocks, h.unknownPointer(sl.unknown).targets[0].block)
	}
	offset := zero
	if sl.moves {
		p.offset = h.carry(symbolic.Everything, h.stepsOf(sl, entry), sl.use)
		offset = p.offset.term().Scale(sl.grain).Add(pb.Const(sl.phase))
		p.offset.blocks, p.offset.bytes = p.blocks, offset
	}
	if len(p.blocks) == 1 {
		return pointerTo(p.blocks[0], offset)
	}
	if leader == nil {
		p.which, leader = h.carry(symbolic.Between(pb.N(0), pb.N(int64(len(p.blocks)-1))), h.indexOf(p, entry), unused), p
	}
	var v value
	for j, b := range p.blocks {
		v.targets = append(v.targets, target{pb.Eq(leader.which.term(), pb.Num(int64(j))), b, offset})
		if p.offset != nil && b.sized {
			h.wanted = append(h.wanted, pb.Implies(v.targets[j].when, pb.Le(offset, b.size)))
		}
	}
	return v
}

// stepsOf returns the offset of a pointer, counted in the grain of its slot.
func (h *head) stepsOf(sl *slot, targets []target) pb.Term {
	return h.overCases(ir.Int, targets, func(t target) value { return integer(t.offset.Sub(pb.Const(sl.phase)).Divide(sl.grain)) }).num
}

// position returns which of a slot's blocks stands for b in the next iteration.
func (h *head) position(p *pointerVars, b *block, others []*block) int {
	if j := slices.Index(p.blocks, b); j >= 0 && !slices.Contains(others, b) {
		return j
	}
	if b.kind == heapBlock && b.stamp >= h.since && p.owned != nil && !slices.Contains(others, b) {
		return slices.Index(p.blocks, p.owned)
	}
	return len(p.blocks) - 1
}

func (h *head) indexOf(p *pointerVars, targets []target, others ...*block) pb.Term {
	return h.overCases(ir.Int, targets, func(t target) value { return integer(pb.Num(int64(h.position(p, t.block, others)))) }).num
}

// closePointer returns the blocks that slots own, with those of this slot added.
func (h *head) closePointer(sl *slot, p *pointerVars, targets []target, back edge, others []*block) []*block {
	if p.offset != nil {
		p.offset.next = h.stepsOf(sl, targets)
	}
	if p.which == nil {
		return others
	}
	p.which.next = h.indexOf(p, targets, others...)
	h.wishForPointer(p)
	if p.owned == nil {
		return others
	}
	mine := func(t target) bool { return p.blocks[h.position(p, t.block, others)] == p.owned }
	ofOwned := func(of func(*block) pb.Term) pb.Term {
		return h.overCases(ir.Int, targets, func(t target) value {
			if mine(t) {
				return integer(of(t.block))
			}
			return integer(zero)
		}).num
	}
	p.size.next = ofOwned(func(b *block) pb.Term { return b.size })
	p.ended.next = ofOwned(func(b *block) pb.Term { return h.flag(h.hasEnded(back.endings, b)) })
	h.wishForOwned(p, targets)
	all := slices.Clone(others)
	for _, t := range targets {
		if mine(t) {
			all = append(all, t.block)
		}
	}
	return all
}

// wishForPointer proposes what may hold while a slot points into each of its blocks.
func (h *head) wishForPointer(p *pointerVars) {
	for j, b := range p.blocks {
		there := pb.Eq(p.which.term(), pb.Num(int64(j)))
		h.wanted = append(h.wanted, pb.Not(there))
		if i := slices.Index(h.shape.ended, b); i >= 0 {
			h.wanted = append(h.wanted, pb.Implies(there, pb.Eq(h.ended[i].term(), zero)))
		}
		if p.offset != nil && b.isNull == pb.True {
			h.wanted = append(h.wanted, pb.Implies(there, pb.Eq(p.offset.bytes, zero)))
		}
		if p.offset != nil && b.holdsMemory() {
			h.wanted = append(h.wanted, pb.Implies(there, pb.Ge(p.offset.bytes, zero)))
		}
		for _, c := range h.numbers {
			if c != nil && c.use == steering && b.stamp < h.since {
				h.wanted = append(h.wanted, pb.Implies(there, pb.Eq(c.term(), c.entry)))
			}
		}
	}
}

// wishForOwned proposes that the block is alive, and has room for as many elements as some number says.
func (h *head) wishForOwned(p *pointerVars, targets []target) {
	h.wanted = append(h.wanted, pb.Eq(p.ended.term(), zero))
	unwrap := h.space.Rewriter(h.since)
	unwrap.Unwrap = true
	scales := []pb.Int{pb.N(1)}
	for _, t := range targets {
		if b := t.block; b.sized && b != p.owned && b.stamp >= h.since {
			size := unwrap.Term(b.size)
			for _, k := range []int64{2, 4, 8, 16} {
				if multipleOf(size, pb.N(k)) {
					scales = append(scales, pb.N(k))
				}
			}
			scales = append(scales, symbolic.Factor(size))
			if h.space.StampOf(size) < h.since {
				h.wanted = append(h.wanted, pb.Implies(pb.Eq(p.which.term(), pb.Num(int64(slices.Index(p.blocks, p.owned)))), pb.Ge(p.size.term(), size)))
			}
		}
	}
	for j, b := range p.blocks {
		there := pb.Eq(p.which.term(), pb.Num(int64(j)))
		for _, c := range h.numbers {
			for _, k := range scales {
				if c != nil && c.use == steering && b.sized {
					h.wanted = append(h.wanted, pb.Implies(there, pb.Ge(b.size, c.term().Scale(k))), pb.Implies(there, pb.Gt(b.size, c.term().Scale(k))))
				}
			}
		}
	}
}
