package report

import (
	"slices"

	"github.com/antiframe/antiframe/internal/presburger"
)

// An implication is worded as a range is: what holds, and then "if" and when.
type implication struct{ when, then presburger.Formula }

// requirements words the Requires or the Limits.
func (w *wording) requirements(fs []presburger.Formula) []string {
	var all []implication
	for _, f := range fs {
		all = append(all, w.asImplication(f))
	}
	return w.implications(all)
}

// asImplication reads a disjunction as its last case, under the condition that
// the others fail. The analysis puts the tests of a path before the goal.
func (w *wording) asImplication(f presburger.Formula) implication {
	cases := operands(f, presburger.OpOr)
	for i, goal := range slices.Backward(cases) {
		if goal.Op() == presburger.OpBool { // that a pointer is null is a way out, and never the point
			continue
		}
		when := presburger.And(negations(slices.Concat(cases[:i], cases[i+1:]))...)
		// Cases about the same numbers, such as n < 0 || n > 4, are equals.
		if slices.Equal(when.Vars(), goal.Vars()) {
			break
		}
		return implication{when, goal}
	}
	return implication{presburger.True, f}
}

// implications words those with one condition together, and those without any first.
func (w *wording) implications(all []implication) (lines []string) {
	byCondition := []implication{{presburger.True, presburger.True}}
	for _, c := range all {
		if i := slices.IndexFunc(byCondition, func(old implication) bool { return old.when.Equal(c.when) }); i >= 0 {
			byCondition[i].then = presburger.And(byCondition[i].then, c.then)
		} else {
			byCondition = append(byCondition, c)
		}
	}
	for _, c := range joinConditions(byCondition) {
		for _, line := range w.facts(operands(c.then, presburger.OpAnd)) {
			lines = append(lines, line+w.condition(c.when))
		}
	}
	return lines
}

// joinConditions makes one implication of two with the same consequence, if its condition is short.
func joinConditions(all []implication) (joined []implication) {
	for _, c := range all {
		i := slices.IndexFunc(joined, func(old implication) bool {
			return old.then.Equal(c.then) && atoms(old.when)+atoms(c.when) <= mostCaseAtoms
		})
		if i < 0 {
			joined = append(joined, c)
		} else {
			joined[i].when = presburger.Or(joined[i].when, c.when)
		}
	}
	return joined
}
