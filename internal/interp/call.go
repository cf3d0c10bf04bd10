package interp

import (
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
)

// An argument is a value with the type that it was passed as.
type argument struct {
	value
	typ ir.Scalar
}

func (f *frame) arguments(instrs []*ir.Instr) []argument {
	args := make([]argument, len(instrs))
	for i, instr := range instrs {
		args[i] = argument{f.regs[instr.ID], instr.Type}
	}
	return args
}

// A callee is the best that is known of a function: a body or model, a contract, or a declaration.
type callee struct {
	body      *ir.Function
	contract  *contract.Contract
	signature ir.Signature
}

// A calleeKey holds the call as well, because a model may be made for it alone.
type calleeKey struct {
	call *ir.Instr
	key  string
}

func (m *Machine) callee(call *ir.Instr, key string) *callee {
	if c := m.callees[calleeKey{call, key}]; c != nil {
		return c
	}
	c := &callee{}
	m.callees[calleeKey{call, key}] = c
	if fn := m.scope.Function(key); fn != nil {
		if c.signature = fn.Signature; len(fn.Blocks) > 0 {
			c.body = fn
			return c
		}
	}
	if m.options.Contract != nil {
		c.contract = m.options.Contract(key)
	}
	if c.contract == nil {
		c.body = libc.Model(m.scope, m.target, key, call)
	}
	return c
}

func (r *run) callPointer(f *frame, instr *ir.Instr) value {
	p := f.arg(instr, 0)
	switch {
	case p.block == nullBlock && !p.unknown():
		r.vagueAccess(p, number(1), false)
	case !p.unknown() && p.bits == 0 && r.statics[staticKey{r.blocks[p.block].name, true}] == p.block:
		r.relyOn(p)
		return r.call(f, instr, r.blocks[p.block].name, instr.Args[1:])
	case p.unknown() && r.blurred:
		r.stop(Inconclusive) // it may be one of the program's own functions, and never return
	}
	return r.callUnknown(&ir.Signature{}, f.arguments(instr.Args[1:]))
}

func (r *run) call(f *frame, instr *ir.Instr, key string, operands []*ir.Instr) value {
	c := r.callee(instr, key)
	switch {
	case c.contract != nil:
		return r.callByContract(c.contract, f.arguments(operands), instr.Type)
	case c.body == nil:
		return r.callUnknown(&c.signature, f.arguments(operands))
	}
	params := c.body.Params
	args := make([]value, len(params))
	for i := range args {
		if args[i] = unknownValue; i < len(operands) {
			args[i] = r.pass(f.regs[operands[i].ID], operands[i].Type, r.scalar(params[i].Type))
		}
	}
	var extra []argument
	if c.body.Variadic && len(operands) > len(params) {
		extra = f.arguments(operands[len(params):])
	}
	result := r.invoke(c.body, args, extra)
	if instr.Type.Kind == ir.Void || c.body.Result == nil {
		return unknownValue
	}
	return r.pass(result, r.scalar(c.body.Result), instr.Type)
}

// scalar returns the type in which a value of a declared type is passed.
func (r *run) scalar(t *ir.Type) ir.Scalar {
	if t.Kind == ir.Struct || t.Kind == ir.Union {
		return r.pointerType()
	}
	return t.Scalar
}

// pass hands a value from one side of a call to the other, which may have declared another type.
func (r *run) pass(v value, from, to ir.Scalar) value {
	if from.Kind == ir.Void || (from.Kind == ir.Float) != (to.Kind == ir.Float) {
		return unknownValue
	}
	return r.convert(v, from, to)
}

// callUnknown calls a function of which there is only a declaration.
func (r *run) callUnknown(sig *ir.Signature, args []argument) value {
	r.checkDeclared(sig, args)
	switch {
	case sig.Attrs.NoReturn:
		r.stop(Exited)
	case sig.Attrs.ReturnsTwice, !sig.Attrs.Pure && r.mayBeFatal():
		r.stop(Inconclusive)
	}
	for _, arg := range args {
		r.share(arg.block)
	}
	if !sig.Attrs.Pure || len(sig.Params) > 0 && sig.Params[0].Hidden {
		r.clobber()
	}
	if len(sig.Attrs.AllocSize) == 0 {
		return unknownValue
	}
	size := number(1)
	for _, i := range sig.Attrs.AllocSize {
		size = r.times(size, r.count(args, i))
	}
	if r.tooLarge(size) {
		return unknownValue
	}
	p := r.heapBlock(size, 0)
	r.obscure(r.blocks[p.block])
	r.share(p.block)
	return p
}

