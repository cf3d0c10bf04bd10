package interp

import (
	"math"

	"github.com/antiframe/antiframe/internal/ir"
)

// access checks n bytes at p. It returns their block, or nil if there are none
// or it is not known which they are; in that case a write has been accounted for.
func (r *run) access(p, n value, write bool) *block {
	tags := p.tag | n.tag
	if n.bits == 0 && !n.unknown() {
		r.traceAccess(p, n)
		return nil
	}
	if p.block <= absoluteBlock || tags&unknown != 0 {
		r.vagueAccess(p, n, write)
		return nil
	}
	b := r.blocks[p.block]
	if b.dead {
		r.failAt(ir.UseAfterFree, p, n, write)
	}
	if (tags|b.sizeTag)&nodeMask != 0 {
		r.traceAccess(p, n)
	}
	switch {
	case b.unsized && (n.bits > math.MaxInt32 || p.int() != int64(int32(p.bits))):
		r.stop(Inconclusive)
	case !b.unsized && (p.bits > uint64(b.size) || n.bits > uint64(b.size)-p.bits):
		r.failAt(outOfBounds(write), p, n, write)
	case write && b.readOnly:
		r.stop(Exited) // it crashes, though not in a way that is checked
	}
	r.relyOn(value{tag: tags})
	if e := b.input; e != nil {
		e.From, e.To = min(e.From, p.int()), max(e.To, p.int()+n.int())
	}
	return b
}

func outOfBounds(write bool) ir.Fault {
	if write {
		return ir.OutOfBoundsWrite
	}
	return ir.OutOfBoundsRead
}

func (r *run) traceAccess(p, n value) {
	if p.block <= absoluteBlock || p.unknown() || r.blocks[p.block].unsized || r.blocks[p.block].dead {
		r.compare(ir.Eq, sizeType, n, value{}) // any access at all may be worth a try
		return
	}
	b := r.blocks[p.block]
	if size := (value{bits: uint64(b.size), tag: b.sizeTag}); (p.tag|n.tag|size.tag)&nodeMask != 0 {
		r.fuel -= traceCost
		r.tracer.Access(r.point(), operand(p, offsetType), operand(n, sizeType), operand(size, sizeType))
	}
}

// vagueAccess is an access through null, or at a place or of a length that is not known.
func (r *run) vagueAccess(p, n value, write bool) {
	switch {
	case p.block > absoluteBlock:
		b := r.blocks[p.block]
		if b.dead && !n.unknown() {
			r.failAt(ir.UseAfterFree, p, n, write)
		}
		r.blurred = true // the block may hold pointers
		if write {
			r.obscure(b)
		}
	case p.block == absoluteBlock || p.unknown():
		if write {
			r.clobber()
		}
	case n.unknown():
		r.stop(Inconclusive)
	case p.tag&failedAlloc != 0 && !r.options.AllocMayFail:
		r.stop(Exited)
	default:
		r.fail(Failure{Kind: ir.NullDereference, Length: n.int(), Write: write, Unassigned: p.tag&unwritten != 0})
	}
}

func (r *run) failAt(kind ir.Fault, p, n value, write bool) {
	b := r.blocks[p.block]
	r.relyOn(value{tag: p.tag | n.tag | b.sizeTag})
	r.fail(Failure{Kind: kind, Block: b.describe(), Offset: p.int(), Length: n.int(), Write: write})
}

func (r *run) subscript(instr *ir.Instr, index, count value) {
	tags := index.tag | count.tag
	if tags&unknown != 0 {
		return
	}
	// An index is as wide as a pointer at most, so a huge one is a small negative one.
	index, count = r.convert(index, instr.Args[0].Type, r.ptrdiff()), r.convert(count, instr.Args[1].Type, offsetType)
	if tags&nodeMask != 0 {
		r.fuel -= traceCost
		r.tracer.Access(r.point(), operand(index, offsetType), operand(number(1), sizeType), operand(count, offsetType))
	}
	if index.int() < 0 || index.int() >= count.int() {
		r.relyOn(value{tag: tags})
		write := instr.Int == 1
		f := Failure{Kind: outOfBounds(write), Write: write, Subscript: &Subscript{instr.Name, index.int(), count.int()}}
		if instr.Decl != nil {
			f.Length = max(0, instr.Decl.Size)
		}
		r.fail(f)
	}
}

func (r *run) load(p value, t ir.Scalar) value {
	b := r.access(p, number(t.Size()), false)
	if b == nil || t.Bits > 64 {
		return unknownValue
	}
	return r.read(b, p.int(), t)
}

// read returns the value of type t that lies in bounds at offset.
func (r *run) read(b *block, offset int64, t ir.Scalar) value {
	page, i := r.page(b, offset)
	bits, plain := page.getPlain(i, int(t.Size()))
	v := value{bits: bits}
	if !plain || r.target.BigEndian {
		v = r.gather(b, offset, t)
	}
	switch {
	case t.Kind == ir.Int && v.block == nullBlock:
		v.bits = wrap(v.bits, t)
	case t.Kind == ir.Float && t.Bits == 32:
		v.bits = math.Float64bits(float64(math.Float32frombits(uint32(v.bits))))
	case t.Kind == ir.Pointer:
		if v.bits = r.offsetBits(v.bits); v.block == nullBlock && v.bits != 0 && v.tag&^nodeMask == 0 {
			v.block = absoluteBlock
		}
	}
	return v
}

