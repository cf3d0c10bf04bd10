package link

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// markUsage sets Function.AddressTaken and Global.Fixed.
func (p *Program) markUsage() {
	changes := map[string]bool{} // globals that are written, or whose address gets out
	takeAddress := func(key string) {
		if f := p.functions[key]; f != nil {
			f.AddressTaken = true
		}
	}
	for _, g := range p.globals {
		for _, a := range g.Addresses {
			if a.Function {
				takeAddress(a.Key)
			} else {
				changes[a.Key] = true
			}
		}
	}
	for _, f := range p.defined {
		for v := range f.References {
			if v.Op == ir.FuncAddr {
				takeAddress(v.Name)
			}
		}
		p.findChanges(f, changes)
	}
	for key, g := range p.globals {
		g.Fixed = g.Defined && (g.Const || g.Linkage == ir.Internal && !changes[key])
	}
}

// findChanges follows each use that may write or keep a pointer back to the
// globals that the pointer may come from.
func (p *Program) findChanges(f *ir.Function, changes map[string]bool) {
	followed := make([]bool, f.Values)
	var follow func(*ir.Instr)
	follow = func(v *ir.Instr) {
		if v.Type.Kind != ir.Pointer || followed[v.ID] {
			return
		}
		switch followed[v.ID] = true; v.Op {
		case ir.GlobalAddr:
			changes[v.Name] = true
		case ir.PtrAdd, ir.Phi:
			for _, arg := range v.Args {
				follow(arg)
			}
		}
	}
	var used []bool
	for _, b := range f.Blocks {
		for _, v := range b.Instrs {
			if v.Op == ir.Call && v.Type.Kind == ir.Pointer && used == nil {
				used = usedValues(f)
			}
			for i, arg := range v.Args {
				if !onlyReads(v, i) && !(v.Op == ir.Call && (v.Type.Kind != ir.Pointer || !used[v.ID]) && p.libraryOnlyReads(v, i)) {
					follow(arg)
				}
			}
		}
	}
}

func usedValues(f *ir.Function) []bool {
	used := make([]bool, f.Values)
	for _, b := range f.Blocks {
		for _, v := range b.Instrs {
			for _, arg := range v.Args {
				used[arg.ID] = true
			}
		}
	}
	return used
}

// onlyReads reports whether v itself leaves alone what its operand points to.
func onlyReads(v *ir.Instr, operand int) bool {
	switch v.Op {
	case ir.Load:
		return !v.Volatile
	case ir.Copy:
		return operand == 1
	case ir.PtrAdd, ir.Phi, ir.PtrDiff, ir.Eq, ir.Ne, ir.Lt, ir.Le, ir.Read:
		return true
	}
	return false
}

// libraryOnlyReads reports whether a call is to a function of the system that
// takes the argument as a pointer to const characters or void, and has no parameter
// through which to hand a pointer back, as strtol has, or to call back.
func (p *Program) libraryOnlyReads(call *ir.Instr, argument int) bool {
	f := p.functions[call.Name]
	if f == nil || !f.System || len(f.Blocks) > 0 || argument >= len(f.Params) {
		return false
	}
	elem := f.Params[argument].Type.Elem
	return elem != nil && elem.Const && !slices.ContainsFunc(f.Params, func(param ir.Parameter) bool {
		return param.Type.Elem != nil && param.Type.Elem.Kind != ir.Int && param.Type.Elem.Kind != ir.Void
	})
}
