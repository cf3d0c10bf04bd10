package infer

// Reading the initial values of globals.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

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
	offsets, ok := entries(c, c.span.Meet(a.cellAnywhere(c.block, c.offset, c.typ).span), mostTargets)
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
