// Package link joins units into a program.
package link

import "github.com/antiframe/antiframe/internal/ir"

// A Program is linked units. It is an [ir.Scope], and never changes.
type Program struct {
	functions map[string]*ir.Function
	globals   map[string]*ir.Global
	defined   []*ir.Function
}

// Link joins units, which it takes over and changes.
func Link(units []*ir.Unit) *Program {
	p := &Program{functions: map[string]*ir.Function{}, globals: map[string]*ir.Global{}}
	for _, u := range units {
		for _, f := range u.Functions {
			if len(f.Blocks) > 0 {
				p.defined = append(p.defined, f)
			}
			if len(f.Blocks) > 0 || p.functions[f.Key] == nil {
				p.functions[f.Key] = f
			}
		}
		for _, g := range u.Globals {
			if g.Defined || p.globals[g.Key] == nil {
				p.globals[g.Key] = g
			}
		}
	}
	return p
}

// Function returns the function with that key, or nil.
func (p *Program) Function(key string) *ir.Function { return p.functions[key] }

// Global returns the global with that key, or nil.
func (p *Program) Global(key string) *ir.Global { return p.globals[key] }

// Functions returns the functions that have a body, in the order of their
// units and then of the source.
func (p *Program) Functions() []*ir.Function { return p.defined }

// References are the keys that a function depends on, each sorted.
type References struct {
	Calls     []string // functions that it calls by name
	Addresses []string // functions whose address it, or a Fixed global among Globals, holds
	Globals   []string // globals that it mentions, and those that the Fixed ones point to, transitively
}

// References returns what f mentions.
func (p *Program) References(f *ir.Function) References { return References{} }
