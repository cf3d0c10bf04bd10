package ssa

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// makeReducible gives every cycle a single edge in, from a block that only jumps.
//
// A cycle with several entries, such as Duff's device, has its first round
// copied: an analysis then sees an ordinary loop. Copying can take exponential
// space, so past a budget the whole cycle becomes one loop around a selector.
func (b *Builder) makeReducible() {
	budget := 200
	for range b.instrs {
		budget += 3
	}
	for {
		cycle, entries := tangle(b.blocks)
		if cycle == nil {
			break
		}
		if round := firstRound(cycle, entries); size(round) <= budget {
			budget -= size(round)
			b.peel(round, cycle, entries[1:])
		} else {
			b.dispatch(cycle, entries)
		}
		b.prune()
	}
	for _, block := range b.blocks {
		addPreheader(block)
	}
	b.prune()
}

// addPreheader gathers the forward edges into block, if it has backward ones too.
func addPreheader(block *ir.Block) {
	if !hasBackwardEdge(block) {
		return
	}
	var preheader *ir.Block
	for _, from := range block.Preds {
		if from.Index < block.Index && preheader == nil {
			preheader = interpose(from, block)
		} else if from.Index < block.Index {
			from.Succs[slices.Index(from.Succs, block)] = preheader
		}
	}
}

// tangle finds an outermost cycle among blocks that has more than one entry.
func tangle(blocks []*ir.Block) (cycle blockSet, entries []*ir.Block) {
	for _, component := range components(blocks) {
		if !isCycle(component) {
			continue
		}
		cycle, entries = setOf(component), nil
		for _, block := range component {
			if slices.ContainsFunc(block.Preds, func(from *ir.Block) bool { return !cycle[from] }) {
				entries = append(entries, block)
			}
		}
		if len(entries) > 1 {
			return cycle, entries
		}
		if cycle, entries = tangle(component[1:]); cycle != nil {
			return cycle, entries
		}
	}
	return nil, nil
}

type blockSet map[*ir.Block]bool

func setOf(blocks []*ir.Block) blockSet {
	set := make(blockSet, len(blocks))
	for _, block := range blocks {
		set[block] = true
	}
	return set
}

func size(blocks []*ir.Block) (instrs int) {
	for _, block := range blocks {
		instrs += len(block.Instrs)
	}
	return instrs
}

// firstRound returns the blocks of a cycle that run between coming in by a
// later entry and reaching the first.
func firstRound(cycle blockSet, entries []*ir.Block) []*ir.Block {
	seen := setOf(entries)
	round := slices.Clone(entries[1:])
	for i := 0; i < len(round); i++ {
		for _, next := range round[i].Succs {
			if cycle[next] && !seen[next] {
				seen[next] = true
				round = append(round, next)
			}
		}
	}
	return round
}

// peel copies round, and sends to the copy the edges into entries from outside the cycle.
func (b *Builder) peel(round []*ir.Block, cycle blockSet, entries []*ir.Block) {
	region := setOf(round)
	b.demote(func(defined, used *ir.Block) bool { return region[defined] && !region[used] })
	twins := map[*ir.Block]*ir.Block{}
	values := map[*ir.Instr]*ir.Instr{}
	for _, block := range round {
		twin := &ir.Block{StatementLine: block.StatementLine}
		for _, v := range block.Instrs {
			values[v] = new(*v)
			values[v].Block = twin
			twin.Instrs = append(twin.Instrs, values[v])
		}
		if twins[block] = twin; b.isHead(block) {
			b.heads[twin] = b.heads[block]
		}
	}
	for _, block := range round {
		twins[block].Succs = mapped(block.Succs, twins)
		for _, v := range twins[block].Instrs {
			v.Args = mapped(v.Args, values)
		}
	}
	for _, entry := range entries {
		for _, from := range entry.Preds {
			if !cycle[from] {
				from.Succs[slices.Index(from.Succs, entry)] = twins[entry]
			}
		}
	}
}

// mapped copies a list, with twins in place of the elements that have one.
func mapped[T comparable](list []T, twins map[T]T) []T {
	list = slices.Clone(list)
	for i, x := range list {
		if twin, ok := twins[x]; ok {
			list[i] = twin
		}
	}
	return list
}

// demote passes values through variables, between the blocks for which the
// definition is about to stop dominating the use.
func (b *Builder) demote(between func(defined, used *ir.Block) bool) {
	variables := map[*ir.Instr]Variable{}
	for _, block := range b.blocks {
		for _, v := range slices.Clone(block.Instrs) {
			for i, arg := range v.Args {
				if arg.Block == block || !between(arg.Block, block) {
					continue
				}
				if _, ok := variables[arg]; !ok {
					variables[arg] = b.NewVariable("", arg.Type)
					Append(arg.Block, set(variables[arg], arg))
				}
				v.Args[i] = b.get(variables[arg])
				v.Args[i].Block = block
				block.Instrs = slices.Insert(block.Instrs, slices.Index(block.Instrs, v), v.Args[i])
			}
		}
	}
}

// dispatch sends every edge into an entry of a cycle, or into a loop within it,
// to a single header, which chooses among them by a variable that the edge sets.
func (b *Builder) dispatch(cycle blockSet, entries []*ir.Block) {
	b.demote(func(defined, _ *ir.Block) bool { return cycle[defined] })
	for _, block := range b.blocks {
		if cycle[block] && hasBackwardEdge(block) && !slices.Contains(entries, block) {
			entries = append(entries, block)
		}
	}
	t := ir.Scalar{Kind: ir.Int, Bits: 32}
	selector := b.NewVariable("", t)
	header := b.NewHead(b.heads[entries[0]])
	b.Block = header
	for i, entry := range entries {
		choice := Int(t, int64(i))
		for _, from := range entry.Preds {
			edge := interpose(from, entry)
			edge.Succs[0] = header
			Append(edge, set(selector, choice))
		}
		if i == len(entries)-1 {
			b.Jump(entry)
			break
		}
		next := new(ir.Block)
		b.Branch(b.Op(ir.Eq, Bool, b.Get(selector), choice), nil, entry, next)
		b.Block = next
	}
}
