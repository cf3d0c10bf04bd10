package interp

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// A frame is one call of a function that has a body or a model.
type frame struct {
	fn      *ir.Function
	caller  *frame
	depth   int
	context uint32
	at      *ir.Instr // the instruction that is running
	regs    []value   // by Instr.ID
	args    []value
	extra   []argument // those for the "..."
	locals  []local
}

// A local is a block that ends with its frame at the latest.
type local struct {
	instr *ir.Instr
	block blockID
}

func (f *frame) arg(instr *ir.Instr, i int) value { return f.regs[instr.Args[i].ID] }

// contextDepth is the number of calls that tell points apart.
const contextDepth = 6

// invoke runs a function on arguments of its parameters' types.
func (r *run) invoke(fn *ir.Function, args []value, extra []argument) value {
	f := &frame{fn: fn, caller: r.frame, args: args, extra: extra}
	if caller := r.frame; caller != nil {
		if f.depth, f.context = caller.depth+1, caller.context; f.depth <= contextDepth {
			f.context = f.context*1_000_003 + uint32(caller.at.ID) + 1
		}
	}
	if f.depth > depthLimit {
		r.stop(OutOfBudget)
	}
	const valueBytes, callCost = 16, 8
	r.spend(callCost)
	r.reserve(valueBytes * int64(fn.Values))
	if len(r.free) < fn.Values {
		r.registers = make([]value, max(2*len(r.registers), 2*fn.Values))
		r.free = r.registers
	}
	f.regs, r.free = r.free, r.free[fn.Values:]

	r.frame = f
	result := r.execute(f)
	for _, l := range f.locals {
		r.endBlock(l.block)
	}
	r.frame = f.caller

	if &f.regs[len(f.regs)-1] == &r.registers[len(r.registers)-1] {
		r.free = f.regs
	} else {
		r.free = r.registers // the frames that remain all lie in earlier slices
	}
	r.room += valueBytes * int64(fn.Values)
	return result
}

// execute runs the body of a frame's function. The commonest instructions are carried out here.
func (r *run) execute(f *frame) value {
	regs := f.regs
	block, first := f.fn.Blocks[0], 0
	for {
		r.spend(int64(len(block.Instrs)))
		if f.caller == nil {
			r.outcome.Visited[block.Index] = true
		}
		last := len(block.Instrs) - 1
		for _, instr := range block.Instrs[first:last] {
			f.at = instr
			var v value
			switch args := instr.Args; instr.Op {
			case ir.Const:
				v = r.constant(instr)
			case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Rem, ir.And, ir.Or, ir.Xor, ir.Shl, ir.Shr:
				v = r.arithmetic(instr.Op, instr.Type, args[1].Type, regs[args[0].ID], regs[args[1].ID])
			case ir.Eq, ir.Ne, ir.Lt, ir.Le:
				v = r.compare(instr.Op, args[0].Type, regs[args[0].ID], regs[args[1].ID])
			case ir.Not:
				v = regs[args[0].ID]
				v.bits ^= 1
			case ir.Convert:
				v = r.convert(regs[args[0].ID], args[0].Type, instr.Type)
			case ir.PtrAdd:
				v = r.move(regs[args[0].ID], regs[args[1].ID], args[1].Type, instr.Int)
			case ir.Load:
				v = r.load(regs[args[0].ID], instr.Type)
			case ir.Store:
				r.store(regs[args[0].ID], regs[args[1].ID], args[1].Type)
			default:
				v = r.step(f, instr)
			}
			regs[instr.ID] = v
		}
		exit := block.Instrs[last]
		f.at = exit
		side := 0
		switch exit.Op {
		case ir.Unreachable:
			r.stop(Exited)
		case ir.Return:
			if len(exit.Args) == 0 {
				return unknownValue
			}
			return f.arg(exit, 0)
		case ir.Branch:
			condition := f.arg(exit, 0)
			if condition.unknown() {
				if block, first = r.skip(f, block); block == nil {
					return unknownValue
				}
				continue
			}
			r.relyOn(condition)
			side = 1 - int(condition.bits)
		}
		next := block.Succs[side]
		block, first = next, r.enter(regs, block, next)
	}
}

// enter gives the phis of a block their values, all at once, and returns how many there are.
func (r *run) enter(regs []value, from, to *ir.Block) int {
	if to.Instrs[0].Op != ir.Phi {
		return 0
	}
	edge := slices.Index(to.Preds, from)
	values := r.scratch[:0]
	for _, phi := range to.Instrs {
		if phi.Op != ir.Phi {
			break
		}
		values = append(values, regs[phi.Args[edge].ID])
	}
	for i, v := range values {
		regs[to.Instrs[i].ID] = v
	}
	r.scratch = values
	return len(values)
}

// relyOn notes that what happens next depends on v.
func (r *run) relyOn(v value) {
	if v.tag&unwritten != 0 {
		r.outcome.Unwritten = true
	}
}

