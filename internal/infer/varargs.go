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
	a.write(list, size, pb.True, event{kind: havocEvent, cause: "is part of a va_list"})
	if a.frame.caller != nil {
		b := a.newBlock(libraryBlock, "a va_list", zero, false)
		b.listed = append([]operand{}, a.frame.extra...)
		a.store(list, pointerTo(b, zero), a.pointerType())
	}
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
		a.write(list, size, pb.True, event{kind: havocEvent, cause: "is part of a va_list"})
		return next
	}
	a.store(list, pointerTo(cursor.block, cursor.offset.Plus(1)), a.pointerType())
	for i, arg := range cursor.block.listed {
		if arg.typ.Kind == typ.Kind && arg.typ.Bits == typ.Bits {
			next = a.choose(typ.Kind, a.simplify(pb.Eq(cursor.offset, pb.Num(int64(i)))), a.convert(arg.value, arg.typ, typ), next)
		}
	}
	return next
}

// unlist turns a call such as vsnprintf into one of snprintf, if the va_list is known.
func (a *analysis) unlist(key string, operands []operand) (string, []operand) {
	direct, ok := libc.Unlisted(key)
	if !ok || len(operands) == 0 || operands[len(operands)-1].typ.Kind != ir.Pointer {
		return key, operands
	}
	last := len(operands) - 1
	cursor, known := a.cursorOf(operands[last].value)
	taken, fits := cursor.offset.Constant().Int64()
	if !known || !cursor.offset.IsConst() || !fits || taken < 0 || taken > int64(len(cursor.block.listed)) {
		return key, operands
	}
	return direct, slices.Concat(operands[:last], cursor.block.listed[taken:])
}
