package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// components returns the cycles of calls among those of fns that are open, callees first, by Tarjan's method.
func components(fns []*ir.Function, open map[string]*ir.Function) [][]*ir.Function {
	type mark struct {
		index, low int
		stacked    bool
	}
	marks := map[string]*mark{}
	for _, fn := range fns {
		if open[fn.Key] != nil {
			marks[fn.Key] = &mark{}
		}
	}
	var found [][]*ir.Function
	var stack []*ir.Function
	visited := 0
	var visit func(fn *ir.Function)
	visit = func(fn *ir.Function) {
		visited++
		m, depth := marks[fn.Key], len(stack)
		*m, stack = mark{visited, visited, true}, append(stack, fn)
		for in := range fn.References {
			if callee := marks[in.Name]; in.Op == ir.Call && callee != nil {
				if callee.index == 0 {
					visit(open[in.Name])
				}
				if callee.stacked {
					m.low = min(m.low, callee.low)
				}
			}
		}
		if m.low == m.index {
			for _, member := range stack[depth:] {
				marks[member.Key].stacked = false
			}
			found, stack = append(found, slices.Clone(stack[depth:])), stack[:depth]
		}
	}
	for _, fn := range fns {
		if m := marks[fn.Key]; m != nil && m.index == 0 {
			visit(fn)
		}
	}
	return found
}

// mostCalled returns the function that most members call, and their number.
func mostCalled(members []*ir.Function) (hub *ir.Function, callers int) {
	counts := map[string]int{}
	for _, fn := range members {
		called := map[string]bool{}
		for in := range fn.References {
			if in.Op == ir.Call && !called[in.Name] {
				called[in.Name] = true
				counts[in.Name]++
			}
		}
	}
	hub = slices.MaxFunc(members, func(f, g *ir.Function) int { return counts[f.Key] - counts[g.Key] })
	return hub, counts[hub.Key]
}
