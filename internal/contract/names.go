package contract

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A Declared is a contract with the declarations that give names to its parts.
type Declared struct {
	Contract  *Contract
	Signature *ir.Signature
	Target    *ir.Target
	Scope     ir.Scope
}

// Names turns the parts of one contract into expressions in the source's own
// names. It is not safe to share between goroutines.
type Names struct {
	Declared
	portable bool // the expressions are for a Document

	taken   map[string]bool
	params  []string
	result  string
	symbols map[BaseID]string // of globals, functions and fresh blocks
	anchors map[BaseID]anchor
	// anchored lists the keys of anchors, each after those that it is reached through.
	anchored []BaseID

	// vars are the contract's, and then those that division by an element size made.
	vars     []Var
	exprs    map[presburger.Var]*Expr
	pointers map[BaseID]pointer
	formulas map[presburger.Formula]*Expr
	members  map[*ir.Type][]ir.Field // that were named

	exists      []string
	definitions []Abbreviation
}

// An anchor is the pointer, at return, through which a fresh block is named.
type anchor struct {
	pointer
	offset int64 // from the start of the block
}

// An Abbreviation is a name for a large expression.
type Abbreviation struct {
	Name string
	Is   *Expr
}

// largestExpr bounds the parts of an expression. Formulas and variables share
// their parts, so without abbreviations their text could be exponentially long.
const largestExpr = 400

// Names returns the names of the contract's parts.
func (d Declared) Names() *Names { return newNames(d, false) }

func newNames(d Declared, portable bool) *Names {
	n := &Names{
		Declared: d, portable: portable, vars: slices.Clip(d.Contract.Vars),
		taken:   map[string]bool{"NULL": true, "true": true, "false": true, "return": true, "sizeof": true},
		symbols: map[BaseID]string{}, anchors: map[BaseID]anchor{}, pointers: map[BaseID]pointer{},
		exprs: map[presburger.Var]*Expr{}, formulas: map[presburger.Formula]*Expr{}, members: map[*ir.Type][]ir.Field{},
	}
	for i, p := range d.Signature.Params {
		n.params = append(n.params, n.claim(parameterName(i, p)))
	}
	for i, b := range d.Contract.Bases {
		if b.Kind == GlobalBase || b.Kind == FunctionBase {
			n.symbols[BaseID(i)] = n.symbolName(b)
		}
	}
	n.result = "return"
	if !n.taken["result"] {
		n.result = n.claim("result")
	}
	n.anchorFreshBlocks()
	return n
}

// parameterName returns the declared name, or else arg1, arg2 and so on.
func parameterName(index int, p ir.Parameter) string {
	if p.Hidden {
		return "result"
	}
	return cmp.Or(p.Name, "arg"+strconv.Itoa(index+1))
}

// claim returns name, with a suffix if it already means something.
func (n *Names) claim(name string) string {
	unique := name
	for i := 2; n.taken[unique] || startsType(unique); i++ {
		unique = name + "_" + strconv.Itoa(i)
	}
	n.taken[unique] = true
	return unique
}

// invent returns the first free name among prefix1, prefix2 and so on.
func (n *Names) invent(prefix string, after int) string {
	for i := after + 1; ; i++ {
		if name := prefix + strconv.Itoa(i); !n.taken[name] {
			return n.claim(name)
		}
	}
}

func (n *Names) symbolName(b Base) string {
	name := b.Key
	if b.Kind == FunctionBase {
		if f := n.Scope.Function(b.Key); f != nil {
			name = f.Name
		}
	} else if g := n.Scope.Global(b.Key); g != nil {
		if name = g.Name; g.Literal && !n.portable {
			return name
		}
	}
	if !isIdentifier(name) {
		return n.invent("object", 0)
	}
	return n.claim(name)
}

// anchorFreshBlocks names a fresh block after the result or the cell that,
// unless it is null, points into that block.
func (n *Names) anchorFreshBlocks() {
	for before := -1; before < len(n.anchored); {
		before = len(n.anchored)
		for _, p := range n.Contract.Pointers {
			block, offset, ok := n.soleFreshTarget(p)
			if _, done := n.anchors[block]; !ok || done || !p.Result && !n.hasName(p) {
				continue
			}
			n.anchors[block] = anchor{n.atReturn(p), offset}
			n.anchored = append(n.anchored, block)
		}
	}
}

func (n *Names) isFresh(id BaseID) bool { return id >= 0 && n.Contract.Bases[id].Kind == FreshBase }

func (n *Names) soleFreshTarget(p Pointer) (block BaseID, offset int64, ok bool) {
	var only *Target
	for _, t := range p.Targets {
		switch {
		case t.Base == NullBase || t.Base == FailedBase:
		case !n.isFresh(t.Base), only != nil && (only.Base != t.Base || !only.Offset.Equal(t.Offset)):
			return 0, 0, false
		default:
			only = &t
		}
	}
	if only == nil {
		return 0, 0, false
	}
	offset, ok = constant(only.Offset)
	return only.Base, offset, ok
}

// hasName reports whether the cell of p can be named with the anchors so far.
func (n *Names) hasName(p Pointer) bool {
	if _, anchored := n.anchors[p.Base]; n.isFresh(p.Base) && !anchored {
		return false
	}
	return !slices.ContainsFunc(p.Offset.Monomials(), func(m presburger.Monomial) bool { return n.vars[m.Var].Kind > Address })
}

