package infer

import (
	"cmp"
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
			a.relate(symbolic.VarsOf(v)[0], pb.Implies(pb.And(c.exists(), pb.Eq(old.offset, c.offset)), pb.Eq(v, a.space.Wrap(old.value.num, rangeOf(c.typ)))))
		}
	}
}

func (a *analysis) newOriginValue(e *event, c cell) value {
	stamp := max(e.stamp, a.space.StampOf(c.offset))
	initial := a.hasInitialValue(e, c.block)
	a.world.unnamed = a.world.unnamed || e.kind == startEvent && !initial && !a.options.Entry
	if c.typ.Kind == ir.Pointer {
		switch {
		case a.nameable(e, c.offset) && !initial:
			return a.callersPointer(0, c.block, c.offset)
		case e.kind == birthEvent && c.block.argv:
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
			a.world.causes[v] = cmp.Or(e.cause, "an array holds")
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
