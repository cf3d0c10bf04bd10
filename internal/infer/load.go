package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/linear"
)

// A cell is a place to read a value from.
type cell struct {
	block  *block
	offset pb.Term
	typ    ir.Scalar
	span   symbolic.Interval // of the bytes that it can have
	code   bool              // it holds a pointer to a function
}

func (c cell) end() pb.Term { return c.offset.Plus(c.typ.Size()) }

// exists says that a cell of a global lies inside it. Only there may axioms
// relate cells: what is known of an initialiser's values does not hold beyond it.
func (c cell) exists() pb.Formula {
	if c.block.global == nil || !c.block.sized {
		return pb.True
	}
	return pb.And(pb.Ge(c.offset, zero), pb.Le(c.end(), c.block.size))
}

// A reading is what a search of the log found.
type reading struct {
	value
	// passed are the writes to other blocks that the value is only right if they miss it.
	passed crossings
	unborn bool // the block does not exist on this path
}

// A readingKey names a search, so that no part of the log is searched twice.
type readingKey struct {
	event *event
	block *block
	typ   ir.Scalar
	code  bool
	hash  uint64
}

type memo struct {
	offset pb.Term
	reading
}

// load reads through a pointer. u says what the value will be used for.
func (a *analysis) load(memory *event, p value, typ ir.Scalar, u use) value {
	if typ.Kind == ir.Float && u != unused && slices.ContainsFunc(p.targets, func(t target) bool { return t.block.shared() }) {
		a.world.unnamed = true
	}
	if typ.Kind == ir.Float || u == unused {
		return a.arbitrary(typ, "is not followed")
	}
	return a.overCases(typ.Kind, a.cases(p), func(t target) value {
		if !t.block.holdsMemory() {
			return a.loadUnknown(memory, t, typ)
		}
		return a.loadCell(memory, a.cellAt(t.block, t.offset, typ), u)
	})
}

func (a *analysis) loadUnknown(memory *event, t target, typ ir.Scalar) value {
	if t.block.kind == unknownBlock {
		cause := t.block.name
		if typ.Kind != ir.Pointer {
			cause = "is read through an unknown pointer"
		}
		return a.veiled(memory, cell{block: t.block, offset: t.offset, typ: typ}, cause)
	}
	if typ.Kind == ir.Pointer {
		return pointerTo(t.block, zero) // which no run gets to use
	}
	return a.arbitrary(typ, "")
}

func (a *analysis) cellAt(b *block, offset pb.Term, typ ir.Scalar) cell {
	return cell{block: b, offset: offset, typ: typ, span: a.bytesOf(b, offset, offset.Plus(typ.Size()))}
}

// cellAnywhere is cellAt without what the current path knows, for a cell that is read on other paths too.
func (a *analysis) cellAnywhere(b *block, offset pb.Term, typ ir.Scalar) cell {
	return cell{block: b, offset: offset, typ: typ, span: a.space.Always(offset).Add(symbolic.Between(pb.N(0), pb.N(typ.Size()-1)))}
}

// loadCell reads a cell. If the value depends on the caller's blocks being
// separate, the contract asks for that, unless the value is mere data.
func (a *analysis) loadCell(memory *event, c cell, u use) value {
	c.code, c.block.steers = u == called, c.block.steers || u == steering
	r := a.read(memory, c, a.effort.lookback)
	if r.unborn {
		return a.arbitrary(c.typ, "is read from a block that does not exist")
	}
	loaded := r.value
	if len(r.passed) > 0 {
		data := c.typ.Kind == ir.Int && u == stored && c.block.record == "" && (c.block.indexed || !c.block.steers) && c.block.kind == callersBlock
		if data || !a.space.OverInputs(c.offset) && c.block.kind == callersBlock || !a.world.separations.add(r.passed) {
			const cause = "may have been overwritten through another pointer"
			if c.block.shared() {
				loaded = a.veiled(memory, c, cause)
			} else {
				loaded = a.arbitrary(c.typ, cause)
			}
		}
	}
	a.noteScan(c, loaded, r)
	return loaded
}

