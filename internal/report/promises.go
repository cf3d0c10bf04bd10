package report

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/presburger"
)

// postcondition adds the clauses on what a function gives back and changes.
func (w *wording) postcondition() {
	c := w.Contract
	var stored []string
	for _, p := range c.Pointers {
		switch cases := w.targets(p); {
		case len(cases) == 0:
		case p.Result:
			w.add("returns", cases...)
		case w.verbose || !slices.ContainsFunc(p.Targets, isUnknown):
			for _, text := range cases {
				stored = append(stored, w.clip(w.Pointer(p).String()+" is "+text))
			}
		}
	}
	w.add("ensures", append(stored, w.promises()...)...)
	w.list("calls", "", w.bases(c.Calls))
	w.list("changes", "perhaps anything in ", w.bases(c.Overruns))
	if c.Clobbers && w.verbose {
		w.add("changes", "any global, and any memory that it can reach")
	}
}

// promises words the Ensures. Unless verbose it has only the plain ones: a
// promise that is left out misleads nobody.
func (w *wording) promises() []string {
	var all []implication
	for _, f := range w.Contract.Ensures {
		if !w.verbose && (!w.isPlain(f) || isAboutWrapping(f) || w.goesWithoutSaying(f)) {
			continue
		}
		cases := w.asCases(f)
		if cases == nil && (w.verbose || atoms(f) <= mostCaseAtoms) {
			cases = []implication{{presburger.True, f}}
		}
		all = append(all, cases...)
	}
	cut := w.cut
	lines := slices.DeleteFunc(w.implications(all), func(line string) bool {
		return strings.Contains(line+" ", " "+clipped+" ") || strings.HasSuffix(line, someCases)
	})
	w.cut = cut
	return lines
}

// goesWithoutSaying reports whether f says only that the size of a block is not negative.
func (w *wording) goesWithoutSaying(f presburger.Formula) bool {
	vars := f.Vars()
	return len(vars) == 1 && w.Contract.Vars[vars[0]].Kind == contract.Size && f.Equal(presburger.Ge(presburger.Variable(vars[0]), presburger.Term{}))
}

// withUnchanged words after(x) == x as a pointer's clause is worded.
func withUnchanged(e *contract.Expr) *contract.Expr {
	if e.Text == "==" && e.Args[0].String() == "after("+e.Args[1].String()+")" {
		return contract.NewExpr(contract.Leaf, e.Args[0].String()+" is unchanged")
	}
	return e
}

// isAboutWrapping reports whether f compares two values that lie a whole type's range apart.
func isAboutWrapping(f presburger.Formula) bool {
	return len(f.Term().Monomials()) > 1 && f.Term().Constant().BitLen() > 31
}

// asCases reads a disjunction as what holds under conditions that exclude each
// other, or returns nil. The conditions are on the inputs and, if the rest is
// about memory, on the result.
func (w *wording) asCases(f presburger.Formula) (cases []implication) {
	outputs := []contract.VarKind{contract.After, contract.StrlenAfter, contract.Size, contract.Some}
	if !w.mentions(f, outputs...) {
		outputs = []contract.VarKind{contract.Result}
	}
	disjuncts, applies := operands(f, presburger.OpOr), presburger.True
	for _, disjunct := range disjuncts {
		c := implication{presburger.True, presburger.True}
		for _, part := range operands(disjunct, presburger.OpAnd) {
			if w.mentions(part, outputs...) {
				c.then = presburger.And(c.then, part)
			} else {
				c.when = presburger.And(c.when, part)
			}
		}
		if c.then == presburger.True {
			applies = presburger.And(applies, presburger.Not(c.when))
		} else if i := slices.IndexFunc(cases, func(other implication) bool { return other.when.Equal(c.when) }); i >= 0 {
			cases[i].then = presburger.Or(cases[i].then, c.then)
		} else if slices.ContainsFunc(cases, func(other implication) bool { return !w.prover.excludes(other.when, c.when) }) {
			return nil
		} else {
			cases = append(cases, c)
		}
	}
	if len(disjuncts) == 1 {
		return nil
	}
	for i, c := range cases {
		cases[i].when = w.prover.simplify(presburger.And(applies, c.when), presburger.True)
	}
	return slices.DeleteFunc(cases, func(c implication) bool { return c.when == presburger.False })
}

func (w *wording) bases(ids []contract.BaseID) (names []string) {
	for _, id := range ids {
		names = append(names, w.Base(id).String())
	}
	return names
}

// isPlain reports whether a formula is short, and about nothing but what the source names.
func (w *wording) isPlain(f presburger.Formula) bool {
	return atoms(f) <= mostPlainAtoms && !w.mentions(f, contract.Some)
}

// targets words the cases of a pointer, and gives none if nothing is known of it.
func (w *wording) targets(p contract.Pointer) (cases []string) {
	targets := w.withoutPassedNull(p.Targets)
	if !slices.ContainsFunc(targets, func(t contract.Target) bool { return !isUnknown(t) }) {
		return nil
	}
	isObscure := func(t contract.Target) bool { return !w.isPlain(t.When) }
	const mostTargets = 3
	conditional := w.verbose || len(targets) <= mostTargets && !slices.ContainsFunc(targets, isObscure)
	for _, t := range targets {
		text := w.target(t)
		if !p.Result && w.Pointer(p).String() == "after("+text+")" {
			text = "unchanged"
		}
		if conditional {
			text += w.condition(w.prover.simplify(t.When, presburger.True))
		}
		if !slices.Contains(cases, text) {
			cases = append(cases, text)
		}
	}
	if !conditional {
		return []string{strings.Join(cases, " or ")}
	}
	return cases
}

// withoutPassedNull joins "q if q != NULL" and "NULL if q == NULL" into "q".
func (w *wording) withoutPassedNull(targets []contract.Target) []contract.Target {
	null := slices.IndexFunc(targets, func(t contract.Target) bool { return t.Base == contract.NullBase })
	if null < 0 || targets[null].When.Op() != presburger.OpBool {
		return targets
	}
	tested := w.Contract.Vars[targets[null].When.Var()]
	i := slices.IndexFunc(targets, func(t contract.Target) bool { return t.Base == tested.Base && t.Offset.Equal(presburger.Term{}) })
	if tested.Kind != contract.IsNull || i < 0 {
		return targets
	}
	targets = slices.Clone(targets)
	targets[i].When = presburger.Or(targets[i].When, targets[null].When)
	return slices.Delete(targets, null, null+1)
}

func isUnknown(t contract.Target) bool { return t.Base == contract.UnknownBase }

func (w *wording) target(t contract.Target) string {
	switch {
	case isUnknown(t):
		return "an unknown pointer"
	case t.Base < 0:
		return "NULL"
	case w.Anchored(t.Base) && t.Offset.Equal(presburger.Term{}):
		return "a new block"
	case !w.verbose && w.mentions(presburger.Ge(t.Offset, presburger.Term{}), contract.Some):
		return "a pointer into " + w.Base(t.Base).String()
	case w.Contract.Bases[t.Base].Kind == contract.FreshBase:
		return w.At(t.Base, t.Offset).String() + " (a new block)"
	}
	return w.clip(w.At(t.Base, t.Offset).String())
}
