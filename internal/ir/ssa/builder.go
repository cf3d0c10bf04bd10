// Package ssa builds IR functions in the form that package ir promises.
//
// A front end emits code as it reads it, with every variable in a Local and
// any control flow. The [Builder] folds constants on the way, so it also serves
// to evaluate constant expressions. [Builder.Finish] then works in phases:
//
//  1. A Local that is only loaded and stored whole becomes a variable (promote.go).
//  2. Unreachable and empty blocks go (flow.go), and every loop gets a single
//     way in (reduce.go).
//  3. Variables become values and phis (rename.go).
//  4. Folding, and the removal of trivial phis and dead code, repeat until
//     nothing changes (simplify.go).
//  5. Blocks are ordered, and values leave their loops through phis (loops.go).
package ssa

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// Operations that exist only while a function is being built.
const (
	opGet   = ir.Unreachable + 1 + iota // the value of the variable numbered Int
	opSet                               // gives that variable the value a
	opAlias                             // has been replaced by a
	opGone                              // has been removed
)

// Bool is the type of a comparison.
var Bool = ir.Scalar{Kind: ir.Bool}

// A Builder makes one function.
type Builder struct {
	// Block is where instructions go. After a jump it is nil, and code that
	// follows goes into an unreachable block.
	Block *ir.Block

	entry     *ir.Block
	blocks    []*ir.Block // the reachable ones, set by prune
	variables []variable
	heads     map[*ir.Block]ir.Pos // where loops may start
}

// A Variable holds a scalar that is never in memory.
type Variable int

type variable struct {
	name   string
	scalar ir.Scalar
}

// NewBuilder returns a builder that stands in the entry block.
func NewBuilder() *Builder {
	entry := new(ir.Block)
	return &Builder{Block: entry, entry: entry, heads: map[*ir.Block]ir.Pos{}}
}

// NewHead returns a block for a label or the top of a loop at pos.
func (b *Builder) NewHead(pos ir.Pos) *ir.Block {
	block := new(ir.Block)
	b.heads[block] = pos
	return block
}

// Current returns the block that the next instruction goes into.
func (b *Builder) Current() *ir.Block {
	if b.Block == nil {
		b.Block = new(ir.Block)
	}
	return b.Block
}

// Emit adds v to the current block and returns it, or returns the simpler value
// that it equals.
func (b *Builder) Emit(v *ir.Instr) *ir.Instr {
	if simpler := fold(v); simpler != nil {
		return simpler
	}
	v.Block = b.Current()
	v.Block.Instrs = append(v.Block.Instrs, v)
	return v
}

// Op emits an instruction that needs only a type and operands.
func (b *Builder) Op(op ir.Op, t ir.Scalar, args ...*ir.Instr) *ir.Instr {
	return b.Emit(&ir.Instr{Op: op, Type: t, Args: args})
}

// Convert converts v to t.
func (b *Builder) Convert(v *ir.Instr, t ir.Scalar) *ir.Instr {
	if v.Type == t {
		return v
	}
	return b.Op(ir.Convert, t, v)
}

// Append puts v before the jump that ends block, and takes it out of the block
// that it was in, if any.
func Append(block *ir.Block, v *ir.Instr) {
	if v.Block != nil {
		v.Block.Instrs = slices.DeleteFunc(v.Block.Instrs, func(w *ir.Instr) bool { return w == v })
	}
	v.Block = block
	block.Instrs = slices.Insert(block.Instrs, len(block.Instrs)-1, v)
}

// NewVariable returns a variable that has no value yet.
func (b *Builder) NewVariable(name string, t ir.Scalar) Variable {
	b.variables = append(b.variables, variable{name, t})
	return Variable(len(b.variables) - 1)
}

// Get reads a variable.
func (b *Builder) Get(x Variable) *ir.Instr { return b.Emit(b.get(x)) }

// Set writes a variable.
func (b *Builder) Set(x Variable, v *ir.Instr) { b.Emit(set(x, v)) }

func (b *Builder) get(x Variable) *ir.Instr {
	return &ir.Instr{Op: opGet, Type: b.variables[x].scalar, Int: int64(x)}
}

func set(x Variable, v *ir.Instr) *ir.Instr {
	return &ir.Instr{Op: opSet, Int: int64(x), Args: []*ir.Instr{v}}
}

// Jump ends the current block with a jump.
func (b *Builder) Jump(to *ir.Block) { b.end(&ir.Instr{Op: ir.Jump}, to) }

// Enter falls through into block, and goes on there.
func (b *Builder) Enter(block *ir.Block) {
	if b.Block != nil {
		b.Jump(block)
	}
	b.Block = block
}

// Branch ends the current block with a choice.
func (b *Builder) Branch(condition *ir.Instr, site *ir.Site, yes, no *ir.Block) {
	switch {
	case condition.Op != ir.Const:
		b.end(&ir.Instr{Op: ir.Branch, Args: []*ir.Instr{condition}, Site: site}, yes, no)
	case condition.Int != 0:
		b.Jump(yes)
	default:
		b.Jump(no)
	}
}

// Return ends the current block with a return of nothing or of one value.
func (b *Builder) Return(result ...*ir.Instr) { b.end(&ir.Instr{Op: ir.Return, Args: result}) }

// Unreachable ends the current block, and the run.
func (b *Builder) Unreachable() { b.end(&ir.Instr{Op: ir.Unreachable}) }

func (b *Builder) end(last *ir.Instr, next ...*ir.Block) {
	b.Emit(last).Block.Succs = next
	b.Block = nil
}

// Finish gives f the body that was built. With inMemory, every Local stays one.
func (b *Builder) Finish(f *ir.Function, inMemory bool) {
	b.prune()
	if !inMemory {
		b.promote()
	}
	b.skipEmptyBlocks()
	b.makeReducible()
	b.rename()
	b.simplify()
	f.Loops = b.findLoops()
	b.closeLoops()
	b.placeConstants()
	f.Blocks = b.blocks
	number(f)
}

// number gives values and sites their indexes, in the order of the code.
func number(f *ir.Function) {
	for _, block := range f.Blocks {
		for _, v := range block.Instrs {
			v.ID = f.Values
			f.Values++
			if s := v.Site; s != nil && (s.Index >= len(f.Sites) || f.Sites[s.Index] != s) {
				s.Index = len(f.Sites)
				f.Sites = append(f.Sites, s)
			}
		}
	}
}

// instrs yields every instruction of the reachable blocks.
func (b *Builder) instrs(yield func(*ir.Instr) bool) {
	for _, block := range b.blocks {
		for _, v := range block.Instrs {
			if !yield(v) {
				return
			}
		}
	}
}
