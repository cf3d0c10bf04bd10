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
func (w *wording) promises() (lines []string) {
	conditions := []presburger.Formula{presburger.True}
	consequences := map[presburger.Formula][]presburger.Formula{}
	for _, f := range w.Contract.Ensures {
		if !w.verbose && (!w.isPlain(f) || isAboutWrapping(f)) {
			continue
		}
		cases := w.asCases(f)
		if cases == nil && (w.verbose || atoms(f) <= mostPlainAtoms/2) {
			cases = []promiseCase{{presburger.True, f}}
		}
		for _, c := range cases {
			i := slices.IndexFunc(conditions, c.when.Equal)
			if i < 0 {
				i, conditions = len(conditions), append(conditions, c.when)
			}
			consequences[conditions[i]] = append(consequences[conditions[i]], c.then)
		}
	}
	for _, when := range conditions {
		for _, line := range w.facts(consequences[when]) {
			if !strings.HasSuffix(line, clipped) {
				lines = append(lines, line+w.condition(when))
			}
		}
	}
	return lines
}

// isAboutWrapping reports whether f compares two values that lie a whole type's range apart.
func isAboutWrapping(f presburger.Formula) bool {
	return len(f.Term().Monomials()) > 1 && f.Term().Constant().BitLen() > 31
}

type promiseCase struct{ when, then presburger.Formula }

// asCases reads a disjunction as what holds under conditions that exclude each
// other, or returns nil. The conditions are on the inputs and, if the rest is
// about memory, on the result.
func (w *wording) asCases(f presburger.Formula) (cases []promiseCase) {
	outputs := []contract.VarKind{contract.After, contract.StrlenAfter, contract.Size, contract.Some}
	if !w.mentions(f, outputs...) {
		outputs = []contract.VarKind{contract.Result}
	}
	disjuncts, applies := operands(f, presburger.OpOr), presburger.True
	for _, disjunct := range disjuncts {
		c := promiseCase{presburger.True, presburger.True}
		for _, part := range operands(disjunct, presburger.OpAnd) {
			if w.mentions(part, outputs...) {
				c.then = presburger.And(c.then, part)
			} else {
				c.when = presburger.And(c.when, part)
			}
		}
		if c.then == presburger.True {
			applies = presburger.And(applies, presburger.Not(c.when))
		} else if i := slices.IndexFunc(cases, func(other promiseCase) bool { return other.when.Equal(c.when) }); i >= 0 {
			cases[i].then = presburger.Or(cases[i].then, c.then)
		} else if slices.ContainsFunc(cases, func(other promiseCase) bool { return !w.prover.excludes(other.when, c.when) }) {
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
	return slices.DeleteFunc(cases, func(c promiseCase) bool { return c.when == presburger.False })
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
	targets := p.Targets
	if !slices.ContainsFunc(targets, func(t contract.Target) bool { return !isUnknown(t) }) {
		return nil
	}
	isObscure := func(t contract.Target) bool { return !w.isPlain(t.When) }
	conditional := w.verbose || len(targets) <= mostPlainAtoms/2 && !slices.ContainsFunc(targets, isObscure)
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