// checkDeclared holds a call to what the attributes and parameters of its declaration need.
func (r *run) checkDeclared(sig *ir.Signature, args []argument) {
	pointer := func(i int) bool { return i < len(args) && i < len(sig.Params) && args[i].typ.Kind == ir.Pointer }
	need := func(i int, count value, write bool) {
		element := int64(1)
		if t := sig.Params[i].Type.Elem; t != nil {
			element = max(1, t.Size)
		}
		r.access(args[i].value, r.times(count, number(element)), write)
	}
	for _, i := range sig.Attrs.NonNull {
		if pointer(i) && args[i].block == nullBlock && !args[i].unknown() {
			r.vagueAccess(args[i].value, number(1), false)
		}
	}
	for i, p := range sig.Params {
		if pointer(i) && p.AtLeast > 0 {
			need(i, number(p.AtLeast), false)
		}
	}
	for _, a := range sig.Attrs.Access {
		switch {
		case !pointer(a.Pointer) || !a.Read && !a.Write:
		case a.Count >= 0:
			need(a.Pointer, r.count(args, a.Count), a.Write)
		case !args[a.Pointer].isNull():
			need(a.Pointer, number(1), a.Write)
		}
	}
}

// count returns an argument as a size. It is unknown if it is missing or negative.
func (r *run) count(args []argument, i int) value {
	if i >= len(args) || args[i].typ.Kind != ir.Int || args[i].typ.Signed && args[i].int() < 0 {
		return unknownValue
	}
	return r.convert(args[i].value, args[i].typ, sizeType)
}

// times multiplies sizes, and gives the largest size for a product that is larger still.
func (r *run) times(a, b value) value {
	if !a.unknown() && !b.unknown() && exact(a.bits, sizeType).Mul(exact(b.bits, sizeType)).BitLen() > 64 {
		return noLimit
	}
	return r.arithmetic(ir.Mul, sizeType, sizeType, a, b)
}

func (r *run) pointerType() ir.Scalar {
	return ir.Scalar{Kind: ir.Pointer, Bits: uint8(r.target.PointerBits)}
}

// startArguments carries out an ir.VaStart. A va_list begins with a pointer into a list of arguments.
func (r *run) startArguments(f *frame, list value, size int64) {
	r.blurred = true // whoever gets the list can reach the blocks of its pointers
	id := r.addBlock(&block{unsized: true, arguments: append([]argument{}, f.extra...)})
	r.fill(list, value{}, number(size))
	r.store(list, value{block: id}, r.pointerType())
}

// remaining returns the arguments that a cursor has still to give.
func (r *run) remaining(cursor value) []argument {
	if cursor.unknown() || cursor.block == nullBlock || r.blocks[cursor.block].arguments == nil {
		r.stop(Inconclusive)
	}
	all := r.blocks[cursor.block].arguments
	return all[min(cursor.bits, uint64(len(all))):]
}

// nextArgument carries out an ir.VaArg.
func (r *run) nextArgument(list value, t ir.Scalar) value {
	cursor := r.load(list, r.pointerType())
	args := r.remaining(cursor)
	if len(args) == 0 {
		r.stop(Inconclusive)
	}
	if !libc.PassedAlike(r.target, args[0].typ, t) {
		r.stop(Inconclusive)
	}
	r.store(list, r.advance(cursor, 1), r.pointerType())
	return r.taken(args[0], t)
}

// taken returns a variable argument as the type that its reader expects.
func (r *run) taken(arg argument, t ir.Scalar) value {
	if t.Bits > arg.typ.Bits {
		return unknownValue
	}
	return r.pass(arg.value, arg.typ, t)
}
