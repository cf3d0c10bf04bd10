package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/english"
	"github.com/antiframe/antiframe/internal/inferred"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A clause is one part of a contract in words. Its fields are for the HTML template too.
type clause struct {
	Label string
	Lines []string
}

// What a contract shows unless it is verbose. Whatever is left out is said to be.
const (
	mostLines        = 6
	longestFormula   = 240
	longestCondition = 120
	mostPlainAtoms   = 6 // of a promise
	mostCaseAtoms    = 3 // of a disjunction that is shown as one
)

// A wording puts one contract into words.
type wording struct {
	*contract.Names
	prover  *prover
	verbose bool
	clauses []clause
	cut     bool // something was left out
}

// clausesOf returns the contract of a function as people read it.
func clausesOf(f *analyzer.Function, p *prover, verbose bool) []clause {
	d, views := withViews(declared(f), inferred.Of(f).Function)
	w := &wording{Names: p.shorten(d).Names(), prover: p, verbose: verbose}
	c := w.Contract
	w.add("requires", w.requirements(c.Requires)...)
	w.add("reads", w.ranges(contract.Read)...)
	w.add("writes", w.ranges(contract.Write)...)
	w.add("frees", w.ranges(contract.Free)...)
	w.add("separate", w.separations()...)
	if verbose {
		w.add("limits", w.requirements(c.Limits)...)
	}
	if len(w.clauses) == 0 && f.Status == analyzer.Safe && len(c.Limits) == 0 {
		w.add("requires", "nothing")
	} else if len(w.clauses) == 0 && f.Status == analyzer.Safe {
		w.add("requires", "only limits against overflow (--verbose shows them)")
	}
	if !slices.Contains(c.Ensures, presburger.False) {
		w.postcondition()
	} else if f.Status == analyzer.Safe { // or else every run may end at an access that was not proved
		w.add("returns", "never")
	}
	w.list("assumes", "no overrun in ", f.Assumptions)
	w.names(views)
	if f.Status != analyzer.Safe {
		w.add(string(f.Status), shortfall(f))
	}
	if w.cut {
		w.add("", "(--verbose shows it in full)")
	}
	return w.clauses
}

func shortfall(f *analyzer.Function) string {
	switch {
	case f.Status == analyzer.Bug:
		return "some run of it fails"
	case f.Proved == f.Accesses:
		return "not all that it calls or does is proved, so it may need more"
	}
	return fmt.Sprintf("%d of %s proved, so it may need more", f.Proved, english.Count(f.Accesses, "access"))
}

func (w *wording) add(label string, lines ...string) {
	if len(lines) > mostLines+1 && !w.verbose {
		lines, w.cut = append(lines[:mostLines], fmt.Sprintf("... and %d more", len(lines)-mostLines)), true
	}
	if len(lines) > 0 {
		w.clauses = append(w.clauses, clause{label, lines})
	}
}

func (w *wording) list(label, prefix string, items []string) {
	if len(items) > 0 {
		w.add(label, prefix+w.clip(strings.Join(items, ", ")))
	}
}

// What stands for the end of a long text, and for a condition that is left out.
const (
	clipped   = "..."
	someCases = "  in some cases"
)

// clip cuts a long text short, at a space.
func (w *wording) clip(text string) string {
	if len(text) <= longestFormula || w.verbose {
		return text
	}
	w.cut = true
	return text[:strings.LastIndexByte(text[:longestFormula], ' ')+1] + clipped
}

// facts words a conjunction. Short comparisons share a line.
func (w *wording) facts(fs []presburger.Formula) (lines []string) {
	const sharedLine = 70
	shareable := false
	for _, e := range conjuncts(w.Names, fs) {
		text, simple := w.clip(withLimitNames(withUnchanged(e)).String()), len(e.Operands("||")) == 1
		if last := len(lines) - 1; simple && shareable && len(lines[last])+len(text) <= sharedLine {
			lines[last] += ", " + text
		} else {
			lines = append(lines, text)
		}
		shareable = simple
	}
	return lines
}

// condition words the "if" of a line, with the spaces before it.
func (w *wording) condition(f presburger.Formula) string {
	if f == presburger.True {
		return ""
	}
	if w.verbose || atoms(f) <= largestShortened && !w.mentions(f, contract.Some) {
		if text := withLimitNames(chained(w.Formula(f))).String(); w.verbose || len(text) <= longestCondition {
			return "  if " + text
		}
	}
	w.cut = true
	return someCases
}

func (w *wording) mentions(f presburger.Formula, kinds ...contract.VarKind) bool {
	return w.Contract.Mentions(f, func(v contract.Var) bool { return slices.Contains(kinds, v.Kind) })
}

// names explains those in the clauses that are not the source's, after the lines on views.
func (w *wording) names(lines []string) {
	if exists := w.Exists(); len(exists) > 0 {
		lines = append(lines, strings.Join(exists, ", ")+": some number")
	}
	for _, a := range w.Abbreviations() {
		lines = append(lines, a.Name+": "+w.clip(chained(a.Is).String()))
	}
	w.add("where", lines...)
}
