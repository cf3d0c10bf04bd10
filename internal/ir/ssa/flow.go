package ssa

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/scc"
)

// prune lists the reachable blocks in reverse postorder, numbers them, and
// brings their predecessors and phis up to date with the successors.
func (b *Builder) prune() {
	reached := make(map[*ir.Block]bool, len(b.blocks))
	b.blocks = nil
	var visit func(*ir.Block)
	visit = func(block *ir.Block) {
		reached[block] = true
		for _, next := range slices.Backward(block.Succs) {
			if !reached[next] {
				visit(next)
			}
		}
		b.blocks = append(b.blocks, block)
	}
	visit(b.entry)
	slices.Reverse(b.blocks)
	for i, block := range b.blocks {
		block.Index = i
		keepPreds(block, func(from *ir.Block) bool { return reached[from] && slices.Contains(from.Succs, block) })
	}
	for _, block := range b.blocks {
		for _, next := range block.Succs {
			if !slices.Contains(next.Preds, block) {
				next.Preds = append(next.Preds, block)
			}
		}
	}
}

func keepPreds(block *ir.Block, keep func(*ir.Block) bool) {
	for i, from := range slices.Backward(block.Preds) {
		if keep(from) {
			continue
		}
		block.Preds = slices.Delete(block.Preds, i, i+1)
		for _, phi := range phis(block) {
			phi.Args = slices.Delete(phi.Args, i, i+1)
		}
	}
}

func phis(block *ir.Block) []*ir.Instr {
	return block.Instrs[:slices.IndexFunc(block.Instrs, func(v *ir.Instr) bool { return v.Op != ir.Phi })]
}

func hasBackwardEdge(into *ir.Block) bool {
	return slices.ContainsFunc(into.Preds, func(from *ir.Block) bool { return from.Index >= into.Index })
}

func last(block *ir.Block) *ir.Instr { return block.Instrs[len(block.Instrs)-1] }

// jumpTo makes a jump of the branch that ends block.
func jumpTo(block, next *ir.Block) {
	replace(last(block), &ir.Instr{Op: ir.Jump})
	block.Succs = []*ir.Block{next}
}

// interpose puts a block of its own on an edge, before there are phis.
func interpose(from, to *ir.Block) *ir.Block {
	between := &ir.Block{Succs: []*ir.Block{to}}
	between.Instrs = []*ir.Instr{{Op: ir.Jump, Block: between}}
	from.Succs[slices.Index(from.Succs, to)] = between
	return between
}

// skipEmptyBlocks routes edges past blocks that only jump, before there are
// phis. A head stays, so that nested loops keep headers of their own.
func (b *Builder) skipEmptyBlocks() {
	for _, block := range slices.Backward(b.blocks) {
		for i, next := range block.Succs {
			for len(next.Instrs) == 1 && len(next.Succs) == 1 && next.StatementLine == 0 && !b.isHead(next) {
				next = next.Succs[0]
			}
			block.Succs[i] = next
		}
		if len(block.Succs) == 2 && block.Succs[0] == block.Succs[1] {
			jumpTo(block, block.Succs[0])
		}
	}
	b.prune()
}

func (b *Builder) isHead(block *ir.Block) bool {
	_, ok := b.heads[block]
	return ok
}

// joinChains appends to each block the one that only it jumps to. There must
// be no trivial phis.
func (b *Builder) joinChains() {
	for _, block := range b.blocks {
		for len(block.Succs) == 1 && len(block.Succs[0].Preds) == 1 {
			next := block.Succs[0]
			for _, v := range next.Instrs {
				v.Block = block
			}
			block.Instrs = append(block.Instrs[:len(block.Instrs)-1], next.Instrs...)
			if block.StatementLine == 0 {
				block.StatementLine = next.StatementLine
			}
			for _, after := range next.Succs {
				after.Preds[slices.Index(after.Preds, next)] = block
			}
			block.Succs, next.Succs = next.Succs, nil
		}
	}
	b.prune()
}

// components returns the strongly connected components of the flow among some
// blocks, in topological order, each with its blocks by ascending index.
func components(blocks []*ir.Block) [][]*ir.Block {
	inside := setOf(blocks)
	found := scc.Find(blocks, func(block *ir.Block) (next []*ir.Block) {
		for _, succ := range slices.Backward(block.Succs) {
			if inside[succ] {
				next = append(next, succ)
			}
		}
		return next
	})
	for _, component := range found {
		slices.SortFunc(component, func(a, b *ir.Block) int { return a.Index - b.Index })
	}
	slices.Reverse(found)
	return found
}

func isCycle(component []*ir.Block) bool {
	return len(component) > 1 || slices.Contains(component[0].Succs, component[0])
}