func (r *run) constant(instr *ir.Instr) value {
	switch {
	case instr.Type.Kind == ir.Float:
		return floatValue(instr.Float, instr.Type)
	case instr.Type.Bits > 64:
		return r.wide(exact(uint64(instr.Int), instr.Type), instr.Type)
	}
	return number(instr.Int)
}

// step carries out any of the other instructions.
func (r *run) step(f *frame, instr *ir.Instr) value {
	arg := func(i int) value { return f.arg(instr, i) }
	size := func(i int) value { return r.convert(arg(i), instr.Args[i].Type, sizeType) }
	switch instr.Op {
	case ir.Null:
	case ir.Undef:
		return r.unwrittenValue(instr.Type)
	case ir.Param:
		return f.args[instr.Int]
	case ir.GlobalAddr:
		return value{block: r.global(instr.Name)}
	case ir.FuncAddr:
		return value{block: r.function(instr.Name)}
	case ir.PtrDiff:
		return r.distance(arg(0), arg(1), instr.Type)
	case ir.Local:
		return r.startLocal(f, instr, size(0))
	case ir.EndLocal:
		if p := arg(0); p.block > absoluteBlock && !p.unknown() {
			r.endBlock(p.block)
		}
	case ir.Subscript:
		r.subscript(instr, arg(0), arg(1))
	case ir.Copy:
		r.copy(arg(0), arg(1), size(2))
	case ir.Fill:
		r.fill(arg(0), r.convert(arg(1), instr.Args[1].Type, byteType), size(2))
	case ir.Call:
		return r.call(f, instr, instr.Name, instr.Args)
	case ir.CallPointer:
		return r.callPointer(f, instr)
	case ir.VaStart:
		r.startArguments(f, arg(0), instr.Int)
	case ir.VaArg:
		return r.nextArgument(arg(0), instr.Type)
	case ir.Alloc:
		return r.allocate(size(0), instr.Int)
	case ir.Realloc:
		return r.reallocate(arg(0), size(1))
	case ir.Free:
		r.release(arg(0))
	case ir.Apart:
		r.apart(arg(0), size(1), arg(2), size(3))
	case ir.Read:
		r.access(arg(0), size(1), false)
	case ir.Produce:
		r.produce(arg(0), size(1), instr.Int)
	case ir.Strlen:
		limit := noLimit
		if len(instr.Args) > 1 {
			limit = size(1)
		}
		return r.convert(r.strlen(arg(0), limit, instr.Int), sizeType, instr.Type)
	case ir.Input:
		return r.input(instr, arg(0), arg(1))
	case ir.Arbitrary:
		return unknownValue
	case ir.Assume:
		r.assume(arg(0))
	case ir.Concrete:
		return truth(true)
	case ir.Native:
		return r.native(instr.Name, f.arguments(instr.Args))
	default:
		r.stop(Inconclusive)
	}
	return value{}
}

func (r *run) assume(condition value) {
	r.relyOn(condition)
	switch {
	case condition.unknown():
		r.stop(Inconclusive)
	case condition.bits == 0:
		r.stop(Exited)
	}
}

// stack returns the sites that lead to the current instruction, and the library function that it lies in.
func (r *run) stack() (steps []Step, library string) {
	for f := r.frame; f != nil; f = f.caller {
		if !f.inModel() {
			steps = append(steps, f.step())
		} else if len(steps) == 0 {
			library = f.fn.Name
		}
	}
	if at := r.frame.at; at.Op == ir.Call && library == "" {
		library = at.Name
	}
	slices.Reverse(steps)
	return steps, library
}

// outerArguments returns the known integers that the function which is run has passed to one of the program's.
func (r *run) outerArguments() []Argument {
	f := r.frame
	for f.depth > 1 {
		f = f.caller
	}
	if f.depth == 0 || f.inModel() {
		return nil
	}
	var args []Argument
	for i, p := range f.fn.Params {
		if p.Type.Kind == ir.Int && !f.args[i].unknown() {
			args = append(args, Argument{p.Name, r.operand(f.args[i], p.Type.Scalar).Value.String()})
		}
	}
	return args
}

func (f *frame) inModel() bool { return f.fn.Pos.Line == 0 && f.caller != nil }

func (f *frame) step() Step {
	if f.at.Site == nil {
		return Step{f.fn.Key, -1}
	}
	return Step{f.fn.Key, f.at.Site.Index}
}

// program returns the innermost frame that is the program's own, and the name of what it is calling.
func (r *run) program() (f *frame, callee string) {
	for f, callee = r.frame, r.frame.at.Name; f.inModel(); f = f.caller {
		callee = f.fn.Name
	}
	return f, callee
}

// position returns the place in the source that is running, if it is known.
func (r *run) position() *ir.Pos {
	if f, _ := r.program(); f.at.Site != nil {
		return &f.at.Site.Pos
	}
	return nil
}
