package interp

import (
	"math"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
	"github.com/antiframe/antiframe/internal/presburger"
)

// copy carries out an ir.Copy.
func (r *run) copy(to, from, n value) {
	source := r.access(from, n, false)
	target := r.access(to, n, true)
	switch {
	case target == nil:
		r.blurred = r.blurred || source != nil // pointers may have gone with the bytes
	case source == nil:
		r.fillBytes(target, to.int(), n.int(), part(unknownValue, 0))
	default:
		if source.background == asked {
			r.askForCopy(source, from.int(), n.int())
		}
		r.copyBytes(target, to.int(), source, from.int(), n.int())
	}
}

// fill carries out an ir.Fill.
func (r *run) fill(to, c, n value) {
	if b := r.access(to, n, true); b != nil {
		r.fillBytes(b, to.int(), n.int(), part(c, 0))
	}
}

// produce carries out an ir.Produce.
func (r *run) produce(to, n value, flags int64) {
	if flags&ir.ProduceOutside == 0 {
		r.blurred = r.blurred || !r.frame.inModel() // a vector may have held pointers
		r.fill(to, unknownValue, n)
		return
	}
	b := r.access(to, n, true)
	if b == nil {
		return
	}
	q := Question{Type: byteType, High: presburger.N(math.MaxUint8)}
	if flags&ir.ProduceNonZero != 0 {
		q.Low = presburger.N(1)
	}
	origin := r.callOrigin(libc.Stream)
	for i := range n.int() {
		q.Place = r.next(origin)
		r.write(b, to.int()+i, r.ask(q), byteType)
	}
}

// apart carries out an ir.Apart.
func (r *run) apart(p, n, q, m value) {
	if p.block != q.block || p.block <= absoluteBlock || (p.tag|n.tag|q.tag|m.tag)&unknown != 0 {
		return
	}
	// A range that leaves the block is the worse fault, and the access that follows reports it.
	b := r.blocks[p.block]
	inside := func(p, n value) bool {
		return n.int() >= 0 && (b.unsized || p.bits <= uint64(b.size) && n.bits <= uint64(b.size)-p.bits)
	}
	if b.dead || !inside(p, n) || !inside(q, m) {
		return
	}
	holds := func(op ir.Op, a, b value) bool { return r.compare(op, offsetType, a, b).bits == 1 }
	pEnd, qEnd := r.move(p, n, sizeType, 1), r.move(q, m, sizeType, 1)
	if holds(ir.Lt, p, qEnd) && holds(ir.Lt, q, pEnd) && holds(ir.Ne, n, value{}) && holds(ir.Ne, m, value{}) {
		start := max(p.int(), q.int())
		r.relyOn(value{tag: pEnd.tag | qEnd.tag})
		r.fail(Failure{
			Kind: ir.Overlap, Block: b.describe(), Offset: start, Length: min(pEnd.int(), qEnd.int()) - start,
			Write: true, SameStart: p.bits == q.bits,
		})
	}
}

var noLimit = value{bits: math.MaxUint64}

// strlen carries out an ir.Strlen over elements of that width.
func (r *run) strlen(p, limit value, width int64) value {
	switch {
	case limit.unknown():
		return unknownValue
	case r.compare(ir.Eq, sizeType, limit, value{}).bits == 1:
		return limit
	case p.block > absoluteBlock && !p.unknown() && r.blocks[p.block].endsAt(p.int(), width):
		r.failAt(ir.UnterminatedString, p, number(width), false)
	}
	b := r.access(p, number(width), false)
	if b == nil {
		return unknownValue
	}
	t := ir.Scalar{Kind: ir.Int, Bits: uint8(8 * width)}
	n := uint64(0)
	for offset := p.int(); n < limit.bits; n, offset = n+1, offset+width {
		if b.endsAt(offset, width) {
			r.failAt(ir.UnterminatedString, p, number(offset+width-p.int()), false)
		}
		r.spend(1)
		end := r.compare(ir.Eq, t, r.read(b, offset, t), value{})
		if r.relyOn(end); end.unknown() {
			return unknownValue
		}
		if b.input != nil {
			b.input.To = max(b.input.To, offset+width)
		}
		if end.bits == 1 {
			break
		}
	}
	if r.compare(ir.Le, sizeType, limit, value{bits: n}).bits == 1 {
		return limit
	}
	return value{bits: n}
}

// endsAt reports whether b is alive, and ends within the element of that width at offset.
func (b *block) endsAt(offset, width int64) bool {
	return !b.dead && !b.unsized && offset >= 0 && offset <= b.size && offset+width > b.size
}

// text returns the string at p, up to a limit, and whether it is known.
func (r *run) text(p, limit value) (string, bool) {
	n := r.strlen(p, limit, 1)
	if n.unknown() {
		return "", false
	}
	bytes := make([]byte, n.bits)
	for i := range bytes {
		bytes[i] = byte(r.read(r.blocks[p.block], p.int()+int64(i), byteType).bits)
	}
	return string(bytes), true
}

// putText writes bytes at p.
func (r *run) putText(p value, text string) {
	if b := r.access(p, number(int64(len(text))), true); b != nil {
		r.spend(int64(len(text)))
		for i := range len(text) {
			r.write(b, p.int()+int64(i), number(int64(text[i])), byteType)
		}
	}
}
