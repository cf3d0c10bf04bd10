package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// An origin is the content of a block at an event beyond which the log says
// nothing. It remembers what has been read, so that a cell keeps its value.
type origin struct {
	cells     []originCell
	zeros     []firstZero
	discarded int // how many abandoned runs it has been cleared of
}

type originKey struct {
	event *event
	block *block
}

type originCell struct {
	cell
	value value
}

func (a *analysis) originAt(e *event, b *block) *origin {
	o := a.world.origins[originKey{e, b}]
	if o == nil {
		o = &origin{discarded: len(a.world.discarded)}
		a.world.origins[originKey{e, b}] = o
	}
	a.forgetDiscarded(o)
	return o
}

// hasInitialValue reports whether b holds its initialiser at e.
func (a *analysis) hasInitialValue(e *event, b *block) bool {
	return e.kind == startEvent && b.global != nil && (b.global.Fixed || b.global.Defined && a.options.Entry)
}

// nameable reports whether a contract can speak of what lies at an offset of a block at e.
func (a *analysis) nameable(e *event, offset pb.Term) bool {
	return e.kind == startEvent && !a.options.Entry && a.space.OverInputs(offset)
}

func (a *analysis) originValue(e *event, c cell) value {
	if e.zeroed {
		return a.reinterpret(e, integer(zero), ir.Scalar{Kind: ir.Int}, c)
	}
	if a.hasInitialValue(e, c.block) {
		if v, ok := a.initialValue(c); ok {
			return v
		}
	}
	o := a.originAt(e, c.block)
	for _, old := range o.cells {
		if old.typ.Kind == c.typ.Kind && old.typ.Bits == c.typ.Bits && old.offset.Equal(c.offset) {
			return old.value
		}
	}
	v := a.newOriginValue(e, c)
	if c.typ.Kind == ir.Int && !v.num.IsConst() {
		a.relateToEqualCells(o, c, v.num)
		for _, z := range o.zeros {
			a.relate(symbolic.VarsOf(v.num)[0], z.agreesWith(c, v.num))
		}
	}
	o.cells = append(o.cells, originCell{c, v})
	return v
}

// relateToEqualCells says that a cell whose offset is a choice has the value of an earlier cell that it may be.
func (a *analysis) relateToEqualCells(o *origin, c cell, v pb.Term) {
	const most = 4
	if !slices.ContainsFunc(symbolic.VarsOf(c.offset), func(v pb.Var) bool { return a.space.OperationOf(v).Op == symbolic.Choice }) {
		return
	}
	related := 0
	for _, old := range o.cells {
		if old.typ.Kind == ir.Int && old.typ.Bits == c.typ.Bits && !old.span.Misses(c.span) && related < most {
			related++
			a.relate(symbolic.VarsOf(v)[0], pb.Implies(pb.Eq(old.offset, c.offset), pb.Eq(v, a.space.Wrap(old.value.num, rangeOf(c.typ)))))
		}
	}
}

func (a *analysis) newOriginValue(e *event, c cell) value {
	stamp := max(e.stamp, a.space.StampOf(c.offset))
	initial := a.hasInitialValue(e, c.block)
	if c.typ.Kind == ir.Pointer {
		switch {
		case a.nameable(e, c.offset) && !initial:
			return a.callersPointer(0, c.block, c.offset)
		case e.kind == birthEvent && c.block.arguments:
			return a.argument(c)
		case e.kind == birthEvent && e.cause == "":
			return pointerTo(a.world.unassigned, zero)
		case e.cause != "":
			return a.unknownPointer(e.cause)
		case e.kind == startEvent:
			return a.unknownPointer("is one of an array of pointers")
		}
		return a.unknownPointer("may have been overwritten")
	}
	var v pb.Var
	switch {
	case initial:
		v = a.tableEntry(c, stamp)
	case a.nameable(e, c.offset):
		v = a.input(variable{kind: contract.Cell, block: c.block, offset: c.offset, typ: c.typ}, rangeOf(c.typ))
	default:
		if v = a.space.FreshSince(stamp, rangeOf(c.typ)); !e.outside {
			a.space.Obscure(v)
		}
		if e.kind == startEvent && a.options.Entry && c.block.global != nil {
			a.world.undefined[v] = c.block.name
		}
	}
	if e.nonZero {
		a.space.Constrain(v, pb.Ne(pb.Variable(v), zero))
	}
	return integer(pb.Variable(v))
}

// argument returns an element of argv: a string, or null for the last.
func (a *analysis) argument(c cell) value {
	length := pb.Variable(a.space.FreshSince(a.space.StampOf(c.offset), symbolic.Between(pb.N(0), pb.N(1<<30))))
	b := &block{kind: libraryBlock, name: "an argument of the program", size: length.Plus(1), sized: true, isNull: pb.False}
	b.stamp = a.space.StampOf(c.offset)
	o := a.originAt(a.world.start, b)
	o.zeros = append(o.zeros, firstZero{from: zero, at: length, width: 1})
	a.escape(pointerTo(b, zero))
	return a.choose(ir.Pointer, pb.Lt(c.end(), c.block.size), pointerTo(b, zero), pointerTo(a.world.null, zero))
}

// entries lists the offsets in an initialised global that a cell can have, if there are at most limit.
func entries(c cell, span symbolic.Interval, limit int64) ([]int64, bool) {
	span = span.Meet(symbolic.Between(pb.N(0), pb.N(c.block.global.Size-1)))
	if span.IsEmpty() {
		return nil, true
	}
	first, last := int64(span.Lo.Low64()), int64(span.Hi.Low64())-c.typ.Size()+1
	stride, ok := symbolic.Stride(c.offset).Int64()
	if !ok {
		return nil, false
	}
	stride = max(stride, 1)
	first += int64(c.offset.Constant().Sub(pb.N(first)).Mod(pb.N(stride)).Low64())
	if (last-first)/stride >= limit {
		return nil, false
	}
	var offsets []int64
	for ; first <= last; first += stride {
		offsets = append(offsets, first)
	}
	return offsets, true
}

