package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/scc"
)

// components returns the cycles of calls among those of fns that are open, callees first.
func components(fns []*ir.Function, open map[string]*ir.Function) [][]*ir.Function {
	var roots []*ir.Function
	members := map[string]*ir.Function{}
	for _, fn := range fns {
		if open[fn.Key] != nil {
			roots, members[fn.Key] = append(roots, fn), fn
		}
	}
	return scc.Find(roots, func(fn *ir.Function) (callees []*ir.Function) {
		for in := range fn.References {
			if callee := members[in.Name]; in.Op == ir.Call && callee != nil {
				callees = append(callees, callee)
			}
		}
		return callees
	})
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
