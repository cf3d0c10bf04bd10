package infer

import (
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// parameters returns the values that the function starts with.
func (a *analysis) parameters() []value {
	args := make([]value, len(a.fn.Params))
	for i, p := range a.fn.Params {
		switch typ := a.scalarOf(p.Type); {
		case typ.Kind == ir.Int:
			args[i] = integer(pb.Variable(a.input(variable{kind: contract.Param, param: i, typ: typ}, rangeOf(typ))))
		case typ.Kind != ir.Pointer:
			a.world.unnamed = true
		case !a.options.Entry:
			args[i] = a.callersPointer(i, nil, zero)
		case i == 1 && a.scalarOf(a.fn.Params[0].Type).Kind == ir.Int && isStringList(p.Type):
			args[i] = a.argumentVector(args[0].num)
		case p.Hidden || p.Type.Kind != ir.Pointer:
			args[i] = pointerTo(a.newBlock(stackBlock, "`"+p.Name+"`", pb.Num(recordSize(p)), false), zero)
		default:
			args[i] = a.unknownPointer("is an argument of an entry point")
		}
	}
	return args
}

func recordSize(p ir.Parameter) int64 {
	if p.Type.Kind == ir.Pointer {
		return p.Type.Elem.Size
	}
	return p.Type.Size
}

func isStringList(t *ir.Type) bool {
	return t.Kind == ir.Pointer && t.Elem.Kind == ir.Pointer && t.Elem.Elem.Size == 1
}

func (a *analysis) argumentVector(count pb.Term) value {
	a.assume(pb.Ge(count, zero))
	b := a.newBlock(libraryBlock, "`argv`", count.Plus(1).Scale(pb.N(a.pointerType().Size())), false)
	b.argv = true
	return pointerTo(b, zero)
}

// argument returns an element of argv: a string, or null for the last.
func (a *analysis) argument(c cell) value {
	length := pb.Variable(a.space.FreshSince(a.space.StampOf(c.offset), symbolic.Between(pb.N(0), pb.N(1<<30))))
	b := &block{kind: libraryBlock, name: "an argument of the program", size: length.Plus(1), sized: true, isNull: pb.False}
	b.stamp, b.argument = a.space.StampOf(c.offset), &c.offset
	o := a.originAt(a.world.start, b)
	o.zeros = append(o.zeros, firstZero{from: zero, at: length, width: 1})
	a.escape(pointerTo(b, zero))
	return a.choose(ir.Pointer, pb.Lt(c.end(), c.block.size), pointerTo(b, zero), pointerTo(a.world.null, zero))
}
