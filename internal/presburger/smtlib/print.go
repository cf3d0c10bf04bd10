package smtlib

import (
	"slices"
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/presburger"
)

// printer writes formulas, and notes the variables that it meets.
type printer struct {
	strings.Builder
	name   func(presburger.Var) string
	sorts  map[presburger.Var]string // of the free variables
	bound  map[presburger.Var]int    // how many enclosing quantifiers bind each
	labels map[presburger.Formula]string
}

// taken lists the words that have a meaning already. Quoting does not free them.
var taken = []string{
	"_", "as", "let", "exists", "forall", "lambda", "match", "par", "true", "false", "not", "and", "or", "xor",
	"ite", "distinct", "div", "mod", "rem", "abs", "divisible", "to_int", "to_real", "is_int", "Int", "Bool", "Real",
	"BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING", "assert", "echo", "exit", "include", "pop", "push",
	"reset", "simplify",
}

// needsQuotes reports whether a name is more than an ASCII identifier.
func needsQuotes(name string) bool {
	for i, c := range name {
		if c != '_' && (c < 'a' || c > 'z') && (c < 'A' || c > 'Z') && (c < '0' || c > '9' || i == 0) {
			return true
		}
	}
	return name == ""
}

func (p *printer) symbol(v presburger.Var) string {
	if p.name == nil {
		return v.String()
	}
	switch name := p.name(v); {
	case slices.Contains(taken, name):
		return name + "!"
	case !needsQuotes(name):
		return name
	default:
		return "|" + name + "|"
	}
}

func (p *printer) declaration(v presburger.Var) string {
	return "(declare-const " + p.symbol(v) + " " + p.sorts[v] + ")\n"
}

// use returns the symbol of a variable, and notes it if it is free.
func (p *printer) use(v presburger.Var, sort string) string {
	if p.bound[v] == 0 {
		p.sorts[v] = sort
	}
	return p.symbol(v)
}

// formula writes f, with a let for each compound part that it has twice.
func (p *printer) formula(f presburger.Formula) {
	uses := map[presburger.Formula]int{}
	var parts []presburger.Formula // operands first
	var count func(g presburger.Formula)
	count = func(g presburger.Formula) {
		if len(g.Args()) == 0 {
			return
		}
		if uses[g]++; uses[g] == 1 {
			for _, operand := range g.Args() {
				count(operand)
			}
			parts = append(parts, g)
		}
	}
	count(f)
	p.labels = map[presburger.Formula]string{}
	for _, g := range parts {
		if uses[g] > 1 && g.Op() != presburger.OpNot {
			label := "part!" + strconv.Itoa(len(p.labels))
			p.WriteString("(let ((" + label + " ")
			p.part(g)
			p.WriteString(")) ")
			p.labels[g] = label
		}
	}
	p.part(f)
	p.WriteString(strings.Repeat(")", len(p.labels)))
}

var connectives = map[presburger.Op]string{presburger.OpNot: "not", presburger.OpAnd: "and", presburger.OpOr: "or"}

func (p *printer) part(f presburger.Formula) {
	if label, ok := p.labels[f]; ok {
		p.WriteString(label)
		return
	}
	switch f.Op() {
	case presburger.OpTrue, presburger.OpFalse:
		p.WriteString(strconv.FormatBool(f == presburger.True))
	case presburger.OpBool:
		p.WriteString(p.use(f.Var(), "Bool"))
	case presburger.OpGe:
		p.WriteString("(<= " + p.side(f.Term().Neg()) + " " + p.side(f.Term()) + ")")
	case presburger.OpEq:
		p.WriteString("(= " + p.side(f.Term()) + " " + p.side(f.Term().Neg()) + ")")
	case presburger.OpDivides:
		difference := "(- " + p.side(f.Term()) + " " + p.side(f.Term().Neg()) + ")"
		p.WriteString("(= (mod " + difference + " " + f.Modulus().String() + ") 0)")
	default:
		p.WriteString("(" + connectives[f.Op()])
		for _, operand := range f.Args() {
			p.WriteByte(' ')
			p.part(operand)
		}
		p.WriteByte(')')
	}
}

// side returns the sum of the positive parts of t, so that t is side(t) - side(-t).
func (p *printer) side(t presburger.Term) string {
	var addends []string
	for _, m := range t.Monomials() {
		if m.Coef.IsOne() {
			addends = append(addends, p.use(m.Var, "Int"))
		} else if !m.Coef.IsNeg() {
			addends = append(addends, "(* "+m.Coef.String()+" "+p.use(m.Var, "Int")+")")
		}
	}
	if t.Constant().Sign() > 0 {
		addends = append(addends, t.Constant().String())
	}
	switch len(addends) {
	case 0:
		return "0"
	case 1:
		return addends[0]
	}
	return "(+ " + strings.Join(addends, " ") + ")"
}
