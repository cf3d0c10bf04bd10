package infer

// A va_list begins with a cursor: a pointer into a block that stands for the
// variable arguments of one call, with an offset that counts them. Only an
// inlined call has arguments that are known.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

const variableArgument = "is a variable argument"

func (a *analysis) startList(list value, size pb.Term) {
	a.access(list, size, contract.Write)
	a.forgetList(list, size)
	if a.frame.caller != nil {
		b := a.newBlock(libraryBlock, "a va_list", zero, false)
		b.listed = append([]operand{}, a.frame.extra...)
		a.store(list, pointerTo(b, zero), a.pointerType())
	}
}

func (a *analysis) forgetList(list value, size pb.Term) {
	a.write(list, size, pb.True, event{kind: havocEvent, cause: "is part of a va_list"})
}

// cursorOf returns where in its arguments a va_list is, if that is known.
func (a *analysis) cursorOf(list value) (target, bool) {
	targets := a.cases(list)
	if len(targets) == 1 && targets[0].block.kind == stackBlock {
		targets = a.cases(a.load(a.memory, list, a.pointerType(), steering))
	}
	return targets[0], len(targets) == 1 && targets[0].block.listed != nil
}

func (a *analysis) nextArgument(list value, typ ir.Scalar) value {
	next, size := a.arbitrary(typ, variableArgument), pb.Num(a.pointerType().Size())
	a.access(list, size, contract.Write)
	cursor, known := a.cursorOf(list)
	if !known {
		a.forgetList(list, size)
		return next
	}
	after := cursor.offset.Plus(1)
	for i, arg := range cursor.block.listed {
		switch here := a.simplify(pb.Eq(cursor.offset, pb.Num(int64(i)))); {
		case arg.typ.Kind == typ.Kind && arg.typ.Bits == typ.Bits:
			next = a.choose(typ.Kind, here, a.convert(arg.value, arg.typ, typ), next)
		case !libc.PassedAlike(a.fn.Target, arg.typ, typ): // the list is out of step from here on
			after = a.space.Choose(here, pb.Num(int64(len(cursor.block.listed))), after)
		}
	}
	a.store(list, pointerTo(cursor.block, after), a.pointerType())
	return next
}

// callListed is callLibrary. It makes a call such as vsnprintf one of snprintf, if the va_list is known.
func (a *analysis) callListed(key string, operands []operand) value {
	direct, ok := libc.Unlisted(key)
	if !ok || len(operands) == 0 || operands[len(operands)-1].typ.Kind != ir.Pointer {
		return a.callLibrary(key, operands)
	}
	last := len(operands) - 1
	list := operands[last].value
	cursor, known := a.cursorOf(list)
	for _, t := range a.cases(list) {
		if t.block.kind == stackBlock { // and so not the cursor itself, passed by value
			a.forgetList(pointerTo(t.block, t.offset), pb.Num(a.pointerType().Size()))
		}
	}
	taken, fits := cursor.offset.Constant().Int64()
	if !known || !cursor.offset.IsConst() || !fits || taken < 0 || taken > int64(len(cursor.block.listed)) {
		return a.callLibrary(key, operands)
	}
	return a.callLibrary(direct, slices.Concat(operands[:last], cursor.block.listed[taken:]))
}
