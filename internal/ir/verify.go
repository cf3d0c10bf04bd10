package ir

import (
	"errors"
	"fmt"
	"slices"
)

// Verify checks what this package promises of a function: the shape of its
// blocks and loops, that definitions dominate their uses, and operand types.
func (f *Function) Verify() error {
	for i, b := range f.Blocks {
		if err := f.verifyBlock(i, b); err != nil {
			return fmt.Errorf("%s: b%d: %w", f.Key, i, err)
		}
	}
	tree := newDominatorTree(f.Blocks)
	seen := make([]bool, f.Values)
	for _, b := range f.Blocks {
		for _, v := range b.Instrs {
			if err := f.verifyInstr(v, b, tree, seen); err != nil {
				return fmt.Errorf("%s: b%d: %s: %w", f.Key, b.Index, v, err)
			}
			seen[v.ID] = true
		}
	}
	return nil
}

func (f *Function) owns(b *Block) bool {
	return b != nil && b.Index < len(f.Blocks) && f.Blocks[b.Index] == b
}

func (f *Function) verifyBlock(index int, b *Block) error {
	if b.Index != index || len(b.Instrs) == 0 {
		return errors.New("misnumbered or empty")
	}
	for i, v := range b.Instrs {
		if (v.Op >= Jump) != (i == len(b.Instrs)-1) || v.Op == Phi && i > 0 && b.Instrs[i-1].Op != Phi {
			return fmt.Errorf("%s is out of place", v)
		}
	}
	successors := 0
	if last := b.Instrs[len(b.Instrs)-1].Op; last == Jump || last == Branch {
		successors = int(last-Jump) + 1
	}
	if len(b.Succs) != successors || successors == 2 && b.Succs[0] == b.Succs[1] {
		return errors.New("wrong successors")
	}
	for _, next := range b.Succs {
		if !f.owns(next) || !slices.Contains(next.Preds, b) {
			return errors.New("a successor does not know it")
		}
	}
	return f.verifyPreds(b)
}

// verifyPreds checks that edges run forward, except those inside a loop to its
// header, and that a loop is entered by one edge.
func (f *Function) verifyPreds(b *Block) error {
	header := b.Loop != nil && b.Loop.Header == b
	forward := 0
	for i, from := range b.Preds {
		switch {
		case !f.owns(from) || !slices.Contains(from.Succs, b) || slices.Contains(b.Preds[:i], from):
			return errors.New("wrong predecessors")
		case from.Index >= b.Index && !(header && b.Loop.Contains(from)):
			return errors.New("a backward edge is not that of a loop")
		case b.Loop != nil && !header && !b.Loop.Contains(from):
			return errors.New("a loop is entered past its header")
		case from.Index < b.Index:
			forward++
		}
	}
	if (forward == 0) != (b.Index == 0) || header && (forward != 1 || len(b.Preds) == 1) {
		return errors.New("wrong number of ways in")
	}
	if b.Loop != nil && !b.Loop.Contains(b) {
		return errors.New("outside its own loop")
	}
	return nil
}

func (f *Function) verifyInstr(v *Instr, b *Block, tree dominatorTree, seen []bool) error {
	switch {
	case v.Block != b || v.ID >= f.Values || seen[v.ID]:
		return errors.New("wrong block or ID")
	case v.Site != nil && (v.Site.Index >= len(f.Sites) || f.Sites[v.Site.Index] != v.Site):
		return errors.New("unlisted site")
	case v.Op == Phi && len(v.Args) != len(b.Preds):
		return errors.New("not one operand for each predecessor")
	}
	for i, arg := range v.Args {
		at := b
		if v.Op == Phi {
			at = b.Preds[i]
		}
		switch {
		case !f.owns(arg.Block) || !tree.dominates(arg.Block, at) || v.Op != Phi && !seen[arg.ID]:
			return fmt.Errorf("operand %d does not dominate its use", i)
		case arg.Block.Loop != nil && !arg.Block.Loop.Contains(at):
			return fmt.Errorf("operand %d leaves its loop without a phi", i)
		case arg.Type.Kind == Void:
			return fmt.Errorf("operand %d has no value", i)
		}
	}
	if !v.wellTyped() {
		return errors.New("wrong types")
	}
	return nil
}

func (v *Instr) wellTyped() bool {
	takes := func(kinds ...Kind) bool {
		return slices.EqualFunc(v.Args, kinds, func(arg *Instr, k Kind) bool { return arg.Type.Kind == k })
	}
	all := func(t Scalar) bool {
		return !slices.ContainsFunc(v.Args, func(arg *Instr) bool { return arg.Type != t })
	}
	switch v.Op {
	case Phi:
		return all(v.Type)
	case Add, Sub, Mul, Div:
		return (takes(Int, Int) || takes(Float, Float)) && all(v.Type)
	case Rem, And, Or, Xor:
		return takes(Int, Int) && all(v.Type)
	case Shl, Shr:
		return takes(Int, Int) && v.Args[0].Type == v.Type
	case Eq, Ne, Lt, Le:
		return len(v.Args) == 2 && all(v.Args[0].Type) && v.Type.Kind == Bool
	case Not, Branch:
		return takes(Bool)
	case Convert:
		return len(v.Args) == 1 && v.Type.Kind > Bool
	case PtrAdd:
		return takes(Pointer, Int)
	case PtrDiff:
		return takes(Pointer, Pointer)
	case Local:
		return takes(Int)
	case Subscript:
		return takes(Int, Int)
	case Load, EndLocal, VaStart, VaArg:
		return takes(Pointer)
	case Store:
		return takes(Pointer, Int) || takes(Pointer, Pointer) || takes(Pointer, Float)
	case Copy:
		return takes(Pointer, Pointer, Int)
	case Fill:
		return takes(Pointer, Int, Int)
	}
	return v.Op <= Unreachable
}

// A dominatorTree holds, by block index, the run of preorder numbers that the
// blocks it dominates take.
type dominatorTree struct{ first, size []int }

// newDominatorTree needs one pass, because in reducible flow backward edges do
// not bear on dominance.
func newDominatorTree(blocks []*Block) dominatorTree {
	n := len(blocks)
	parent := make([]int, n)
	for i := 1; i < n; i++ {
		common := -1
		for _, from := range blocks[i].Preds {
			if at := from.Index; at < i && common < 0 {
				common = at
			} else if at < i {
				for at != common {
					at, common = min(at, common), parent[max(at, common)]
				}
			}
		}
		parent[i] = common
	}
	tree := dominatorTree{make([]int, n), make([]int, n)}
	for i := n - 1; i >= 0; i-- {
		if tree.size[i]++; i > 0 {
			tree.size[parent[i]] += tree.size[i]
		}
	}
	taken := make([]int, n)
	for i := 1; i < n; i++ {
		tree.first[i] = tree.first[parent[i]] + 1 + taken[parent[i]]
		taken[parent[i]] += tree.size[i]
	}
	return tree
}

func (t dominatorTree) dominates(a, b *Block) bool {
	return t.first[a.Index] <= t.first[b.Index] && t.first[b.Index] < t.first[a.Index]+t.size[a.Index]
}
