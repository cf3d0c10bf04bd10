package contract

import (
	"slices"

	"github.com/antiframe/antiframe/internal/presburger"
)

// Mentions reports whether f rests on a wanted variable, directly or as an
// operand or offset of another.
func (c *Contract) Mentions(f presburger.Formula, wanted func(Var) bool) bool {
	seen := map[presburger.Var]bool{}
	var inVar func(presburger.Var) bool
	inTerm := func(t presburger.Term) bool {
		return slices.ContainsFunc(t.Monomials(), func(m presburger.Monomial) bool { return inVar(m.Var) })
	}
	inVar = func(i presburger.Var) bool {
		if seen[i] {
			return false
		}
		seen[i] = true
		v := c.Vars[i]
		return wanted(v) || inTerm(v.Offset) || inTerm(v.A) || inTerm(v.B)
	}
	return slices.ContainsFunc(f.Vars(), inVar)
}
