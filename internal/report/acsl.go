package report

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/english"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// roundingDown defines the division of contracts, since that of ACSL rounds towards zero.
const roundingDown = `
/*@ logic integer floor_div(integer a, integer b) = a / b - (a % b != 0 && a * b < 0 ? 1 : 0);
    logic integer floor_mod(integer a, integer b) = a - b * floor_div(a, b);
*/
`

// An acslHeader is prototypes with their preconditions in ACSL.
type acslHeader struct {
	*header
	report  *analyzer.Report
	prover  *prover
	globals map[string]string // their keys, by name
	divides bool
	body    strings.Builder
}

func writeACSL(w *bufio.Writer, r *analyzer.Report, _ Options) error {
	h := &acslHeader{header: newHeader(), report: r, prover: newProver(), globals: map[string]string{}}
	defer h.prover.Close()
	for i := range r.Functions {
		h.function(&r.Functions[i])
	}
	fmt.Fprintf(w, "/* Contracts inferred by antiframe. Frama-C can read this file alone or beside the\n"+
		"   program's. To include it after the program's own types, define %s. */\n", typesDeclared)
	h.write(w)
	if h.divides {
		w.WriteString(roundingDown)
	}
	w.WriteString(h.body.String())
	return nil
}

func (h *acslHeader) function(f *analyzer.Function) {
	d := declared(f)
	sig := *d.Signature
	sig.Params = slices.Clone(sig.Params)
	for i, p := range sig.Params {
		if p.Name == "" || slices.Contains([]string{"integer", "real", "boolean", "floor_div", "floor_mod"}, p.Name) {
			sig.Params[i].Name = fmt.Sprint(p.Name, "_", i+1)
		}
	}
	prototype, ok := h.prototype(&sig, h.complete)
	if !ok || !h.claim(f.Name) {
		fmt.Fprintf(&h.body, "\n/* Left out, since its name is taken or its types cannot be declared here: %s */\n", Escape(f.Name))
		return
	}
	d.Signature = &sig
	c := h.newContract(h.prover.shorten(d))
	c.write()
	h.body.WriteString("\n" + c.declarations)
	if f.Status != analyzer.Safe {
		fmt.Fprintf(&h.body, "/* Its status is %s, so it may need more. */\n", f.Status)
	}
	if c.omitted > 0 {
		fmt.Fprintf(&h.body, "/* It needs more than ACSL can say here: %s left out. */\n", english.Count(c.omitted, "clause"))
	}
	if len(c.clauses) > 0 {
		h.body.WriteString("/*@ requires " + strings.Join(c.clauses, ";\n    requires ") + ";\n*/\n")
	}
	if f.Static {
		h.body.WriteString("static ")
	}
	h.body.WriteString(prototype + ";\n")
}

func (h *acslHeader) isLocal(g *ir.Global) bool {
	return g.Linkage == ir.Internal && slices.ContainsFunc(h.report.Functions, func(f analyzer.Function) bool {
		return f.File == g.Pos.File && f.Line <= g.Pos.Line && g.Pos.Line <= f.EndLine
	})
}

// An acslContract is the precondition of one function.
type acslContract struct {
	*contract.Names
	header       *acslHeader
	inBytes      bool            // no member may be named
	known        map[string]bool // the names that are declared
	declarations string          // of globals
	clauses      []string
	omitted      int
	failed       bool // the clause being written cannot be stated
}

func (h *acslHeader) newContract(d contract.Declared) *acslContract {
	c := &acslContract{Names: d.Names(), header: h, known: map[string]bool{}}
	for i, b := range d.Contract.Bases {
		if b.Kind == contract.GlobalBase {
			c.declareGlobal(d.Scope.Global(b.Key))
		} else if record, byValue := innermost(c.Pointee(contract.BaseID(i))); byValue && b.Kind != contract.FreshBase {
			_, defined := h.define(record)
			c.inBytes = c.inBytes || !defined
		}
	}
	for i, p := range d.Signature.Params {
		// A struct that is passed by value belongs to the callee.
		c.known[p.Name] = !p.Hidden && p.Type.Fields == nil
		if record, _ := innermost(p.Type); c.inBytes && record != nil {
			d.Signature.Params[i].Type = &ir.Type{Kind: ir.Pointer, Elem: &ir.Type{Kind: ir.Void, Size: -1}}
		}
	}
	c.Names = d.Names()
	return c
}

// declareGlobal makes a global known, unless it is local to a function or its name is taken.
func (c *acslContract) declareGlobal(g *ir.Global) {
	if g == nil || g.Literal || g.Type == nil {
		return
	}
	if key, declared := c.header.globals[g.Name]; declared {
		c.known[g.Name] = key == g.Key
		return
	}
	spelling, ok := c.header.complete(g.Type)
	if c.header.isLocal(g) || !ok || !isPlainName(g.Name) {
		return
	}
	storage := "extern "
	if g.Linkage == ir.Internal {
		storage = "static "
	}
	c.header.globals[g.Name], c.known[g.Name] = g.Key, true
	c.declarations += storage + contract.Declaration(spelling, g.Name) + ";\n"
}