// A veil names a value that a write to another block may have changed.
type veil struct {
	event  *event
	block  *block
	typ    ir.Scalar
	offset uint64
}

// veiled returns an arbitrary value for a cell that others can see, the same one until such memory changes.
func (a *analysis) veiled(e *event, c cell, cause string) value {
	for e.kind == birthEvent || e.block != nil && !e.block.shared() && e.block.escaped == 0 {
		e = e.prev
	}
	key := veil{e, c.block, c.typ, c.offset.Hash()}
	v, ok := a.world.veils[key]
	if !ok {
		v = a.arbitrarySince(max(e.stamp, c.block.stamp, a.space.StampOf(c.offset)), c.typ, cause)
		a.world.veils[key] = v
	}
	return v
}

// read searches the log for the content of a cell. It gives up after lookback writes that may or may not hit it.
func (a *analysis) read(e *event, c cell, lookback int) reading {
	if c.block.fixed() {
		return reading{value: a.originValue(a.world.start, c)}
	}
	if c.block.changing {
		return reading{value: a.arbitrary(c.typ, "the library may change")}
	}
	var passed crossings
	r, steps := reading{unborn: true}, 0
search:
	for ; e.serial >= c.block.born; e = e.prev {
		switch steps++; {
		case a.spares(e, c.block, c.code):
		case e.kind == startEvent, e.forgets(c.block):
			r = reading{value: a.originValue(e, c)}
			break search
		case e.kind == mergeEvent, e.block == c.block && !e.span.Misses(c.span):
			r = a.readAt(e, c, lookback)
			break search
		case e.kind >= storeEvent && e.block != c.block && e.block.mayAlias(c.block):
			if a.world.separations.sameMember(e, c) {
				r = reading{value: a.originValue(e, c)}
				break search
			}
			passed = passed.with(a.world.separations.crossing(c.block, c.offset, c.end(), e))
		}
	}
	a.burn(steps / 32)
	r.passed = r.passed.union(passed)
	return r
}

// readAt reads at a merge, or at a write that may hit the cell.
func (a *analysis) readAt(e *event, c cell, lookback int) reading {
	key := readingKey{e, c.block, c.typ, c.code, linear.Mix(linear.Mix(c.offset.Hash(), spanHash(c.span)), uint64(lookback))}
	if m, ok := a.world.readings[key]; ok && m.offset.Equal(c.offset) {
		return m.reading
	}
	a.burn(1)
	var r reading
	if e.kind == mergeEvent {
		r = a.chooseReading(c.typ.Kind, e.when, a.read(e.prev, c, lookback), a.read(e.other, c, lookback))
	} else {
		r = a.readWrite(e, c, lookback)
	}
	a.world.readings[key] = memo{c.offset, r}
	return r
}

func spanHash(span symbolic.Interval) uint64 {
	var lo, hi uint64 = 1, 1
	if !span.NoLo {
		lo = span.Lo.Hash()
	}
	if !span.NoHi {
		hi = span.Hi.Hash()
	}
	return linear.Mix(lo, hi)
}

func (a *analysis) chooseReading(kind ir.Kind, cond pb.Formula, x, y reading) reading {
	switch {
	case x.unborn:
		return y
	case y.unborn:
		return x
	}
	return reading{value: a.choose(kind, cond, x.value, y.value), passed: x.passed.union(y.passed)}
}

