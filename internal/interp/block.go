package interp

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
)

// A blockID is an index into run.blocks.
type blockID int32

const (
	nullBlock     blockID = iota
	absoluteBlock         // stands for addresses that were written as numbers
)

// A block is one object in memory.
type block struct {
	content
	size     int64
	sizeTag  tag
	unsized  bool // its size is not known, so no access leaves it
	dead     bool
	readOnly bool
	shared   bool // functions without a body can reach it

	storage     Storage // empty for a function or a list of arguments
	name        string
	decl        *ir.Type
	made, ended *ir.Pos

	input     *Extent    // if its content is an input
	arguments []argument // if it is a list of arguments, whose offsets are indices
}

// holds reports whether the byte at offset is alive and belongs to b alone.
func (b *block) holds(offset int64) bool {
	return !b.dead && (b.unsized && (offset == 0 || b.storage == Callers) || offset >= 0 && offset < b.size)
}

func (b *block) describe() *Block {
	d := &Block{Storage: b.storage, Name: b.name, Size: b.size}
	if b.unsized {
		d.Size = -1
	}
	if b.decl != nil && b.decl.Kind == ir.Array {
		d.ElementSize = max(0, b.decl.Elem.Size)
	}
	if b.made != nil {
		d.Made = *b.made
	}
	if b.ended != nil {
		d.Ended = *b.ended
	}
	return d
}

func (r *run) addBlock(b *block) blockID {
	const blockBytes, blockCost = 224, 16
	r.reserve(blockBytes)
	r.spend(blockCost)
	r.blocks = append(r.blocks, b)
	return blockID(len(r.blocks) - 1)
}

func (r *run) sizedBlock(b *block, size value) value {
	b.size, b.sizeTag, b.unsized = size.int(), size.tag, size.unknown()
	return value{block: r.addBlock(b)}
}

func (r *run) endBlock(id blockID) {
	b := r.blocks[id]
	b.dead = true
	r.forget(b)
}

// Sizes from which a real run may not get its memory.
const (
	hugeLocal      = 4 << 20
	hugeAllocation = 1 << 30
)

// tooLarge reports whether no block can have that size.
func (r *run) tooLarge(size value) bool {
	largest := value{bits: 1<<(r.target.PointerBits-1) - 1}
	return !size.unknown() && r.compare(ir.Le, sizeType, size, largest).bits == 0
}

func (r *run) startLocal(f *frame, instr *ir.Instr, size value) value {
	if r.tooLarge(size) {
		r.stop(Inconclusive)
	}
	r.outcome.Huge = r.outcome.Huge || size.bits > hugeLocal
	b := &block{storage: Stack, name: instr.Name, decl: instr.Decl}
	if instr.Site != nil {
		b.made = &instr.Site.Pos
	}
	p := r.sizedBlock(b, size)
	earlier := -1
	if instr.Int == 0 {
		earlier = slices.IndexFunc(f.locals, func(l local) bool { return l.instr == instr })
	}
	if earlier < 0 {
		f.locals = append(f.locals, local{instr, p.block})
	} else {
		r.endBlock(f.locals[earlier].block)
		f.locals[earlier].block = p.block
	}
	return p
}

// allocate carries out an ir.Alloc.
func (r *run) allocate(size value, flags int64) value {
	if flags&ir.AllocLibrary == 0 && (r.tooLarge(size) || !r.allocationSucceeds()) {
		return value{tag: failedAlloc}
	}
	return r.heapBlock(size, flags)
}

func (r *run) heapBlock(size value, flags int64) value {
	r.outcome.Huge = r.outcome.Huge || size.bits > hugeAllocation
	_, name := r.program()
	b := &block{storage: Heap, name: name, made: r.position()}
	if flags&ir.AllocLibrary != 0 {
		b.storage = Library
	}
	if flags&ir.AllocZeroed != 0 {
		b.background = zeros
	}
	return r.sizedBlock(b, size)
}

func (r *run) reallocate(p, size value) value {
	old := r.freeable(p)
	q := r.allocate(size, 0)
	if q.block == nullBlock || p.isNull() {
		return q
	}
	grown := r.blocks[q.block]
	if old == nil || old.unsized || grown.unsized {
		r.blurred = true
		r.obscure(grown)
	} else {
		r.copyBytes(grown, 0, old, 0, min(old.size, grown.size))
	}
	r.release(p)
	return q
}

// release carries out an ir.Free.
func (r *run) release(p value) {
	if b := r.freeable(p); b != nil {
		b.ended = r.position()
		r.endBlock(p.block)
	}
}

// freeable returns the block that freeing p ends, or nil if there is none or it is not known.
func (r *run) freeable(p value) *block {
	switch {
	case p.unknown() || p.isNull() || p.block == absoluteBlock || p.tag&failedAlloc != 0:
		return nil
	case p.block == nullBlock:
		r.fail(Failure{Kind: ir.InvalidFree, Offset: p.int(), Unassigned: p.tag&unwritten != 0})
	}
	b := r.blocks[p.block]
	atStart := b.storage == Callers || b.storage == Heap && r.compare(ir.Eq, offsetType, value{bits: p.bits, tag: p.tag}, value{}).bits == 1
	if b.dead || !atStart {
		r.relyOn(p)
		r.fail(Failure{Kind: ir.InvalidFree, Block: b.describe(), Offset: p.int()})
	}
	return b
}

// A staticKey names a global or a function.
type staticKey struct {
	key      string
	function bool
}

func (r *run) function(key string) blockID {
	id, ok := r.statics[staticKey{key, true}]
	if !ok {
		id = r.addBlock(&block{name: key, unsized: true, readOnly: true, content: content{background: obscured}})
		r.statics[staticKey{key, true}] = id
	}
	return id
}

// global returns the block of a global, which is made when it is first mentioned.
func (r *run) global(key string) blockID {
	if id, ok := r.statics[staticKey{key, false}]; ok {
		return id
	}
	g, ofLibrary := r.findGlobal(key)
	b := &block{
		storage: Static, name: g.Name, decl: g.Type, made: &g.Pos,
		size: g.Size, unsized: g.Size < 0 || isLinkers(g), readOnly: g.Const,
	}
	if g.Literal {
		b.storage = Literal
	}
	switch {
	case g.Fixed || g.Defined && !r.clobbered && (r.options.Entry || ofLibrary):
		b.background, b.initial = zeros, g
	case r.clobbered || r.options.Entry || g.Const:
		b.background = obscured
	default:
		b.background, b.input = asked, &Extent{Origin: r.Global(key)}
	}
	id := r.addBlock(b)
	r.statics[staticKey{key, false}] = id
	if !g.Fixed && !g.Const {
		r.share(id)
	}
	return id
}

// isLinkers reports whether g may be a symbol of the linker's, such as _end, which marks a place and has no size.
func isLinkers(g *ir.Global) bool {
	return !g.Defined && (strings.HasPrefix(g.Name, "_") || g.Name == "end" || g.Name == "etext" || g.Name == "edata")
}

func (m *Machine) findGlobal(key string) (g *ir.Global, ofLibrary bool) {
	if strings.HasPrefix(key, "__") {
		if g := libc.Global(m.target, key); g != nil {
			return g, true
		}
	}
	if g := m.scope.Global(key); g != nil {
		return g, false
	}
	return &ir.Global{Key: key, Name: key, Size: -1}, false
}

func (r *run) extents() []Extent {
	var extents []Extent
	for _, b := range r.blocks[absoluteBlock:] {
		if b.input != nil && b.input.From < b.input.To {
			extents = append(extents, *b.input)
		}
	}
	return extents
}
