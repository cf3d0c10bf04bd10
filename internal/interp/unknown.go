package interp

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
)

// sharing is what code that cannot be seen may change.
type sharing struct {
	shared []blockID
	// blurred says that some pointer has lost its block, so that an unknown pointer may lead anywhere.
	blurred bool
	// clobbered says that globals which have not been mentioned yet may have changed.
	clobbered bool
}

func (r *run) share(id blockID) {
	if id > absoluteBlock && !r.blocks[id].shared {
		r.blocks[id].shared = true
		r.shared = append(r.shared, id)
	}
}

// obscure makes the content of a block unknown.
func (r *run) obscure(b *block) {
	if !b.readOnly && (b.initial == nil || !b.initial.Fixed) {
		r.forget(b)
	}
}

// clobber makes unknown all that a function without a body, or a write through an unknown pointer, may change.
func (r *run) clobber() {
	r.clobbered = true
	if r.blurred {
		r.spend(int64(len(r.blocks)))
		for _, b := range r.blocks[absoluteBlock:] {
			r.obscure(b)
		}
		return
	}
	for i := 0; i < len(r.shared); i++ {
		b := r.blocks[r.shared[i]]
		for _, p := range b.pages() {
			r.spend(int64(len(p.shadows)) / 8)
			for k, s := range p.shadows {
				if p.marks[k]&shadowed != 0 {
					r.share(s.block)
				}
			}
		}
		r.spend(1)
		r.obscure(b)
	}
}

// An effect is the most that some code may do. A later one includes those before it.
type effect uint8

const (
	computes effect = iota
	writes
	disrupts // it may end the run, or take an input and so shift all later ones
)

// A region is the code between a branch and the place where its sides meet again.
type region struct {
	blocks  []*ir.Block
	join    *ir.Block // nil if they meet only by returning
	effect  effect
	targets []*ir.Instr // the pointers, from before the region, into whose blocks it writes besides
}

// skip passes over both sides of the unknown branch that ends a block. It returns
// the block where they meet and the number of its phis, or nil if they return.
func (r *run) skip(f *frame, from *ir.Block) (*ir.Block, int) {
	g := r.regions[from]
	if g == nil {
		g = r.findRegion(from)
		r.regions[from] = g
	}
	if g.effect == disrupts {
		r.stop(Inconclusive)
	}
	r.blurred = true
	if g.effect == writes {
		r.clobber()
	}
	for _, target := range g.targets {
		if p := f.regs[target.ID]; p.block > absoluteBlock {
			r.obscure(r.blocks[p.block])
		} else {
			r.clobber()
		}
	}
	if g.join == nil {
		return nil, 0
	}
	for _, block := range g.blocks {
		r.spend(int64(len(block.Instrs)))
		for _, instr := range block.Instrs {
			f.regs[instr.ID] = unknownValue
		}
	}
	phis := slices.IndexFunc(g.join.Instrs, func(instr *ir.Instr) bool { return instr.Op != ir.Phi })
	values := make([]value, phis)
	for i, phi := range g.join.Instrs[:phis] {
		if values[i] = unknownValue; g.unchanged(from, phi) != nil {
			values[i] = f.regs[g.unchanged(from, phi).ID]
		}
	}
	for i, v := range values {
		f.regs[g.join.Instrs[i].ID] = v
	}
	return g.join, phis
}

func (g *region) holds(b *ir.Block) bool { return slices.Contains(g.blocks, b) }

// unchanged returns the one value from before the region that a phi of the join gets on all its edges, or nil.
func (g *region) unchanged(from *ir.Block, phi *ir.Instr) *ir.Instr {
	var only *ir.Instr
	for i, pred := range g.join.Preds {
		if pred != from && !g.holds(pred) {
			continue
		}
		if arg := phi.Args[i]; only != nil && only != arg || g.holds(arg.Block) {
			return nil
		}
		only = phi.Args[i]
	}
	return only
}

// largestRegion bounds the work on one branch.
const largestRegion = 200

// findRegion takes in the earliest block that control can reach until only one is left.
func (m *Machine) findRegion(from *ir.Block) *region {
	g := &region{}
	frontier, returns := slices.Clone(from.Succs), false
	for len(frontier) > 1 || returns && len(frontier) > 0 {
		slices.SortFunc(frontier, func(a, b *ir.Block) int { return a.Index - b.Index })
		block := frontier[0]
		frontier, g.blocks = frontier[1:], append(g.blocks, block)
		returns = returns || len(block.Succs) == 0
		for _, next := range concreteSuccs(block) {
			if !g.holds(next) && !slices.Contains(frontier, next) {
				frontier = append(frontier, next)
			}
		}
		if len(g.blocks) > largestRegion {
			return &region{effect: disrupts}
		}
	}
	if len(frontier) == 1 {
		g.join = frontier[0]
	}
	for _, block := range g.blocks {
		g.effect = max(g.effect, m.blockEffect(block, func(pointer *ir.Instr) bool {
			if !g.holds(pointer.Block) {
				g.targets = append(g.targets, pointer)
				return true
			}
			return false
		}))
	}
	return g
}

// concreteSuccs returns the successors of a block, without the side of a model that only proofs take.
func concreteSuccs(b *ir.Block) []*ir.Block {
	if exit := b.Instrs[len(b.Instrs)-1]; exit.Op == ir.Branch && exit.Args[0].Op == ir.Concrete {
		return b.Succs[:1]
	}
	return b.Succs
}

// blockEffect returns the effect of a block, leaving out the writes through pointers that excused accepts.
func (m *Machine) blockEffect(b *ir.Block, excused func(pointer *ir.Instr) bool) effect {
	if b.Loop != nil && b.Loop.Header == b && !hasExit(b.Loop) || m.endsInUnknown(b) && m.isHandler(b) {
		return disrupts
	}
	worst := computes
	for _, instr := range b.Instrs {
		switch instr.Op {
		case ir.Store, ir.Copy, ir.Fill, ir.Produce, ir.VaStart, ir.VaArg:
			pointer := instr.Args[0]
			for pointer.Op == ir.PtrAdd {
				pointer = pointer.Args[0]
			}
			if !excused(pointer) {
				worst = max(worst, writes)
			}
		case ir.Native:
			worst = max(worst, nativeEffect(instr.Name))
		case ir.Call:
			worst = max(worst, m.calleeEffect(m.callee(instr, instr.Name)))
		case ir.Input:
			if libc.Channel(instr.Int) != libc.Choice {
				return disrupts
			}
		case ir.CallPointer, ir.Unmodelled, ir.Assume, ir.Unreachable:
			return disrupts
		}
	}
	return worst
}

func hasExit(l *ir.Loop) bool {
	return slices.ContainsFunc(l.Blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Succs, func(next *ir.Block) bool { return !l.Contains(next) })
	})
}

func (m *Machine) calleeEffect(c *callee) effect {
	switch attrs := c.signature.Attrs; {
	case attrs.NoReturn || attrs.ReturnsTwice || c.contract != nil:
		return disrupts
	case c.body == nil:
		return writes
	}
	if known, ok := m.effects[c.body]; ok {
		return known
	}
	m.effects[c.body] = disrupts // a recursion may not end
	worst, reached := computes, map[*ir.Block]bool{c.body.Blocks[0]: true}
	for _, block := range c.body.Blocks {
		if reached[block] && worst < disrupts {
			worst = max(worst, m.blockEffect(block, func(pointer *ir.Instr) bool { return pointer.Op == ir.Local }))
			for _, next := range concreteSuccs(block) {
				reached[next] = true
			}
		}
	}
	m.effects[c.body] = worst
	return worst
}
