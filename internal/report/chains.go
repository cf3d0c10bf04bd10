package report

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/presburger"
)

// conjuncts returns those of the formulas, with their comparisons in chains.
func conjuncts(names *contract.Names, fs []presburger.Formula) (parts []*contract.Expr) {
	for _, f := range fs {
		if f != presburger.True {
			parts = append(parts, names.Formula(f).Operands("&&")...)
		}
	}
	for i, e := range parts {
		parts[i] = chained(e)
	}
	return chain(parts)
}

// chained writes the comparisons of each conjunction in e as chains.
func chained(e *contract.Expr) *contract.Expr {
	return e.Rewrite(func(part *contract.Expr) *contract.Expr {
		if parts := part.Operands("&&"); len(parts) > 1 {
			return contract.Join("&&", chain(parts))
		}
		return part
	})
}

// ascending returns a comparison, or a chain of them, with < or <= alone.
func ascending(e *contract.Expr) (*contract.Expr, bool) {
	if e.Form != contract.Infix || e.Text[0] != '<' && e.Text[0] != '>' {
		return nil, false
	}
	if e.Text[0] == '>' {
		return contract.NewExpr(contract.Infix, "<"+e.Text[1:], e.Args[1], e.Args[0]), true
	}
	return e, true
}

// chain joins 0 <= k and k <= n into 0 <= k <= n.
func chain(conjuncts []*contract.Expr) []*contract.Expr {
	for i := 0; i < len(conjuncts) && len(conjuncts) <= largestShortened; i++ {
		low, ok := ascending(conjuncts[i])
		if !ok || isNumeral(low.Args[1]) {
			continue
		}
		middle := low.Args[1].String()
		for j, e := range conjuncts {
			if high, ok := ascending(e); ok && j != i && high.Args[0].String() == middle {
				conjuncts[min(i, j)] = contract.NewExpr(contract.Infix, high.Text, low, high.Args[1])
				conjuncts, i = slices.Delete(conjuncts, max(i, j), max(i, j)+1), -1
				break
			}
		}
	}
	return conjuncts
}