func (c *acslContract) write() {
	for _, e := range conjuncts(c.Names, slices.Concat(c.Contract.Requires, c.Contract.Limits)) {
		c.add(presburger.True, c.spell(e))
	}
	for _, r := range c.Contract.Ranges {
		if c.isOwn(r) {
			continue
		}
		if r.Access == contract.Free {
			c.add(r.When, fmt.Sprintf(`%[1]s == \null || \freeable(%[1]s)`, c.spell(c.At(r.Base, r.From))))
			continue
		}
		for _, set := range c.locations(r) {
			c.add(r.When, [...]string{contract.Read: `\valid_read(`, contract.Write: `\valid(`}[r.Access]+set+")")
		}
	}
	for _, pair := range c.Contract.Separate {
		a, b := pair[0], pair[1]
		switch {
		case c.isOwn(a) || c.isOwn(b):
		case ofBlocks(pair):
			c.add(a.When, fmt.Sprintf(`\base_addr(%s) != \base_addr(%s)`, c.spell(c.Base(a.Base)), c.spell(c.Base(b.Base))))
		default:
			c.add(a.When, fmt.Sprintf(`\separated(%s, %s)`, c.location(a), c.location(b)))
		}
	}
}

// isOwn reports whether a range lies where no caller can point: in a struct that
// is passed or returned by value, or in a function's static variable.
func (c *acslContract) isOwn(r contract.Range) bool {
	b := c.Contract.Bases[r.Base]
	if b.Kind == contract.GlobalBase {
		g := c.Scope.Global(b.Key)
		return g != nil && (g.Literal || c.header.isLocal(g))
	}
	return b.Kind == contract.ParamBase && !c.known[c.Signature.Params[b.Param].Name]
}

func (c *acslContract) add(when presburger.Formula, predicate string) {
	if when != presburger.True {
		predicate = c.spell(chained(c.Formula(when))) + " ==> " + predicate
	}
	if c.failed {
		c.omitted++
	} else if !slices.Contains(c.clauses, predicate) {
		c.clauses = append(c.clauses, predicate)
	}
	c.failed = false
}

// locations returns sets of pointers that together make up a range.
func (c *acslContract) locations(r contract.Range) (sets []string) {
	extents := c.Extents(r)
	if c.inBytes || c.Pointee(r.Base).Size <= 0 || slices.ContainsFunc(extents, func(e contract.Extent) bool { return e.Partial || e.Last != nil }) {
		extents = []contract.Extent{c.Bytes(r)}
	}
	for _, e := range extents {
		sets = append(sets, c.set(e))
	}
	return sets
}

func (c *acslContract) location(r contract.Range) string {
	if sets := c.locations(r); len(sets) == 1 {
		return sets[0]
	}
	return c.set(c.Bytes(r))
}

func (c *acslContract) set(e contract.Extent) string {
	switch {
	case e.From == nil && e.Object.Form == contract.Prefix:
		return c.spell(e.Object.Args[0])
	case e.From == nil:
		return "&" + c.spell(e.Object)
	}
	indices := c.spell(e.From) + " .. " + c.spell(e.Final)
	if e.Object.Form == contract.Cast || c.parameter(e.Object) != nil {
		return c.spell(e.Object) + " + (" + indices + ")"
	}
	// An array is not a pointer in ACSL, but both can be subscripted.
	return "&" + contract.NewExpr(contract.Index, "", e.Object.Rewrite(c.translate), contract.NewExpr(contract.Leaf, indices)).String()
}

func (c *acslContract) parameter(e *contract.Expr) *ir.Type {
	i := slices.IndexFunc(c.Signature.Params, func(p ir.Parameter) bool { return e.Form == contract.Leaf && p.Name == e.Text })
	if i < 0 {
		return nil
	}
	return c.Signature.Params[i].Type
}

// spell writes an expression in ACSL.
func (c *acslContract) spell(e *contract.Expr) string {
	return Escape(e.Rewrite(c.translate).String())
}

func (c *acslContract) translate(e *contract.Expr) *contract.Expr {
	switch form, text := e.Form, e.Text; {
	case form == contract.Leaf && (text == "NULL" || text == "true"), form == contract.Call && (text == "min" || text == "max"):
		return contract.NewExpr(form, `\`+strings.ToLower(text), e.Args...)
	case form == contract.Leaf:
		c.failed = c.failed || !c.known[text] && !isNumeral(e)
	case form == contract.Infix && (text == "/" || text == "%"):
		c.header.divides = true
		return contract.NewExpr(contract.Call, map[string]string{"/": "floor_div", "%": "floor_mod"}[text], e.Args...)
	case form == contract.Cast:
		c.header.admit(text)
	case form == contract.Call:
		return c.strlen(e.Args[0])
	}
	return e
}

// strlen applies the logic function of Frama-C's string.h, which takes a char *.
func (c *acslContract) strlen(start *contract.Expr) *contract.Expr {
	c.header.includes["string.h"] = true
	c.failed = c.failed || slices.ContainsFunc(c.Contract.Vars, func(v contract.Var) bool { return v.Kind == contract.Strlen && v.Type.Bits != 8 })
	return contract.NewExpr(contract.Call, "strlen", c.characters(start))
}

// characters casts the pointer in a sum such as s + 1, unless it is a char * already.
func (c *acslContract) characters(e *contract.Expr) *contract.Expr {
	if e.Form == contract.Infix {
		return contract.NewExpr(e.Form, e.Text, c.characters(e.Args[0]), e.Args[1])
	}
	if t := c.parameter(e); t != nil && t.Elem != nil && unqualified(t.Elem) == "char" {
		return e
	}
	return contract.NewExpr(contract.Cast, "char *", e)
}
