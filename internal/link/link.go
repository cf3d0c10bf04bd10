// Package link joins units into a program.
//
// A compilation database is not quite a program: it may hold several with a
// main each, one file twice, and a header's static functions once for every
// file that includes it. So linking never fails. It sorts the definitions of a
// key into symbols (symbols.go): copies become one symbol, and rivals stay
// apart under keys that say which file they came from. A unit sees its own
// definition first, and else the nearest. Then the linker works out what the
// whole program shows: which globals never change, and which functions have
// their address taken (usage.go). Each main gets calls to what runs before and
// after it (hooks.go).
package link

import (
	"maps"
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// A Program is linked units. It is an [ir.Scope], and never changes.
type Program struct {
	functions map[string]*ir.Function
	globals   map[string]*ir.Global
	defined   []*ir.Function
}

// Link joins units, which it takes over and changes.
func Link(units []*ir.Unit) *Program {
	p := &Program{functions: map[string]*ir.Function{}, globals: map[string]*ir.Global{}}
	t := newTable(units)
	for _, u := range t.units {
		for _, d := range u.definitions {
			if d.symbol.definition == d {
				t.rename(d)
				p.add(d)
			}
		}
	}
	for _, u := range t.units {
		p.addDeclarations(t, u)
	}
	p.surroundMain(t)
	p.markUsage()
	return p
}

func (p *Program) add(d *definition) {
	if d.function != nil {
		p.functions[d.function.Key], p.defined = d.function, append(p.defined, d.function)
	} else {
		p.globals[d.global.Key] = d.global
	}
}

// addDeclarations adds what u mentions and nothing defines. Of several
// declarations it keeps the one that says most.
func (p *Program) addDeclarations(t *table, u *unit) {
	for _, f := range u.Functions {
		if old := p.functions[f.Key]; len(f.Blocks) == 0 && !t.definesFunction(u, f.Key) && (old == nil || len(old.Blocks) == 0 && len(f.Params) > len(old.Params)) {
			p.functions[f.Key] = f
		}
	}
	for _, g := range u.Globals {
		if old := p.globals[g.Key]; !isDefinition(g) && !t.definesGlobal(u, g.Key) && (old == nil || !isDefinition(old) && g.Size > old.Size) {
			p.globals[g.Key] = g
		}
	}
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
func (p *Program) References(f *ir.Function) References {
	calls, addresses, globals := map[string]bool{}, map[string]bool{}, map[string]bool{}
	var mention func(key string, isFunction bool)
	mention = func(key string, isFunction bool) {
		if isFunction {
			addresses[key] = true
		} else if g := p.globals[key]; !globals[key] {
			if globals[key] = true; g != nil && g.Fixed {
				for _, a := range g.Addresses {
					mention(a.Key, a.Function)
				}
			}
		}
	}
	for v := range f.References {
		if v.Op == ir.Call {
			calls[v.Name] = true
		} else {
			mention(v.Name, v.Op == ir.FuncAddr)
		}
	}
	return References{slices.Sorted(maps.Keys(calls)), slices.Sorted(maps.Keys(addresses)), slices.Sorted(maps.Keys(globals))}
}
