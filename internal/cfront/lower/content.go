package lower

import (
	"bytes"
	"maps"
	"math"
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

const (
	// maxContent is the most bytes of an initial value that are kept, and maxUnitContent of all in a unit.
	maxContent     = 64 << 20
	maxUnitContent = 4 * maxContent
	// maxStores is the most constants that a local is given one by one.
	maxStores = 8
)

// content is the initial value of a global.
type content struct {
	size      int64
	bytes     []byte
	addresses []ir.Address
	unknown   bool // some part is no constant that we can compute
}

// initializeGlobal gives e its content. It returns the value of a const scalar, or nil.
func (l *lowerer) initializeGlobal(e *entity, n syntax.Expr) *ir.Instr {
	var f *flattener
	outer := l.static
	l.static = true
	l.unevaluated(func() { e.t, f = l.flatten(e.t, n) })
	l.static = outer
	e.content = f.content()
	return f.fixedValue(e.t)
}

func (f *flattener) fixedValue(t *ctype.Type) *ir.Instr {
	if t.IsArithmetic() && t.Qualifiers == ctype.Const && len(f.parts) == 1 && f.parts[0].value.ir.Op == ir.Const {
		return f.parts[0].value.ir
	}
	return nil
}

// initializeLocal stores the initial value of the new variable x. It returns the
// complete type, and the value of a const scalar or nil.
func (l *lowerer) initializeLocal(x operand, n syntax.Expr) (*ctype.Type, *ir.Instr) {
	if !isList(n) && x.t.IsAggregate() {
		l.assign(x, l.value(n))
		return x.t, nil
	}
	t, f := l.flatten(x.t, n)
	if t != x.t {
		x.t, x.ir.Args[0], x.ir.Decl = t, l.sizeConstant(t.Size()), l.types.Describe(t)
	}
	l.access(&x, true)
	if len(f.parts) > maxStores && !slices.ContainsFunc(f.parts, func(p part) bool { return !f.isConstant(p) }) {
		if c := f.content(); !c.unknown && len(c.bytes) > 0 {
			image := l.constantData("the initial value of "+x.ir.Name, t.Qualified(ctype.Const), c, x.node)
			l.copy(x, operand{ir: l.addressOf(image)}, t.Size())
			return t, nil
		}
	}
	f.store(x)
	return t, f.fixedValue(t)
}

func (f *flattener) isConstant(p part) bool {
	if p.value.t == nil || isString(p.value.node) {
		return true
	}
	base, _ := ssa.Address(p.value.ir)
	return !p.value.place && (p.value.ir.Op == ir.Const || base != nil)
}

// store writes the parts one by one, over zeros unless they cover x.
func (f *flattener) store(x operand) {
	var covered int64
	for _, p := range f.parts {
		if p.offset == covered && p.bitField == nil {
			covered += p.size()
		}
	}
	if x.t.IsScalar() && covered == 0 {
		f.storeAs(x, ssa.Zero(x.t.Scalar()))
		return
	}
	zeros := len(f.parts) > 0 && !x.t.IsScalar() && !slices.ContainsFunc(f.parts, func(p part) bool { return !p.isZero() })
	cleared := zeros || covered != x.t.Size()
	if cleared {
		f.clear(x, x.ir.Args[0])
	}
	var written int64
	for _, p := range f.parts {
		if cleared && p.isZero() && p.offset >= written {
			continue
		}
		written = max(written, p.offset+p.size())
		to := operand{t: p.t, ir: f.offset(x.ir, p.offset), place: true, node: x.node, bitField: p.bitField, site: x.site}
		switch {
		case p.value.t == nil:
			f.clear(to, f.sizeConstant(p.size()))
		case p.t.Kind == ctype.Array:
			f.copy(to, p.value, p.size())
		default:
			f.assign(to, p.value)
		}
	}
}

func (p part) isZero() bool { return p.value.t == nil || !p.value.place && ssa.IsZero(p.value.ir) }

func (l *lowerer) clear(x operand, size *ir.Instr) {
	l.Emit(&ir.Instr{Op: ir.Fill, Args: []*ir.Instr{x.ir, l.intOf(l.types.UChar, 0).ir, size}, Site: x.site})
}

// content computes the bytes of the parts.
func (f *flattener) content() *content {
	c := &content{size: f.end}
	room := min(maxContent, maxUnitContent-f.contentSize)
	addresses := map[int64][]ir.Address{} // by offset
	var written int64
	for _, p := range f.parts {
		end := p.offset + p.size()
		if p.offset < written {
			forget(addresses, p.offset, end)
		} else if p.isZero() {
			continue
		}
		if written = max(written, end); end > room {
			c.unknown = true
			f.put(c, p, make([]byte, min(p.size(), maxContent)))
		} else {
			c.bytes = append(c.bytes, make([]byte, max(end-int64(len(c.bytes)), 0))...)
			f.put(c, p, c.bytes[p.offset:end])
		}
		for _, a := range c.addresses {
			addresses[a.Offset] = append(addresses[a.Offset], a)
		}
		c.addresses = c.addresses[:0]
	}
	for _, offset := range slices.Sorted(maps.Keys(addresses)) {
		c.addresses = append(c.addresses, addresses[offset]...)
	}
	f.contentSize += int64(len(c.bytes))
	if len(c.addresses) == 0 {
		c.bytes = bytes.TrimRight(c.bytes, "\x00")
	}
	return c
}

// forget removes the addresses that start in some bytes, by the shorter of two searches.
func forget(addresses map[int64][]ir.Address, start, end int64) {
	if end-start > int64(len(addresses)) {
		maps.DeleteFunc(addresses, func(at int64, _ []ir.Address) bool { return start <= at && at < end })
		return
	}
	for at := start; at < end; at++ {
		delete(addresses, at)
	}
}

// put writes p into its own bytes of c.
func (f *flattener) put(c *content, p part, to []byte) {
	v := p.value.ir
	if p.bitField == nil {
		clear(to)
	}
	switch {
	case p.isZero() && p.bitField == nil:
	case v.Op == ir.Const && p.bitField != nil:
		f.putBits(to, p.bitField, v.Int)
	case v.Op == ir.Const && v.Type.Kind == ir.Float:
		c.unknown = c.unknown || !f.putFloat(to, v.Float)
	case v.Op == ir.Const:
		f.putInt(to, v.Int)
		c.unknown = c.unknown || len(to) > 8 && v.Int < 0 && !v.Type.Signed
	default:
		f.putAddress(c, p, to)
	}
}

// putAddress writes a pointer or, for a place, what a constant global holds there.
func (f *flattener) putAddress(c *content, p part, to []byte) {
	switch base, offset := ssa.Address(p.value.ir); {
	case base == nil || p.bitField != nil:
		c.unknown = true
		f.keepMentions(c, p.offset, p.value.ir)
	case base.Op == ir.Null && !p.value.place:
		f.putInt(to, offset)
	case !p.value.place:
		c.addresses = append(c.addresses, ir.Address{Offset: p.offset, Key: base.Name, Function: base.Op == ir.FuncAddr, Addend: offset})
	case base.Op != ir.GlobalAddr || offset != 0 || f.entities[base.Name].content == nil:
		c.unknown = true
	default:
		from := f.entities[base.Name].content
		copy(to, from.bytes)
		for _, a := range from.addresses {
			if a.Offset < int64(len(to)) {
				a.Offset += p.offset
				c.addresses = append(c.addresses, a)
			}
		}
		c.unknown = c.unknown || from.unknown
	}
}

// keepMentions lists the addresses in a value that cannot be computed, since they get out all the same.
func (f *flattener) keepMentions(c *content, offset int64, v *ir.Instr) {
	if v.Op == ir.GlobalAddr || v.Op == ir.FuncAddr {
		c.addresses = append(c.addresses, ir.Address{Offset: offset, Key: v.Name, Function: v.Op == ir.FuncAddr})
	}
	for _, arg := range v.Args {
		f.keepMentions(c, offset, arg)
	}
}

func (l *lowerer) putInt(to []byte, n int64) {
	for i := range to {
		to[i] = byte(n >> (8 * i))
	}
	if l.types.BigEndian {
		slices.Reverse(to)
	}
}

func (l *lowerer) putBits(to []byte, field *ctype.Field, n int64) {
	for i := range field.Width {
		at, bit := field.Bit+i, (field.Bit+i)%8
		if l.types.BigEndian {
			at = field.Bit + field.Width - 1 - i
			bit = 7 - at%8
		}
		to[at/8] = to[at/8]&^(1<<bit) | byte(n>>i&1)<<bit
	}
}

// putFloat fails for formats other than single and double precision.
func (l *lowerer) putFloat(to []byte, x float64) (ok bool) {
	if len(to) == 4 {
		l.putInt(to, int64(math.Float32bits(float32(x))))
	} else {
		l.putInt(to, int64(math.Float64bits(x)))
	}
	return len(to) == 4 || len(to) == 8
}
