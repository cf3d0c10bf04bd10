package libc

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

var boolean = ir.Scalar{Kind: ir.Bool}

// lower makes a model of a compiled row: it has no sites, and its primitives are instructions.
func lower(fn *ir.Function, unit *ir.Unit) {
	for _, block := range fn.Blocks {
		instrs := block.Instrs
		block.Instrs = nil
		add := func(op ir.Op, t ir.Scalar, args ...*ir.Instr) *ir.Instr {
			instr := &ir.Instr{Op: op, Type: t, ID: fn.Values, Args: args, Block: block}
			fn.Values++
			block.Instrs = append(block.Instrs, instr)
			return instr
		}
		for _, instr := range instrs {
			if instr.Site = nil; instr.Op == ir.Call {
				if instr.Name == "__stop" {
					continue // the Unreachable after it says all
				}
				lowerCall(instr, unit)
			}
			// C has only ints where these two have a Bool.
			switch instr.Op {
			case ir.Concrete:
				instr.Op, instr.Args = ir.Convert, []*ir.Instr{add(ir.Concrete, boolean)}
			case ir.Assume:
				condition := instr.Args[0]
				if instr.Args[0] = asBool(condition); instr.Args[0] == nil {
					instr.Args[0] = add(ir.Ne, boolean, condition, add(ir.Const, condition.Type))
				}
			case ir.Branch:
				branchOnConcrete(instr)
			}
			block.Instrs = append(block.Instrs, instr)
		}
	}
}

// asBool returns the Bool that an integer was converted from, or nil.
func asBool(integer *ir.Instr) *ir.Instr {
	if integer.Op == ir.Convert && integer.Args[0].Type.Kind == ir.Bool {
		return integer.Args[0]
	}
	return nil
}

// branchOnConcrete makes a branch that tests __concrete() do so directly, so
// that a reader of the model sees which side is whose.
func branchOnConcrete(branch *ir.Instr) {
	test, negated := branch.Args[0], false
	for test.Op == ir.Not {
		test, negated = test.Args[0], !negated
	}
	if test.Op != ir.Eq && test.Op != ir.Ne {
		return
	}
	if concrete := asBool(test.Args[0]); concrete != nil && concrete.Op == ir.Concrete {
		if branch.Args[0] = concrete; negated != (test.Op == ir.Eq) {
			slices.Reverse(branch.Block.Succs)
		}
	}
}

// primitives are matched by prefix. Those marked take the instruction's Int as their last argument.
var primitives = [...]struct {
	prefix   string
	op       ir.Op
	constant bool
}{
	{"__alloc", ir.Alloc, true},
	{"__realloc", ir.Realloc, false},
	{"__free", ir.Free, false},
	{"__copy", ir.Copy, false},
	{"__fill", ir.Fill, false},
	{"__apart", ir.Apart, false},
	{"__read", ir.Read, false},
	{"__produce", ir.Produce, true},
	{"__strlen", ir.Strlen, true},
	{"__input", ir.Input, true},
	{"__arbitrary", ir.Arbitrary, false},
	{"__assume", ir.Assume, false},
	{"__concrete", ir.Concrete, false},
	{"__unmodelled", ir.Unmodelled, false},
	{nativePrefix, ir.Native, false},
}

const nativePrefix = "__native_"

// lowerCall turns the call of a primitive into its instruction, and keeps that
// of another row from reaching a function of the program.
func lowerCall(call *ir.Instr, unit *ir.Unit) {
	name := call.Name
	if table()[name].kind == functionRow {
		call.Name = builtinKey(name)
		return
	}
	for _, p := range primitives {
		if !strings.HasPrefix(name, p.prefix) {
			continue
		}
		call.Op, call.Name, call.Decl = p.op, "", nil
		if last := len(call.Args) - 1; p.constant {
			call.Int, call.Args = call.Args[last].Int, call.Args[:last]
		}
	}
	switch call.Op {
	case ir.Native:
		call.Name = strings.TrimPrefix(name, nativePrefix)
	case ir.Unmodelled:
		literal := call.Args[0]
		at := slices.IndexFunc(unit.Globals, func(g *ir.Global) bool { return g.Key == literal.Name })
		call.Name, call.Args = strings.TrimRight(string(unit.Globals[at].Init), "\x00"), nil
		literal.Op, literal.Name = ir.Null, ""
	}
}
