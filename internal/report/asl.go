package report

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// writeASL writes each case of each precondition as a query for its satisfiability.
func writeASL(w *bufio.Writer, r *analyzer.Report, _ Options) error {
	w.WriteString("# The memory that each function needs, for non-negative arguments and blocks\n" +
		"# that do not alias: one symbolic heap for each case.\n")
	p, queries := newProver(), aslNames{}
	defer p.Close()
	for i := range r.Functions {
		f := &r.Functions[i]
		fmt.Fprintf(w, "\n# %s\n", Escape(f.Signature))
		if f.Status != analyzer.Safe {
			fmt.Fprintf(w, "# Its status is %s, so it may need more.\n", f.Status)
		}
		s := newSplitter(p, p.shorten(declared(f)))
		cases, err := s.split()
		if err != nil {
			fmt.Fprintf(w, "# No symbolic heap: %v.\n", err)
			continue
		}
		printer := &heapPrinter{splitter: s, names: s.Names(), taken: aslNames{}, variables: map[string]int{}}
		var heaps []string
		for _, c := range cases {
			heaps = append(heaps, printer.heap(c))
		}
		for _, line := range printer.legend {
			fmt.Fprintf(w, "#   %s\n", Escape(line))
		}
		for j, heap := range heaps {
			name := f.Name
			if len(heaps) > 1 {
				name += "_" + strconv.Itoa(j+1)
			}
			fmt.Fprintf(w, "sat %s { %s }\n", queries.claim(name), heap)
		}
	}
	return nil
}

// aslNames are the names that are taken.
type aslNames map[string]bool

// claim returns a free name that looks like text: b_len for b->len.
func (taken aslNames) claim(text string) string {
	words := strings.FieldsFunc(text, func(c rune) bool { return !isASCIIWord(c) })
	name := strings.Join(words, "_")
	if name == "" || name == "_" || name[0] <= '9' {
		name = "v" + name
	}
	keywords := []string{"sat", "entail", "biabduce", "compose", "exists", "true", "false", "emp", "array"}
	for taken[name] || slices.Contains(keywords, strings.ToLower(name)) {
		name += "'"
	}
	taken[name] = true
	return name
}

// A heapPrinter writes the cases of one contract. It restates them over a flat
// list of named numbers, which print as the parameters of a contract would.
type heapPrinter struct {
	*splitter
	names     *contract.Names
	taken     aslNames
	variables map[string]int // by the expression that each stands for
	flat      ir.Signature
	legend    []string

	bound []string // in the case being printed
	facts []presburger.Formula
}

func (p *heapPrinter) newVariable(name string) presburger.Term {
	p.flat.Params = append(p.flat.Params, ir.Parameter{Name: name, Type: &ir.Type{Kind: ir.Int}})
	return presburger.Variable(presburger.Var(len(p.flat.Params) - 1))
}

// variable returns the one that stands for an expression, and explains it with the notes.
func (p *heapPrinter) variable(expr string, notes ...string) presburger.Term {
	if i, known := p.variables[expr]; known {
		return presburger.Variable(presburger.Var(i))
	}
	name := p.taken.claim(expr)
	if name != expr {
		notes = append([]string{"is " + expr}, notes...)
	}
	if len(notes) > 0 {
		p.legend = append(p.legend, name+" "+strings.Join(notes, ", and "))
	}
	p.variables[expr] = len(p.flat.Params)
	return p.newVariable(name)
}

func (p *heapPrinter) pointer(id contract.BaseID) presburger.Term {
	if size := p.cellSize(id); size > 1 {
		return p.variable(p.names.Base(id).String(), fmt.Sprintf("points to cells of %d bytes", size))
	}
	return p.variable(p.names.Base(id).String())
}

// cellSize is the size of a base's elements if all its ranges are whole ones, and otherwise 1.
func (p *heapPrinter) cellSize(id contract.BaseID) int64 {
	size := max(p.names.Pointee(id).Size, 1)
	whole := func(t presburger.Term) bool { return presburger.Divides(presburger.N(size), t) == presburger.True }
	for _, c := range p.cases {
		if slices.ContainsFunc(c.arrays, func(r contract.Range) bool { return r.Base == id && !(whole(r.From) && whole(r.To)) }) {
			return 1
		}
	}
	if slices.ContainsFunc(p.Contract.Vars, func(v contract.Var) bool { return v.Kind == contract.Address && v.Base == id }) {
		return 1
	}
	return size
}

// exists returns a variable that the case binds.
func (p *heapPrinter) exists() presburger.Term {
	name := "q" + strconv.Itoa(len(p.bound)+1)
	for p.taken[name] || slices.ContainsFunc(p.Signature.Params, func(q ir.Parameter) bool { return q.Name == name }) {
		name += "'"
	}
	p.bound = append(p.bound, name)
	return p.newVariable(name)
}

