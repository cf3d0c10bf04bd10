package interp

import (
	"math"

	"github.com/antiframe/antiframe/internal/ir"
)

// arithmetic carries out an operation from ir.Add to ir.Shr. bType differs from t only for shifts.
func (r *run) arithmetic(op ir.Op, t, bType ir.Scalar, a, b value) value {
	tags := a.tag | b.tag
	switch {
	case tags&unknown != 0:
		return r.addressArithmetic(op, a, b)
	case t.Kind == ir.Float:
		result := floatArithmetic(op, t, a.float(), b.float())
		result.tag |= tags & unwritten
		return result
	case t.Bits > 64:
		return r.wideArithmetic(op, t, r.operand(a, t), r.operand(b, bType))
	case bType.Bits > 64, op >= ir.Shl && b.bits >= uint64(t.Bits):
		return unknownValue
	}
	if (op == ir.Div || op == ir.Rem) && b.node() != 0 {
		r.compare(ir.Eq, t, b, value{})
	}
	result := value{bits: wrap(r.integerArithmetic(op, t, a.bits, b.bits), t), tag: tags & unwritten}
	if r.options.AssumeNoOverflow && t.Signed && overflows(op, a.bits, b.bits, result.bits) {
		r.stop(Exited)
	}
	if tags&nodeMask != 0 {
		return r.traced(op, t, operand(a, t), operand(b, bType), result)
	}
	return result
}

func (r *run) integerArithmetic(op ir.Op, t ir.Scalar, a, b uint64) uint64 {
	switch op {
	case ir.Add:
		return a + b
	case ir.Sub:
		return a - b
	case ir.Mul:
		return a * b
	case ir.And:
		return a & b
	case ir.Or:
		return a | b
	case ir.Xor:
		return a ^ b
	case ir.Shl:
		return a << b
	case ir.Shr:
		if t.Signed {
			return uint64(int64(a) >> b)
		}
		return a >> b
	}
	// The least integer divided by -1 traps, as a division by zero does.
	if b == 0 || t.Signed && int64(b) == -1 && int64(a) == -1<<(t.Bits-1) {
		r.stop(Exited)
	}
	quotient := a / b
	if t.Signed {
		quotient = uint64(int64(a) / int64(b))
	}
	if op == ir.Div {
		return quotient
	}
	return a - quotient*b
}

func overflows(op ir.Op, aBits, bBits, resultBits uint64) bool {
	a, b, result := exact(aBits, offsetType), exact(bBits, offsetType), exact(resultBits, offsetType)
	switch op {
	case ir.Add:
		return !a.Add(b).Equal(result)
	case ir.Sub:
		return !a.Sub(b).Equal(result)
	case ir.Mul:
		return !a.Mul(b).Equal(result)
	}
	return false
}

func floatArithmetic(op ir.Op, t ir.Scalar, a, b float64) value {
	switch op {
	case ir.Add:
		return floatValue(a+b, t)
	case ir.Sub:
		return floatValue(a-b, t)
	case ir.Mul:
		return floatValue(a*b, t)
	}
	return floatValue(a/b, t)
}

// addressArithmetic is arithmetic with an unknown operand. An address moved by
// a known amount is still an address, and two in one block have a known distance.
func (r *run) addressArithmetic(op ir.Op, a, b value) value {
	if op == ir.Add && b.block != nullBlock {
		a, b = b, a
	}
	switch {
	case a.block == nullBlock:
	case op == ir.Sub && a.block == b.block:
		return value{bits: wrap(a.bits-b.bits, r.frame.at.Type)}
	case op == ir.Sub && !b.unknown():
		return value{r.offsetBits(a.bits - b.bits), a.block, unknown}
	case op == ir.Add && !b.unknown():
		return value{r.offsetBits(a.bits + b.bits), a.block, unknown}
	}
	return unknownValue
}

// ptrdiff is the type of offsets on the target.
func (r *run) ptrdiff() ir.Scalar {
	return ir.Scalar{Kind: ir.Int, Bits: uint8(r.target.PointerBits), Signed: true}
}

func (r *run) offsetBits(bits uint64) uint64 { return wrap(bits, r.ptrdiff()) }

// compare carries out a comparison from ir.Eq to ir.Le.
func (r *run) compare(op ir.Op, t ir.Scalar, a, b value) value {
	tags := a.tag | b.tag
	var less, equal bool
	switch {
	case tags&unknown != 0:
		return unknownValue
	case t.Kind == ir.Float:
		less, equal = a.float() < b.float(), a.float() == b.float()
	case t.Bits > 64:
		order := r.wides[a.bits].Cmp(r.wides[b.bits])
		less, equal = order < 0, order == 0
	case t.Kind == ir.Pointer && !r.comparable(op, a, b):
		return unknownValue
	case a.block != b.block:
		return value{bits: truth(op == ir.Ne).bits, tag: tags & unwritten}
	case t.Signed || t.Kind == ir.Pointer:
		less, equal = a.int() < b.int(), a.bits == b.bits
	default:
		less, equal = a.bits < b.bits, a.bits == b.bits
	}
	held := op == ir.Eq && equal || op == ir.Ne && !equal || op >= ir.Lt && less || op == ir.Le && equal
	if tags&nodeMask != 0 {
		r.fuel -= traceCost
		r.tracer.Compare(r.point(), op, r.operand(a, t), r.operand(b, t), held)
	}
	return value{bits: truth(held).bits, tag: tags & unwritten}
}