// initialValue reads an initialiser at a constant offset, or a pointer from a small table.
func (a *analysis) initialValue(c cell) (value, bool) {
	if c.typ.Kind == ir.Int && !c.offset.IsConst() {
		return value{}, false
	}
	offsets, ok := entries(c, c.span.Meet(a.space.Always(c.offset).Add(symbolic.Between(pb.N(0), pb.N(c.typ.Size()-1)))), mostTargets)
	if !ok || len(offsets) == 0 {
		return value{}, false
	}
	var v value
	for i, offset := range offsets {
		entry, ok := a.initialEntry(c.block.global, offset, c.typ)
		if !ok {
			return value{}, false
		}
		if i > 0 {
			entry = a.choose(c.typ.Kind, pb.Eq(c.offset, pb.Num(offset)), entry, v)
		}
		v = entry
	}
	return v, true
}

func (a *analysis) initialEntry(g *ir.Global, offset int64, typ ir.Scalar) (value, bool) {
	width := a.pointerType().Size()
	i, _ := slices.BinarySearchFunc(g.Addresses, offset-width+1, func(p ir.Address, at int64) int { return int(p.Offset - at) })
	if i < len(g.Addresses) && g.Addresses[i].Offset < offset+typ.Size() {
		switch p := g.Addresses[i]; {
		case p.Offset != offset || typ.Kind != ir.Pointer:
			return value{}, false
		case p.Function:
			return pointerTo(a.functionBlock(p.Key), zero), true
		default:
			return pointerTo(a.globalBlock(p.Key), pb.Num(p.Addend)), true
		}
	}
	n := a.initialInteger(g, offset, typ)
	if typ.Kind == ir.Pointer {
		return pointerTo(a.world.null, zero), n.IsZero()
	}
	return integer(pb.Const(n)), true
}

func (a *analysis) initialInteger(g *ir.Global, offset int64, typ ir.Scalar) pb.Int {
	var n pb.Int
	for i := range typ.Size() {
		if !a.fn.Target.BigEndian {
			i = typ.Size() - 1 - i
		}
		if n = n.Mul(pb.N(256)); offset+i < int64(len(g.Init)) {
			n = n.Add(pb.N(int64(g.Init[offset+i])))
		}
	}
	if typ.Signed && n.BitLen() == int(typ.Bits) {
		n = n.Sub(pb.Pow2(int(typ.Bits)))
	}
	return n
}

// tableEntry returns a number that is read from an initialiser at an offset that
// varies: it is within the table's bounds, and exact if the table has few runs.
func (a *analysis) tableEntry(c cell, stamp symbolic.Stamp) pb.Var {
	const largest, mostRuns = 1 << 12, 20
	g := c.block.global
	stored := symbolic.Between(pb.N(0), pb.N(int64(len(g.Init))+2*c.typ.Size()+int64(symbolic.Stride(c.offset).Low64()&0xffff)))
	offsets, ok := entries(c, stored, largest)
	if !ok || len(offsets) == 0 || g.Size < 0 {
		return a.space.FreshSince(stamp, rangeOf(c.typ))
	}
	type run struct {
		start int64
		value pb.Int
	}
	var runs []run
	var span symbolic.Interval
	for i, offset := range offsets {
		entry, ok := a.initialEntry(g, offset, c.typ)
		if !ok {
			return a.space.FreshSince(stamp, rangeOf(c.typ))
		}
		n := entry.num.Constant()
		if i == 0 {
			span = symbolic.Point(n)
		}
		if span = span.Hull(symbolic.Point(n)); i == 0 || !runs[len(runs)-1].value.Equal(n) {
			runs = append(runs, run{offset, n})
		}
	}
	if last := offsets[len(offsets)-1]; last < int64(len(g.Init)) && !stored.AtLeast(pb.N(g.Size)) && stored.Hi.Less(pb.N(g.Size)) {
		return a.space.FreshSince(stamp, rangeOf(c.typ))
	}
	v := a.space.FreshSince(stamp, span)
	if len(runs) > 1 && len(runs) <= mostRuns {
		exact := pb.Eq(pb.Variable(v), pb.Const(runs[0].value))
		for _, r := range runs[1:] {
			exact = symbolic.IfElse(pb.Ge(c.offset, pb.Num(r.start)), pb.Eq(pb.Variable(v), pb.Const(r.value)), exact)
		}
		a.space.Constrain(v, exact)
	} else if first := runs[0]; len(runs) > 1 {
		// Tables often start with their only zero, or their only class of another kind.
		a.space.Constrain(v, pb.Implies(pb.Lt(c.offset, pb.Num(runs[1].start)), pb.Eq(pb.Variable(v), pb.Const(first.value))))
	}
	if g.Fixed && !c.offset.IsConst() {
		a.pinZeroIndex(c, v)
	}
	return v
}

// pinZeroIndex states the entry that a large table has for the index 0, which
// is what makes a scan by character class stop at the end of a string.
func (a *analysis) pinZeroIndex(c cell, v pb.Var) {
	at, ok := c.offset.Constant().Int64()
	if g := c.block.global; ok && at >= 0 && at+c.typ.Size() <= g.Size {
		if entry, ok := a.initialEntry(g, at, c.typ); ok {
			a.space.Constrain(v, pb.Implies(pb.Eq(c.offset, pb.Num(at)), pb.Eq(pb.Variable(v), entry.num)))
		}
	}
}