func (p *heapPrinter) heap(c *heapCase) string {
	p.bound, p.facts = nil, nil
	quotients := map[presburger.Var]presburger.Term{}
	var restate func(presburger.Term) presburger.Term
	image := func(v presburger.Var) (presburger.Term, bool) {
		switch x := p.Contract.Vars[v]; x.Kind {
		case contract.Address:
			return p.pointer(x.Base), true
		case contract.Quotient:
			q := c.quotients[v]
			if _, done := quotients[v]; !done {
				// Variables are natural numbers, so a negative quotient is the negation of one.
				quotients[v] = p.exists().Scale(q.sign)
				multiple, dividend := quotients[v].Scale(x.B.Constant()), restate(q.dividend)
				p.facts = append(p.facts, presburger.Le(multiple, dividend), presburger.Lt(dividend, multiple.Add(x.B)))
			}
			return quotients[v], true
		}
		return p.variable(p.names.Term(presburger.Variable(v)).String()), true
	}
	restate = func(t presburger.Term) presburger.Term {
		t, _ = t.SubstituteAll(image)
		return t
	}
	var arrays [][3]presburger.Term
	for _, r := range c.arrays {
		base, size := p.pointer(r.Base), presburger.N(p.cellSize(r.Base))
		arrays = append(arrays, [3]presburger.Term{base, restate(r.From).Divide(size), restate(r.To).Divide(size).Plus(-1)})
	}
	for _, literal := range c.pure {
		// That a pointer to needed memory is not null goes without saying.
		isNotNull := literal.Op() == presburger.OpNot && literal.Args()[0].Op() == presburger.OpBool
		if !isNotNull || !p.prover.proves(p.notNull, literal) {
			p.addFact(literal, restate)
		}
	}
	return p.print(arrays)
}

// addFact restates a literal as comparisons.
func (p *heapPrinter) addFact(literal presburger.Formula, restate func(presburger.Term) presburger.Term) {
	var zero presburger.Term
	atom, negated := literal, literal.Op() == presburger.OpNot
	if negated {
		atom = literal.Args()[0]
	}
	var fact presburger.Formula
	switch atom.Op() {
	case presburger.OpBool:
		fact = presburger.Eq(p.pointer(p.Contract.Vars[atom.Var()].Base), zero)
	case presburger.OpGe:
		fact = presburger.Ge(restate(atom.Term()), zero)
	case presburger.OpEq:
		fact = presburger.Eq(restate(atom.Term()), zero)
	default:
		t, m := naturalModulo(restate(atom.Term()), atom.Modulus()), atom.Modulus()
		multiple := p.exists().Scale(m)
		if fact = presburger.Eq(t, multiple); negated {
			p.facts = append(p.facts, presburger.Lt(multiple, t), presburger.Lt(t, multiple.Add(presburger.Const(m))))
			return
		}
	}
	if negated {
		fact = presburger.Not(fact)
	}
	p.facts = append(p.facts, fact)
}

func holdsOfNaturals(f presburger.Formula) bool {
	return f.Op() == presburger.OpGe && !f.Term().Constant().IsNeg() &&
		!slices.ContainsFunc(f.Term().Monomials(), func(m presburger.Monomial) bool { return m.Coef.IsNeg() })
}

// naturalModulo returns a term without negative parts that is congruent to t.
func naturalModulo(t presburger.Term, m presburger.Int) presburger.Term {
	monomials := slices.Clone(t.Monomials())
	for i := range monomials {
		monomials[i].Coef = monomials[i].Coef.Mod(m)
	}
	return presburger.Sum(monomials, t.Constant().Mod(m))
}

func (p *heapPrinter) print(arrays [][3]presburger.Term) string {
	// Bound variables of different cases share names, so the names go in last.
	numbers, anonymous := &contract.Contract{}, &ir.Signature{}
	spelling := map[string]string{"==": "="}
	for i, param := range p.flat.Params {
		numbers.Vars = append(numbers.Vars, contract.Var{Kind: contract.Param, Param: i})
		anonymous.Params = append(anonymous.Params, ir.Parameter{Name: "v" + strconv.Itoa(i), Type: param.Type})
		spelling[anonymous.Params[i].Name] = param.Name
	}
	names := contract.Declared{Contract: numbers, Signature: anonymous}.Names()
	spell := func(e *contract.Expr) string {
		return e.Rewrite(func(part *contract.Expr) *contract.Expr {
			return contract.NewExpr(part.Form, cmp.Or(spelling[part.Text], part.Text), part.Args...)
		}).String()
	}
	var pure, spatial []string
	for _, e := range conjuncts(names, slices.DeleteFunc(p.facts, holdsOfNaturals)) {
		pure = append(pure, spell(e))
	}
	for _, a := range arrays {
		spatial = append(spatial, fmt.Sprintf("array(%s, %s, %s)", spell(names.Term(a[0])), spell(names.Term(a[1])), spell(names.Term(a[2]))))
	}
	heap := cmp.Or(strings.Join(spatial, " * "), "emp")
	if len(pure) > 0 {
		heap = strings.Join(pure, " & ") + " : " + heap
	}
	if len(p.bound) > 0 {
		heap = "exists " + strings.Join(p.bound, ", ") + ". " + heap
	}
	return heap
}
