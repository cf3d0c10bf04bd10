package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A clause is one part of a contract in words. Its fields are for the HTML template too.
type clause struct {
	Label string
	Lines []string
}

// What a contract shows unless it is verbose. Whatever is left out is said to be.
const (
	mostLines        = 8
	longestFormula   = 240
	longestCondition = 120
)

// A wording puts one contract into words.
type wording struct {
	*contract.Names
	verbose bool
	clauses []clause
	cut     bool // something was left out
}

// clausesOf returns the contract of a function as people read it.
func clausesOf(f *analyzer.Function, p *prover, verbose bool) []clause {
	w := &wording{Names: p.shorten(declared(f)).Names(), verbose: verbose}
	c := w.Contract
	w.add("requires", w.facts(c.Requires)...)
	w.add("reads", w.ranges(contract.Read)...)
	w.add("writes", w.ranges(contract.Write)...)
	w.add("frees", w.ranges(contract.Free)...)
	w.add("separate", w.separations()...)
	if verbose {
		w.add("limits", w.facts(c.Limits)...)
	}
	if len(w.clauses) == 0 && f.Status == analyzer.Safe && len(c.Limits) == 0 {
		w.add("requires", "nothing")
	}
	w.postcondition()
	w.list("assumes", f.Assumptions, " in bounds")
	w.names()
	if f.Status != analyzer.Safe {
		w.add(string(f.Status), fmt.Sprintf("%d of %s proved, so this may not be all that it needs", f.Proved, count(f.Accesses, "access")))
	}
	if w.cut {
		w.add("", "(--verbose shows it in full)")
	}
	return w.clauses
}

func (w *wording) add(label string, lines ...string) {
	if len(lines) > mostLines+1 && !w.verbose {
		lines, w.cut = append(lines[:mostLines], fmt.Sprintf("... and %d more", len(lines)-mostLines)), true
	}
	if len(lines) > 0 {
		w.clauses = append(w.clauses, clause{label, lines})
	}
}

func (w *wording) list(label string, items []string, suffix string) {
	if len(items) > 0 {
		w.add(label, w.clip(strings.Join(items, ", "))+suffix)
	}
}

// clip cuts a long text short, at a space.
func (w *wording) clip(text string) string {
	if len(text) <= longestFormula || w.verbose {
		return text
	}
	w.cut = true
	return text[:strings.LastIndexByte(text[:longestFormula], ' ')+1] + "..."
}

// facts words a conjunction. Short comparisons share a line.
func (w *wording) facts(fs []presburger.Formula) (lines []string) {
	const sharedLine = 70
	shareable := false
	for _, e := range conjuncts(w.Names, fs) {
		text, simple := w.clip(e.String()), len(e.Operands("||")) == 1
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
	if w.verbose || atoms(f) <= largestShortened {
		if text := chained(w.Formula(f)).String(); w.verbose || len(text) <= longestCondition {
			return "  if " + text
		}
	}
	w.cut = true
	return "  in some cases"
}

// groups gathers items under their keys, in the order in which keys first come.
type groups struct {
	keys  []string
	items map[string][]string
}

func (g *groups) add(key, item string) {
	if g.items == nil {
		g.items = map[string][]string{}
	}
	if g.items[key] == nil {
		g.keys = append(g.keys, key)
	}
	if !slices.Contains(g.items[key], item) {
		g.items[key] = append(g.items[key], item)
	}
}

// ranges words those of one access, a line for each condition.
func (w *wording) ranges(access contract.Access) (lines []string) {
	var byCondition groups
	for _, r := range w.Contract.Ranges {
		if r.Access != access {
			continue
		}
		if r.Ends != nil {
			r.When = r.Ends
		}
		if r.When != presburger.False {
			byCondition.add(w.condition(r.When), w.clip(w.Range(r)))
		}
	}
	slices.SortStableFunc(byCondition.keys, func(a, b string) int { return min(len(a), 1) - min(len(b), 1) })
	for _, condition := range byCondition.keys {
		lines = append(lines, strings.Join(byCondition.items[condition], ", ")+condition)
	}
	return lines
}

func (w *wording) separations() (lines []string) {
	var byFirst groups
	for _, pair := range w.Contract.Separate {
		byFirst.add(w.side(pair[0])+"\x00"+w.condition(pair[0].When), w.side(pair[1]))
	}
	for _, key := range byFirst.keys {
		first, condition, _ := strings.Cut(key, "\x00")
		lines = append(lines, first+" from "+w.clip(strings.Join(byFirst.items[key], ", "))+condition)
	}
	return lines
}

func (w *wording) side(r contract.Range) string {
	if r.Access == contract.Free {
		return "the block of " + w.clip(w.Range(r))
	}
	return w.clip(w.Range(r))
}

func (w *wording) postcondition() {
	c := w.Contract
	if slices.Contains(c.Ensures, presburger.False) {
		w.add("returns", "never")
		return
	}
	var stored []string
	for _, p := range c.Pointers {
		switch cases := w.targets(p.Targets); {
		case len(cases) == 0:
		case p.Result:
			w.add("returns", cases...)
		default:
			stored = append(stored, w.Pointer(p).String()+" is "+strings.Join(cases, ", "))
		}
	}
	// A promise that is left out misleads nobody.
	promises := slices.DeleteFunc(slices.Clone(c.Ensures), func(f presburger.Formula) bool { return !w.verbose && !w.isPlain(f) })
	w.add("ensures", append(w.facts(promises), stored...)...)
	w.list("calls", w.bases(c.Calls), "")
	w.list("changes", w.bases(c.Overruns), ", perhaps anywhere")
	if c.Clobbers && w.verbose {
		w.add("changes", "any global, and any memory that it can reach")
	}
}

func (w *wording) bases(ids []contract.BaseID) (names []string) {
	for _, id := range ids {
		names = append(names, w.Base(id).String())
	}
	return names
}

// isPlain reports whether a formula is short, and about nothing but what the source names.
func (w *wording) isPlain(f presburger.Formula) bool {
	const mostAtoms = 6
	return atoms(f) <= mostAtoms && !w.Contract.Mentions(f, func(v contract.Var) bool { return v.Kind == contract.Some })
}

// targets words the cases of a pointer, and gives none if nothing is known of it.
func (w *wording) targets(targets []contract.Target) (cases []string) {
	if !slices.ContainsFunc(targets, func(t contract.Target) bool { return t.Base != contract.UnknownBase }) {
		return nil
	}
	conditional := w.verbose || !slices.ContainsFunc(targets, func(t contract.Target) bool { return !w.isPlain(t.When) })
	for _, t := range targets {
		text := w.target(t)
		if conditional {
			text += w.condition(t.When)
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

func (w *wording) target(t contract.Target) string {
	switch {
	case t.Base == contract.UnknownBase:
		return "an unknown pointer"
	case t.Base < 0:
		return "NULL"
	case w.Anchored(t.Base) && t.Offset.Equal(presburger.Term{}):
		return "a new block"
	case w.Contract.Bases[t.Base].Kind == contract.FreshBase:
		return w.At(t.Base, t.Offset).String() + " (a new block)"
	}
	return w.clip(w.At(t.Base, t.Offset).String())
}

// names explains those in the clauses that are not the source's.
func (w *wording) names() {
	var lines []string
	if exists := w.Exists(); len(exists) > 0 {
		lines = append(lines, strings.Join(exists, ", ")+": some number")
	}
	for _, a := range w.Abbreviations() {
		lines = append(lines, a.Name+": "+w.clip(chained(a.Is).String()))
	}
	w.add("where", lines...)
}
