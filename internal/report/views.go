package report

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
)

// withViews gives each void * parameter the type of the struct that the function
// uses it as, so that memory reads as ud->depth and not as a cast and an offset.
// It also returns a line that says so for each.
func withViews(d contract.Declared, fn *ir.Function) (viewed contract.Declared, lines []string) {
	sig := *d.Signature
	sig.Params = slices.Clone(sig.Params)
	for i, p := range sig.Params {
		isUsed := func(r contract.Range) bool {
			b := d.Contract.Bases[r.Base]
			return b.Kind == contract.ParamBase && b.Param == i
		}
		if p.Type.Kind != ir.Pointer || p.Type.Elem.Kind != ir.Void || !slices.ContainsFunc(d.Contract.Ranges, isUsed) {
			continue
		}
		if record := viewOf(fn, i, d.Scope); record != nil {
			pointer := *p.Type
			pointer.Elem = record
			sig.Params[i].Type = &pointer
			lines = append(lines, p.Name+": used as "+contract.Declaration(record.Spelling, "*"))
		}
	}
	d.Signature = &sig
	return d, lines
}

// viewOf returns the one struct whose members a function reaches through a
// parameter, or as which it passes the parameter on, or else nil.
func viewOf(fn *ir.Function, param int, scope ir.Scope) (view *ir.Type) {
	for _, b := range fn.Blocks {
		for _, in := range b.Instrs {
			for i, arg := range in.Args {
				if arg.Op != ir.Param || arg.Int != int64(param) {
					continue
				}
				switch record := recordAt(in, i, scope); {
				case record == nil || len(record.Fields) < 2: // one member is only a way to read unaligned bytes
				case view == nil:
					view = record
				case !slices.EqualFunc(view.Fields, record.Fields, sameField):
					return nil
				}
			}
		}
	}
	return view
}

// recordAt returns the type that an instruction takes an operand to point to, or nil.
func recordAt(in *ir.Instr, operand int, scope ir.Scope) *ir.Type {
	switch in.Op {
	case ir.PtrAdd:
		return in.Decl
	case ir.Call:
		if callee := scope.Function(in.Name); callee != nil && operand < len(callee.Params) {
			return callee.Params[operand].Type.Elem
		}
	}
	return nil
}