// atReturn returns the value at return of the pointer that p describes.
func (n *Names) atReturn(p Pointer) pointer {
	if p.Result {
		return pointer{leaf(n.result), pointee(n.Signature.Result)}
	}
	cell := n.pointerCell(p.Base, p.Offset)
	return pointer{n.after(p.Base, cell.expr), pointee(cell.typ)}
}

// after marks a value in the memory of a base as that at return. A fresh block has no other.
func (n *Names) after(id BaseID, e *Expr) *Expr {
	if n.isFresh(id) {
		return e
	}
	return NewExpr(Call, "after", e)
}

func (n *Names) param(i int) (name string, declared ir.Parameter) {
	if i >= len(n.params) {
		return parameterName(i, declared), ir.Parameter{Type: voidType}
	}
	return n.params[i], n.Signature.Params[i]
}

// pointer returns a base as a typed expression.
func (n *Names) pointer(id BaseID) pointer {
	p, done := n.pointers[id]
	if done {
		return p
	}
	switch b := n.Contract.Bases[id]; b.Kind {
	case ParamBase:
		name, declared := n.param(b.Param)
		p = pointer{leaf(name), pointee(declared.Type)}
		if record := byValue(declared); record != nil {
			p = place{leaf(name), record}.address()
		}
	case GlobalBase:
		p = place{leaf(n.symbols[id]), n.globalType(b.Key)}.address()
	case CellBase:
		cell := n.pointerCell(b.Parent, b.Offset)
		p = pointer{n.abbreviate(cell.expr), pointee(cell.typ)}
	case FreshBase:
		n.symbols[id] = n.invent("block", 0)
		fallthrough
	case FunctionBase:
		p = pointer{leaf(n.symbols[id]), voidType}
	}
	n.pointers[id] = p
	return p
}

// globalType returns the declared type of a global, or that of an array of bytes.
func (n *Names) globalType(key string) *ir.Type {
	if g := n.Scope.Global(key); g != nil && g.Type != nil && (stride(g.Type) > 0 || g.Type.Kind == ir.Array) {
		return g.Type
	}
	return &ir.Type{Kind: ir.Array, Size: -1, Elem: integerType(unsignedOf(1))}
}

// reach returns the pointer through which the memory of a base is named, and
// how far from that pointer a byte offset of the base lies.
func (n *Names) reach(id BaseID, offset presburger.Term) (pointer, presburger.Term) {
	if a, ok := n.anchors[id]; ok {
		return a.pointer, offset.Plus(-a.offset)
	}
	return n.pointer(id), offset
}

// Base returns the pointer that a base of the table stands for: p, b->data, &g.
func (n *Names) Base(id BaseID) *Expr { return n.pointer(id).decayed().expr }

// Pointee returns the declared type of what a base points to. That of an array is its element's.
func (n *Names) Pointee(id BaseID) *ir.Type { return n.pointer(id).decayed().to }

// Pointer returns the pointer that p describes: result, after(b->data).
func (n *Names) Pointer(p Pointer) *Expr { return n.atReturn(p).expr }

// Anchored reports whether a fresh block is named through a pointer to it,
// so that its own name need not be told.
func (n *Names) Anchored(id BaseID) bool {
	a, ok := n.anchors[id]
	return ok && a.offset == 0
}

// Exists returns the names given so far to variables of kind [Some].
func (n *Names) Exists() []string { return n.exists }

// Abbreviations returns those that were needed so far. Each uses only earlier ones.
func (n *Names) Abbreviations() []Abbreviation { return n.definitions }

func (n *Names) abbreviate(e *Expr) *Expr {
	if e.size <= largestExpr {
		return e
	}
	name := n.invent("e", len(n.definitions))
	n.definitions = append(n.definitions, Abbreviation{name, e})
	return leaf(name)
}

// variable returns the expression for an integer variable or a proposition.
func (n *Names) variable(v presburger.Var) *Expr {
	e, done := n.exprs[v]
	if !done {
		e = n.abbreviate(n.describe(n.vars[v]))
		n.exprs[v] = e
	}
	return e
}

func (n *Names) describe(v Var) *Expr {
	switch v.Kind {
	case Param:
		name, _ := n.param(v.Param)
		return leaf(name)
	case Cell:
		return n.integerCell(v).expr
	case After:
		return n.after(v.Base, n.integerCell(v).expr)
	case Strlen:
		return n.strlen(v)
	case StrlenAfter:
		return n.after(v.Base, n.strlen(v))
	case IsNull:
		return infix(n.Base(v.Base), "==", n.null())
	case Address:
		return NewExpr(Cast, "uintptr_t", n.Base(v.Base))
	case Product:
		return times(n.Term(v.A), n.Term(v.B))
	case Quotient:
		return infix(n.Term(v.A), "/", n.Term(v.B))
	case Min:
		return NewExpr(Call, "min", n.Term(v.A), n.Term(v.B))
	case Max:
		return NewExpr(Call, "max", n.Term(v.A), n.Term(v.B))
	case Result:
		return leaf(n.result)
	case Size:
		if n.Anchored(v.Base) {
			return NewExpr(Call, "size", n.anchors[v.Base].expr)
		}
		return NewExpr(Call, "size", n.Base(v.Base))
	}
	n.exists = append(n.exists, n.invent("x", len(n.exists)))
	return leaf(n.exists[len(n.exists)-1])
}

// null returns the null pointer. The expressions of a Document have no macros.
func (n *Names) null() *Expr {
	if n.portable {
		return leaf("0")
	}
	return leaf("NULL")
}

// constant returns the value of a term that is a small number.
func constant(t presburger.Term) (int64, bool) {
	c, _ := t.Constant().Int64()
	return c, t.IsConst() && t.Constant().BitLen() < 62
}
