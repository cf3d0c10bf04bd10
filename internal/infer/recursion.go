package infer

import (
	"context"

	"github.com/antiframe/antiframe/internal/ir"
)

type cycle struct{}

func (a *analysis) callInCycle(key string, operands []*ir.Instr) (value, bool) { return value{}, false }

// AnalyseCycle analyses functions that call each other, and returns their results in the same order.
func AnalyseCycle(ctx context.Context, env Env, fns []*ir.Function, options Options) []*Result {
	results := make([]*Result, len(fns))
	for i, fn := range fns {
		results[i] = Analyse(ctx, env, fn, options)
	}
	return results
}
