package ssa

import "github.com/antiframe/antiframe/internal/ir"

// findLoops orders the blocks so that those of each loop stand together, and
// returns the loops. A loop is a cycle, and the cycles that remain in it without
// its header are its inner loops.
func (b *Builder) findLoops() (loops []*ir.Loop) {
	order := make([]*ir.Block, 0, len(b.blocks))
	var place func([]*ir.Block, *ir.Loop)
	place = func(blocks []*ir.Block, parent *ir.Loop) {
		for _, component := range components(blocks) {
			first, start := component[0], len(order)
			order = append(order, first)
			if first.Loop = parent; isCycle(component) {
				first.Loop = &ir.Loop{Header: first, Parent: parent, Pos: b.heads[first]}
				loops = append(loops, first.Loop)
				place(component[1:], first.Loop)
				first.Loop.Blocks = order[start:len(order):len(order)]
			}
		}
	}
	place(b.blocks, nil)
	for i, block := range order {
		block.Index = i
	}
	b.blocks = order
	return loops
}

// leaves reports whether v is defined in a loop that block is not in.
func leaves(v *ir.Instr, block *ir.Block) bool {
	return v.Block != nil && v.Block.Loop != nil && !v.Block.Loop.Contains(block)
}

// A use is an operand, and the block at which it is needed.
type use struct {
	operand **ir.Instr
	at      *ir.Block
}

// closeLoops makes each value leave its loop through phis in the exit blocks.
// Such a phi may lie in another loop in turn, hence the rounds.
func (b *Builder) closeLoops() {
	s := newSearch(len(b.blocks))
	for {
		values, uses := b.usesOutsideLoops()
		if len(values) == 0 {
			return
		}
		for _, v := range values {
			s.reset(v, v.Block.Loop)
			for _, u := range uses[v] {
				*u.operand = s.valueAtStart(u.at)
			}
			s.completeHeaders()
		}
		b.removeTrivialPhis()
	}
}

func (b *Builder) usesOutsideLoops() (values []*ir.Instr, uses map[*ir.Instr][]use) {
	uses = map[*ir.Instr][]use{}
	for v := range b.instrs {
		for i, arg := range v.Args {
			at := v.Block
			if v.Op == ir.Phi {
				at = at.Preds[i]
			}
			if !leaves(arg, at) {
				continue
			}
			if uses[arg] == nil {
				values = append(values, arg)
			}
			uses[arg] = append(uses[arg], use{&v.Args[i], at})
		}
	}
	return values, uses
}
