package interp

// A handler of errors is often declared without noreturn, and only its use shows
// what it is: `if (i >= n) fatal("range");` or `require(i < n);`. No failure may
// rest on its returning.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// mayBeFatal reports whether the current call, of a function without a body, is like an assertion,
// or ends a handler: by itself, or as the last thing that the functions around it do.
func (r *run) mayBeFatal() bool {
	if call := r.frame.at; call.Type.Kind == ir.Void && slices.ContainsFunc(call.Args, isCondition) {
		return true
	}
	for f := r.frame; f != nil && !f.inModel() && finalCall(f.at.Block) == f.at; f = f.caller {
		if len(f.at.Block.Succs) > 0 {
			return r.isHandler(f.at.Block)
		}
	}
	return false
}

// isCondition reports whether v is the result of a comparison or of a logical operator.
func isCondition(v *ir.Instr) bool {
	for v.Op == ir.Convert {
		v = v.Args[0]
	}
	return v.Type.Kind == ir.Bool || v.Op == ir.Phi && v.Name == "" && !slices.ContainsFunc(v.Args, func(arg *ir.Instr) bool {
		return !(arg.Op == ir.Const && arg.Int>>1 == 0 || arg.Op == ir.Convert && arg.Args[0].Type.Kind == ir.Bool)
	})
}

// isHandler reports whether b, which ends in a call, ends one side of a branch whose other side looks less
// like an error. A call with no message that is handed what a loop computes is taken to be that loop's work.
func (m *Machine) isHandler(b *ir.Block) bool {
	call := finalCall(b)
	message := m.hasMessage(call)
	if len(b.Succs) != 1 || !message && b.Loop != nil && slices.ContainsFunc(call.Args, func(arg *ir.Instr) bool { return b.Loop.Contains(arg.Block) }) {
		return false
	}
	join := b.Succs[0]
	return slices.ContainsFunc(join.Preds, func(other *ir.Block) bool {
		// The way into a loop and the way round it are not sides of one branch.
		if other == b || (other.Index < join.Index) != (b.Index < join.Index) {
			return false
		}
		return !m.endsInUnknown(other) || message && !m.hasMessage(finalCall(other))
	})
}

func (m *Machine) hasMessage(call *ir.Instr) bool {
	return slices.ContainsFunc(call.Args, func(arg *ir.Instr) bool {
		if arg.Op != ir.GlobalAddr {
			return false
		}
		g, _ := m.findGlobal(arg.Name)
		return g.Literal
	})
}

// endsInUnknown reports whether the last thing that b does, itself or through a few calls, may be to call a function without a body.
func (m *Machine) endsInUnknown(b *ir.Block) bool {
	const deepest = 4
	for range deepest {
		call := finalCall(b)
		if call == nil || call.Op == ir.CallPointer {
			return call != nil
		}
		c := m.callee(call, call.Name)
		if c.body == nil || c.body.Pos.Line == 0 {
			return c.body == nil && !c.signature.Attrs.Pure
		}
		b = c.body.Blocks[len(c.body.Blocks)-1]
	}
	return false
}

// finalCall returns the call after which b only jumps or returns, if its result is not used.
func finalCall(b *ir.Block) *ir.Instr {
	last := len(b.Instrs) - 1
	if len(b.Instrs[last].Args) > 0 { // a condition or a result
		return nil
	}
	for last--; last >= 0 && b.Instrs[last].Op == ir.EndLocal; {
		last--
	}
	if last < 0 || b.Instrs[last].Op != ir.Call && b.Instrs[last].Op != ir.CallPointer {
		return nil
	}
	call := b.Instrs[last]
	if len(b.Succs) > 0 && slices.ContainsFunc(b.Succs[0].Instrs, func(user *ir.Instr) bool { return slices.Contains(user.Args, call) }) {
		return nil
	}
	return call
}