// gather puts a value together from bytes that are not all plain data.
func (r *run) gather(b *block, offset int64, t ir.Scalar) value {
	var buffer [8]cell
	cells := buffer[:t.Size()] // from the least significant
	if b.background == asked {
		r.askFor(b, offset, t)
	}
	var v value
	whole, written := true, false
	for k := range cells {
		page, i := r.page(b, offset+int64(r.significance(k, len(cells))))
		c := page.get(i)
		if c.mark == 0 {
			c = cell{data: r.fillerByte(), mark: markUnwritten}
		}
		cells[k] = c
		v.bits |= uint64(c.data) << (8 * k)
		if c.mark&markUnknown != 0 {
			v.tag |= unknown
		}
		if c.mark&markUnwritten != 0 {
			v.tag |= unwritten
		} else {
			written = true
		}
		whole = whole && c.shadow == cells[0].shadow && (c.mark&shadowed == 0 || int(c.mark>>partShift) == k)
	}
	r.fuel -= int64(len(cells))
	if first := cells[0].shadow; whole && (first.block == nullBlock || int(t.Bits) == r.target.PointerBits) {
		if t.Kind == ir.Pointer && first.block == nullBlock && v.tag == unwritten && written {
			return unknownValue // part of it was assigned
		}
		return r.retype(value{v.bits, first.block, v.tag | first.tag}, t)
	}
	return r.splice(v, cells, t)
}

// retype reads, as type t, all or the low part of a value that was stored in one piece.
func (r *run) retype(v value, t ir.Scalar) value {
	switch {
	case t.Kind == ir.Pointer:
		return v
	case v.block != nullBlock && t.Kind == ir.Int:
		v.bits = r.offsetBits(v.bits)
		return r.addressOf(v, t)
	case v.block != nullBlock || v.unknown():
		r.blurred = r.blurred || v.block != nullBlock
		return unknownValue
	}
	result := value{bits: v.bits, tag: v.tag & unwritten}
	if v.node() != 0 && t.Kind == ir.Int {
		result.bits = wrap(result.bits, t)
		return r.traced(ir.Convert, t, operand(value{result.bits, nullBlock, v.tag}, t), Operand{}, result)
	}
	return result
}

// splice finishes a value whose bytes come from several.
func (r *run) splice(v value, cells []cell, t ir.Scalar) value {
	for _, c := range cells {
		if c.block != nullBlock {
			r.blurred = true
			return unknownValue
		}
	}
	if v.unknown() || t.Kind == ir.Pointer {
		return unknownValue
	}
	if r.tracer == nil || t.Kind != ir.Int {
		return v
	}
	sum := value{tag: v.tag}
	for k, c := range cells {
		piece := value{bits: uint64(c.data)}
		if node := Node(c.tag & nodeMask); node != 0 {
			piece.tag = tag(r.tracer.Byte(node, int(c.mark>>partShift)))
		}
		piece = r.arithmetic(ir.Shl, sizeType, sizeType, piece, number(8*int64(k)))
		sum = r.arithmetic(ir.Add, sizeType, sizeType, sum, piece)
	}
	return r.convert(sum, sizeType, t)
}

func (r *run) store(p, v value, t ir.Scalar) {
	if b := r.access(p, number(t.Size()), true); b != nil {
		r.write(b, p.int(), v, t)
	} else if v.block != nullBlock {
		r.share(v.block)
	}
}

// write stores a value of type t in bounds at offset.
func (r *run) write(b *block, offset int64, v value, t ir.Scalar) {
	switch {
	case t.Bits > 64:
		v = unknownValue
	case t.Kind == ir.Float && t.Bits == 32:
		v.bits = uint64(math.Float32bits(float32(v.float())))
	case t.Kind == ir.Int && v.block != nullBlock:
		v.tag = 0 // an address lies in memory as the pointer does
	case t.Kind == ir.Pointer && v.block == nullBlock && v.bits != 0 && v.tag&^nodeMask == 0:
		v.tag |= failedAlloc // so that null plus an offset is not read back as an absolute address
	}
	width := int(t.Size())
	page, i := r.page(b, offset)
	if v.tag == 0 && v.block == nullBlock && i+width <= len(page.data) && !r.target.BigEndian {
		for k := range width {
			page.data[i+k], page.marks[i+k] = byte(v.bits>>(8*k)), present
		}
		return
	}
	r.fuel -= int64(width)
	for k := range width {
		page, i = r.page(b, offset+int64(k))
		r.put(page, i, part(v, r.significance(k, width)))
	}
}

// unwrittenValue returns the value of a variable that was never assigned.
func (r *run) unwrittenValue(t ir.Scalar) value {
	if t.Kind == ir.Float || t.Kind == ir.Bool || t.Bits > 64 {
		return unknownValue
	}
	return value{bits: wrap(0x0101010101010101*uint64(r.fillerByte()), t), tag: unwritten}
}
