package ssa

import (
	"cmp"
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// alias makes every use of v a use of with, at the next sweep.
func alias(v, with *ir.Instr) { v.Op, v.Args = opAlias, []*ir.Instr{with} }

func resolve(v *ir.Instr) *ir.Instr {
	end := v
	for end.Op == opAlias {
		end = end.Args[0]
	}
	for v != end {
		v, v.Args[0] = v.Args[0], end
	}
	return end
}

func resolveArgs(v *ir.Instr) {
	for i, arg := range v.Args {
		v.Args[i] = resolve(arg)
	}
}

// sweep takes out what was replaced or removed.
func (b *Builder) sweep() {
	for _, block := range b.blocks {
		block.Instrs = slices.DeleteFunc(block.Instrs, func(v *ir.Instr) bool { return v.Op >= opAlias })
		for _, v := range block.Instrs {
			resolveArgs(v)
		}
	}
}

func (b *Builder) simplify() {
	for b.removeTrivialPhis(); b.foldAll(); b.removeTrivialPhis() {
		b.prune()
	}
	b.removeDeadCode()
	b.joinChains()
}

// foldAll folds values and branches, and reports whether it changed any.
func (b *Builder) foldAll() (changed bool) {
	for v := range b.instrs {
		resolveArgs(v)
		if simpler := cmp.Or(fold(v), annihilate(v)); simpler != nil {
			alias(v, simpler)
			changed = true
		} else if v.Op == ir.Branch && v.Args[0].Op == ir.Const {
			jumpTo(v.Block, v.Block.Succs[1-v.Args[0].Int])
			changed = true
		}
	}
	b.sweep()
	return changed
}

// removeTrivialPhis removes the phis that have one value, except those by which
// it leaves a loop, once loops are known.
func (b *Builder) removeTrivialPhis() {
	for changed := true; changed; {
		changed = false
		for _, block := range b.blocks {
			for _, phi := range phis(block) {
				v := onlyValue(phi)
				if v != nil && !(leaves(v, block) && slices.ContainsFunc(block.Preds, v.Block.Loop.Contains)) {
					alias(phi, v)
					changed = true
				}
			}
		}
		b.sweep()
	}
}

// onlyValue returns the one operand of phi besides itself, or nil.
func onlyValue(phi *ir.Instr) (only *ir.Instr) {
	resolveArgs(phi)
	for _, v := range phi.Args {
		if v != phi && only != nil && !same(v, only) {
			return nil
		} else if v != phi {
			only = v
		}
	}
	return only
}

// removeDeadCode removes the instructions that have no effect, and whose value
// nothing with an effect depends on. It marks the others by their ID.
func (b *Builder) removeDeadCode() {
	const live = 1
	var work []*ir.Instr
	for v := range b.instrs {
		if v.ID = 0; hasEffect(v) {
			work = append(work, v)
		}
	}
	for len(work) > 0 {
		v := work[len(work)-1]
		if work = work[:len(work)-1]; v.ID != live && !isConstant(v) {
			v.ID = live
			work = append(work, v.Args...)
		}
	}
	for _, block := range b.blocks {
		block.Instrs = slices.DeleteFunc(block.Instrs, func(v *ir.Instr) bool { return v.ID != live })
	}
}

func hasEffect(v *ir.Instr) bool {
	if v.Op == ir.Div || v.Op == ir.Rem {
		return v.Type.Kind == ir.Int && (v.Args[1].Op != ir.Const || v.Args[1].Int == 0)
	}
	return v.Op == ir.Param || v.Op >= ir.Local
}