func (a *analysis) readWrite(e *event, c cell, lookback int) reading {
	size := pb.N(c.typ.Size())
	inside, outside := pb.And(pb.Le(e.from, c.offset), pb.Le(c.end(), e.to)), pb.Or(pb.Le(c.end(), e.from), pb.Le(e.to, c.offset), pb.Le(e.to, e.from))
	if length, ok := symbolic.Difference(e.to, e.from); ok && length.Equal(size) {
		inside = pb.Eq(e.from, c.offset)
	}
	root := a.space.Root()
	inside, outside = a.space.Simplify(root, inside), a.space.Simplify(root, outside)
	aligned := multipleOf(c.offset.Sub(e.from), size) && multipleOf(e.to.Sub(e.from), size)
	if aligned {
		outside = pb.Not(inside)
	}
	if outside == pb.True {
		return a.read(e.prev, c, lookback)
	}
	certain := e.when == pb.True && (inside == pb.True || inside == pb.False && outside == pb.False)
	if !certain {
		if lookback--; lookback < 0 {
			return reading{value: a.originValue(&event{kind: havocEvent, stamp: e.stamp, cause: "may have been overwritten"}, c)}
		}
	}
	var r reading
	switch {
	case inside == pb.True || aligned:
		r = a.written(e, c, lookback)
	case inside == pb.False && outside == pb.False:
		r = a.readBytes(e, c, lookback)
	default:
		r = reading{value: a.originValue(e, c)}
		if inside != pb.False {
			r = a.chooseReading(c.typ.Kind, inside, a.written(e, c, lookback), r)
		}
	}
	if certain {
		return r
	}
	return a.chooseReading(c.typ.Kind, pb.And(e.when, pb.Not(outside)), r, a.read(e.prev, c, lookback))
}

func multipleOf(t pb.Term, k pb.Int) bool { return symbolic.Factor(t).Mod(k).IsZero() }

// written returns what a write put in a cell that lies wholly inside it.
func (a *analysis) written(e *event, c cell, lookback int) reading {
	within := c.offset.Sub(e.from)
	switch e.kind {
	case storeEvent:
		if e.typ.Size() == c.typ.Size() {
			return reading{value: a.reinterpret(e, e.value, e.typ, c)}
		}
		if e.typ.Kind == ir.Int && within.IsConst() {
			below := int64(within.Constant().Low64())
			if a.fn.Target.BigEndian {
				below = e.typ.Size() - c.typ.Size() - below
			}
			part := a.space.Quotient(e.value.num, pb.Pow2(int(8*below)))
			return reading{value: a.reinterpret(e, integer(part), ir.Scalar{Kind: ir.Int}, c)}
		}
		if e.typ.Kind == ir.Int && e.value.num.Equal(zero) {
			return reading{value: a.reinterpret(e, e.value, e.typ, c)}
		}
	case fillEvent:
		ones := pb.Pow2(int(c.typ.Bits)).Sub(pb.N(1)).Div(pb.N(255))
		return reading{value: a.reinterpret(e, integer(e.value.num.Scale(ones)), ir.Scalar{Kind: ir.Int}, c)}
	case copyEvent:
		source := a.cellAnywhere(e.source.block, e.source.offset.Add(within), c.typ)
		if r := a.read(e.prev, source, lookback); !r.unborn {
			return r
		}
	case havocEvent:
		if e.content != nil {
			return a.readContent(e, c, lookback)
		}
	}
	return reading{value: a.originValue(e, c)}
}

// reinterpret reads the bits of a value as the type of a cell.
func (a *analysis) reinterpret(e *event, v value, typ ir.Scalar, c cell) value {
	switch {
	case typ == c.typ:
		return v
	case typ.Kind == ir.Int && c.typ.Kind == ir.Int:
		return integer(v.num)
	case typ.Kind == ir.Int && c.typ.Kind == ir.Pointer && v.num.Equal(zero):
		return pointerTo(a.world.null, zero)
	}
	return a.originValue(e, c)
}

// readBytes puts together an integer from a cell that a write covers only in part.
func (a *analysis) readBytes(e *event, c cell, lookback int) reading {
	if c.typ.Kind != ir.Int || c.typ.Size() == 1 {
		return reading{value: a.originValue(e, c)}
	}
	var whole reading
	for i := range c.typ.Size() {
		part := cell{block: c.block, offset: c.offset.Plus(i), typ: byteType, span: c.span}
		r := a.read(e, part, lookback)
		if a.fn.Target.BigEndian {
			i = c.typ.Size() - 1 - i
		}
		whole.num = whole.num.AddScaled(pb.Pow2(int(8*i)), a.space.Remainder(r.num, pb.N(256)))
		whole.passed = whole.passed.union(r.passed)
	}
	return whole
}
