package link

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// A hook is one call that the C runtime makes, at the wish of unit.
type hook struct {
	ir.Hook
	function *ir.Function
	unit     *unit
}

// hooks returns the constructors, destructors and listed functions, by priority.
func (p *Program) hooks(t *table) (all []hook) {
	for _, u := range t.units {
		for _, d := range u.definitions {
			if d.symbol.definition != d {
				continue
			}
			if f := d.function; f != nil && f.Hook != (ir.Hook{}) {
				all = append(all, hook{f.Hook, f, u})
			} else if g := d.global; g != nil && g.Hook != (ir.Hook{}) {
				first := len(all)
				for _, a := range g.Addresses {
					if f := p.functions[a.Key]; a.Function && f != nil {
						all = append(all, hook{g.Hook, f, u})
					}
				}
				if g.Hook.Backward {
					slices.Reverse(all[first:])
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b hook) int { return a.Priority - b.Priority })
	return all
}

// surroundMain makes each main begin and end by calling the hooks of its program.
func (p *Program) surroundMain(t *table) {
	hooks := p.hooks(t)
	for _, s := range t.symbols["main"] {
		main := s.definition.function
		for _, h := range slices.Backward(hooks) {
			if main == nil || !mayShareProgram(s.definition.unit, h.unit) {
				continue
			}
			if entry := main.Blocks[0]; h.Before {
				insertCall(main, entry, slices.IndexFunc(entry.Instrs, func(v *ir.Instr) bool { return v.Op > ir.Phi }), h.function)
			}
			for _, b := range main.Blocks {
				if last := len(b.Instrs) - 1; h.After && b.Instrs[last].Op == ir.Return {
					insertCall(main, b, last, h.function)
				}
			}
		}
	}
}

func insertCall(caller *ir.Function, b *ir.Block, at int, callee *ir.Function) {
	site := &ir.Site{Index: len(caller.Sites), Pos: caller.Pos, Text: callee.Name + "()", Length: len(caller.Name)}
	call := &ir.Instr{Op: ir.Call, ID: caller.Values, Name: callee.Key, Site: site, Block: b}
	b.Instrs, caller.Sites, caller.Values = slices.Insert(b.Instrs, at, call), append(caller.Sites, site), caller.Values+1
}