// comparable reports whether a comparison of pointers comes out the same wherever their blocks lie.
func (r *run) comparable(op ir.Op, a, b value) bool {
	switch {
	case a.block == b.block:
		return op <= ir.Ne || r.near(a) && r.near(b)
	case op >= ir.Lt:
		return false
	case a.block <= absoluteBlock || b.block <= absoluteBlock:
		return r.near(a) && r.near(b)
	}
	// A block may follow another at once, take the place of a dead one, or share a literal's bytes.
	x, y := r.blocks[a.block], r.blocks[b.block]
	return x.holds(a.int()) && y.holds(b.int()) && !(x.storage == Literal && y.storage == Literal && r.agree(a, b))
}

// agree reports whether the same bytes follow two pointers into literals, as far as both go.
func (r *run) agree(a, b value) bool {
	x, y := r.blocks[a.block], r.blocks[b.block]
	for i, j := a.int(), b.int(); i < x.size && j < y.size; i, j = i+1, j+1 {
		if r.spend(1); r.read(x, i, byteType) != r.read(y, j, byteType) {
			return false
		}
	}
	return true
}

// near reports whether a pointer is so close to its block that its address cannot have wrapped.
func (r *run) near(p value) bool {
	if p.block <= absoluteBlock {
		return true
	}
	margin := int64(1) << (r.target.PointerBits / 2)
	return p.int() > -margin && p.int()-margin < r.blocks[p.block].size
}

// convert carries out an ir.Convert.
func (r *run) convert(v value, from, to ir.Scalar) value {
	switch {
	case from == to || from.Kind == ir.Pointer && to.Kind == ir.Pointer:
		return v
	case from.Bits > 64 || to.Bits > 64:
		return r.convertWide(v, from, to)
	case from.Kind == ir.Pointer:
		return r.addressOf(v, to)
	case to.Kind == ir.Pointer:
		return r.pointerAt(v)
	case v.block != nullBlock && to.Kind == ir.Int && int(to.Bits) >= r.target.PointerBits:
		return v
	case v.unknown():
		return unknownValue
	case from.Kind == ir.Float || to.Kind == ir.Float:
		result := convertFloat(v, from, to)
		result.tag |= v.tag & unwritten
		return result
	}
	result := value{bits: wrap(v.bits, to), tag: v.tag & unwritten}
	if v.node() != 0 {
		return r.traced(ir.Convert, to, operand(v, from), Operand{}, result)
	}
	return result
}

func (r *run) addressOf(p value, to ir.Scalar) value {
	if p.block <= absoluteBlock && !p.unknown() {
		return value{bits: wrap(wrap(p.bits, ir.Scalar{Bits: uint8(r.target.PointerBits)}), to), tag: p.tag & unwritten}
	}
	r.blurred = true
	if p.unknown() || int(to.Bits) < r.target.PointerBits {
		return unknownValue
	}
	return value{p.bits, p.block, unknown}
}

func (r *run) pointerAt(address value) value {
	switch {
	case address.block != nullBlock:
		return value{bits: address.bits, block: address.block}
	case address.unknown():
		return unknownValue
	case address.bits == 0:
		return value{}
	}
	return value{bits: r.offsetBits(address.bits), block: absoluteBlock}
}

func convertFloat(v value, from, to ir.Scalar) value {
	switch {
	case from.Kind != ir.Float && from.Signed && to.Bits == 32:
		return floatValue(float64(float32(v.int())), to)
	case from.Kind != ir.Float && from.Signed:
		return floatValue(float64(v.int()), to)
	case from.Kind != ir.Float && to.Bits == 32:
		return floatValue(float64(float32(v.bits)), to)
	case from.Kind != ir.Float:
		return floatValue(float64(v.bits), to)
	case to.Kind == ir.Float:
		return floatValue(v.float(), to)
	}
	x, end := math.Trunc(v.float()), math.Ldexp(1, int(to.Bits))
	switch {
	case to.Signed && x >= -end/2 && x < end/2:
		return number(int64(x))
	case to.Signed && to.Bits >= 32:
		return number(-1 << (to.Bits - 1)) // C allows any result, and this is the one that x86 gives
	case !to.Signed && x >= 0 && x < end:
		return value{bits: uint64(x)}
	}
	return unknownValue
}

// move returns the pointer p moved by index times scale bytes.
func (r *run) move(p, index value, indexType ir.Scalar, scale int64) value {
	tags := p.tag | index.tag
	if tags&unknown != 0 || indexType.Bits > 64 {
		return value{block: p.block, tag: unknown}
	}
	moved := value{r.offsetBits(p.bits + index.bits*uint64(scale)), p.block, tags &^ nodeMask}
	if p.block == nullBlock {
		moved.tag = p.tag &^ nodeMask // there, being unwritten means that p was never assigned
	}
	if tags&nodeMask == 0 {
		return moved
	}
	t := r.ptrdiff()
	distance := value{bits: r.offsetBits(index.bits * uint64(scale))}
	if index.node() != 0 {
		distance = r.traced(ir.Mul, t, operand(index, indexType), operand(number(scale), t), distance)
	}
	return r.traced(ir.Add, t, operand(p, t), operand(distance, t), moved)
}

// advance returns the pointer p moved by a constant number of bytes.
func (r *run) advance(p value, bytes int64) value { return r.move(p, number(bytes), offsetType, 1) }

// distance carries out an ir.PtrDiff.
func (r *run) distance(a, b value, t ir.Scalar) value {
	if a.block != b.block || a.unknown() || b.unknown() {
		r.blurred = r.blurred || a.block != b.block // the distance leads from one block to the other
		return unknownValue
	}
	result := value{bits: wrap(a.bits-b.bits, t), tag: (a.tag | b.tag) & unwritten}
	if a.node() != 0 || b.node() != 0 {
		return r.traced(ir.Sub, t, operand(a, offsetType), operand(b, offsetType), result)
	}
	return result
}
