package contract

import (
	"math/big"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A resolver turns expressions into the structure of a contract. It is the
// inverse of [Names]: it evaluates them as C would, with terms for numbers.
type resolver struct {
	tables
	sig     *ir.Signature
	target  *ir.Target
	scope   ir.Scope
	returns *ir.Type
	records map[string]*ir.Type
	names   map[string]value
	foreign []*ir.Global
	outputs []*output

	byHand        bool // the entry has no declarations of its own
	postcondition bool // values at return are allowed
	usedReturn    bool // the expression used one
	depth         int  // of definitions that are being resolved
	// supposed are the conditions under which the comparison being read has a meaning.
	supposed []presburger.Formula
}

// A value is what an expression or a name stands for: a Term, a Formula, an
// *output, or one of the types below.
type value any

type (
	// An address is a pointer.
	address struct {
		base   BaseID
		offset presburger.Term
		to     *ir.Type
	}
	// An object is the memory at an address, which is not read yet.
	object    address
	null      struct{}
	parameter struct {
		index int
		ir.Parameter
	}
	// A late value exists only at return.
	late struct{ value value }
	// A definition is resolved when it is first used.
	definition struct {
		whereEntry
		value      value
		usedReturn bool
	}
)

func (r *resolver) evaluate(e *Expr) value {
	switch e.Form {
	case Leaf:
		return r.leaf(e.Text)
	case Call:
		return r.call(e)
	case Index:
		return object(r.move(r.address(e.Args[0]), r.number(e.Args[1])))
	case Member:
		return r.member(e)
	case Prefix:
		return r.prefix(e.Text, e.Args[0])
	case Cast:
		return r.cast(e)
	}
	switch e.binding() {
	case bindsComparison:
		return r.comparison(e)
	case bindsAnd:
		return presburger.And(r.formulas(e.Operands("&&"))...)
	case bindsOr:
		return presburger.Or(r.formulas(e.Operands("||"))...)
	}
	return r.arithmetic(e)
}

func (r *resolver) leaf(name string) value {
	const longestNumber = 200
	if isNumber(name) {
		n, ok := new(big.Int).SetString(strings.TrimRight(name[:min(len(name), longestNumber)], "uUlL"), 0)
		if !ok || len(name) > longestNumber {
			reject("%.40s is not a number of at most %d digits", name, longestNumber)
		}
		return presburger.Const(presburger.FromBig(n))
	}
	switch v := r.names[name].(type) {
	case nil:
		return r.undeclared(name)
	case parameter:
		return r.parameter(v)
	case late:
		r.usedReturn = true
		return v.value
	case *definition:
		return r.define(v)
	default:
		return v
	}
}

// undeclared resolves a name that is neither a parameter nor in a table.
func (r *resolver) undeclared(name string) value {
	switch name {
	case "true", "false":
		return presburger.Truth(name == "true")
	case "NULL":
		return null{}
	case "result", "return":
		return r.result()
	}
	if g := r.scope.Global(name); g != nil {
		return r.global(g)
	}
	if r.scope.Function(name) == nil {
		reject("%s is neither a parameter of %s nor a global", name, Prototype(r.sig))
	}
	return address{base: r.base(Base{Kind: FunctionBase, Key: name}), to: voidType}
}

func (r *resolver) global(g *ir.Global) object {
	return object{base: r.base(Base{Kind: GlobalBase, Key: g.Key}), to: g.Type}
}

func (r *resolver) parameter(p parameter) value {
	if p.Type.Kind == ir.Int {
		argument := r.term(Var{Kind: Param, Param: p.index})
		if p.index < len(r.sig.Params) && r.sig.Params[p.index].Type.Scalar.Signed != p.Type.Scalar.Signed {
			return r.converted(argument, p.Type.Scalar)
		}
		return argument
	}
	record := byValue(p.Parameter)
	if record == nil && p.Type.Kind != ir.Pointer {
		reject("%s is neither an integer nor a pointer", p.Name)
	}
	base := r.base(Base{Kind: ParamBase, Param: p.index})
	if record != nil {
		return object{base: base, to: record}
	}
	return address{base: base, to: pointee(p.Type)}
}

// converted returns the value that the bits of t have in a type. The library
// that a contract came from may differ from the program's prototype in a sign.
func (r *resolver) converted(t presburger.Term, to ir.Scalar) presburger.Term {
	modulus, shifted := presburger.Pow2(int(to.Bits)), t
	if to.Signed {
		shifted = t.Add(presburger.Const(presburger.Pow2(int(to.Bits) - 1)))
	}
	return t.AddScaled(modulus.Neg(), r.quotient(shifted, presburger.Const(modulus)))
}

func (r *resolver) result() value {
	r.usedReturn = true
	switch r.returns.Kind {
	case ir.Int:
		if declared := r.sig.Result; declared.Kind == ir.Int && declared.Scalar.Signed != r.returns.Scalar.Signed {
			return r.converted(r.term(Var{Kind: Result}), r.returns.Scalar)
		}
		return r.term(Var{Kind: Result})
	case ir.Pointer:
		return r.outputAt(Pointer{Result: true}, pointee(r.returns))
	}
	reject("the result is neither an integer nor a pointer")
	return nil
}

func (r *resolver) define(d *definition) value {
	if d.value == nil {
		if r.depth++; r.depth > deepestNesting {
			reject("%s is defined through itself, or through more than %d others", d.Name, deepestNesting)
		}
		before := r.usedReturn
		r.usedReturn = false
		d.value = r.evaluate(parseExpr(d.Is))
		d.usedReturn, r.usedReturn = r.usedReturn, before
		r.depth--
	}
	r.usedReturn = r.usedReturn || d.usedReturn
	return d.value
}

// rvalue evaluates e, and reads the object that it denotes.
func (r *resolver) rvalue(e *Expr) value {
	v := r.evaluate(e)
	if o, ok := v.(object); ok {
		return r.load(e, o, false)
	}
	return v
}

// load returns the value of an object at entry, or at return.
func (r *resolver) load(e *Expr, o object, atReturn bool) value {
	atReturn = atReturn || r.Bases[o.base].Kind == FreshBase
	switch {
	case o.to.Kind == ir.Array:
		return address{o.base, o.offset, o.to.Elem}
	case o.to.Kind == ir.Int && atReturn:
		return r.term(Var{Kind: After, Base: o.base, Offset: o.offset, Type: o.to.Scalar})
	case o.to.Kind == ir.Int:
		return r.term(Var{Kind: Cell, Base: o.base, Offset: o.offset, Type: o.to.Scalar})
	case o.to.Kind != ir.Pointer:
		reject("%s is neither an integer nor a pointer", e)
	case atReturn:
		return r.outputAt(Pointer{Base: o.base, Offset: o.offset}, pointee(o.to))
	}
	return address{base: r.base(Base{Kind: CellBase, Parent: o.base, Offset: o.offset}), to: pointee(o.to)}
}

func (r *resolver) number(e *Expr) presburger.Term { return asNumber(e, r.rvalue(e)) }

func asNumber(e *Expr, v value) presburger.Term {
	t, ok := v.(presburger.Term)
	if !ok {
		reject("%s is not a number", e)
	}
	return t
}

func (r *resolver) address(e *Expr) address { return r.asAddress(e, r.rvalue(e)) }

func (r *resolver) asAddress(e *Expr, v value) address {
	if out, ok := v.(*output); ok {
		return r.follow(out)
	}
	a, ok := v.(address)
	if !ok {
		reject("%s is not a pointer to memory", e)
	}
	return a
}

func (r *resolver) object(e *Expr) object {
	o, ok := r.evaluate(e).(object)
	if !ok {
		reject("%s is not an object in memory", e)
	}
	return o
}

// origin resolves the base of a range: a pointer, or an object that is not one.
func (r *resolver) origin(e *Expr) address {
	v := r.evaluate(e)
	if o, ok := v.(object); ok {
		if o.to.Kind != ir.Pointer {
			return address(o)
		}
		v = r.load(e, o, false)
	}
	return r.asAddress(e, v)
}

func (r *resolver) wholeBase(e *Expr) BaseID {
	a := r.address(e)
	if !isZero(a.offset) {
		reject("%s is not a parameter or a pointer in memory", e)
	}
	return a.base
}

// step returns the bytes by which arithmetic moves a pointer: one for void *.
func step(a address) presburger.Int {
	if stride(a.to) == 0 && a.to.Kind != ir.Void {
		reject("the size of %s is not known", a.to.Spelling)
	}
	return presburger.N(max(stride(a.to), 1))
}

func (r *resolver) move(a address, elements presburger.Term) address {
	return address{a.base, a.offset.AddScaled(step(a), elements), a.to}
}

func (r *resolver) member(e *Expr) object {
	var record object
	name, arrow := strings.CutPrefix(e.Text, "->")
	if arrow {
		record = object(r.address(e.Args[0]))
	} else {
		record, name = r.object(e.Args[0]), name[1:]
	}
	for _, f := range record.to.Fields {
		if f.Name == name && f.BitField {
			reject("%s is a bit-field", e)
		} else if f.Name == name {
			return object{record.base, record.offset.Plus(f.Offset), f.Type}
		}
	}
	if isRecord(record.to) && record.to.Size < 0 {
		reject(`%s is incomplete in the program, and not among the contract's "types"`, record.to.Spelling)
	}
	reject("%s has no member %s", record.to.Spelling, name)
	return record
}

func (r *resolver) prefix(op string, e *Expr) value {
	switch op {
	case "-":
		return r.number(e).Neg()
	case "!":
		return presburger.Not(r.formula(e))
	case "*":
		return object(r.address(e))
	}
	return address(r.object(e))
}

func (r *resolver) cast(e *Expr) value {
	t, a := parseType(e.Text, r.records, r.target), r.address(e.Args[0])
	switch {
	case t.Kind == ir.Pointer:
		return address{a.base, a.offset, t.Elem}
	case t.Kind != ir.Int || int(t.Scalar.Bits) != r.target.PointerBits:
		reject("a pointer does not fit in %s", e.Text)
	}
	return r.numeric(a)
}

// numeric returns an address as a number.
func (r *resolver) numeric(a address) presburger.Term {
	return r.term(Var{Kind: Address, Base: a.base}).Add(a.offset)
}

func (r *resolver) call(e *Expr) value {
	if e.Text == "min" || e.Text == "max" {
		return r.extreme(e)
	}
	if len(e.Args) != 1 {
		reject("%s is none of min, max, and a function of one argument", e.Text)
	}
	switch arg := e.Args[0]; e.Text {
	case "strlen", "wcslen":
		return r.strlen(arg, false)
	case "size":
		a := r.address(arg)
		r.usedReturn = true
		return r.term(Var{Kind: Size, Base: a.base}).Sub(a.offset)
	case "sizeof":
		return r.sizeof(arg)
	case "after":
		r.usedReturn = true
		if arg.Form == Call && len(arg.Args) == 1 && (arg.Text == "strlen" || arg.Text == "wcslen") {
			return r.strlen(arg.Args[0], true)
		}
		return r.load(arg, r.object(arg), true)
	}
	reject("%s is none of min, max, strlen, size, sizeof and after", e.Text)
	return nil
}

func (r *resolver) extreme(e *Expr) presburger.Term {
	kind := Min
	if e.Text == "max" {
		kind = Max
	}
	t := r.number(e.Args[0])
	for _, arg := range e.Args[1:] {
		t = r.term(Var{Kind: kind, A: t, B: r.number(arg)})
	}
	return t
}

func (r *resolver) strlen(e *Expr, atReturn bool) presburger.Term {
	a := r.address(e)
	v := Var{Kind: Strlen, Base: a.base, Offset: a.offset, Type: unsignedOf(1)}
	if a.to.Kind == ir.Int {
		v.Type = unsignedOf(a.to.Size)
	}
	if atReturn || r.Bases[a.base].Kind == FreshBase {
		v.Kind = StrlenAfter
	}
	return r.term(v)
}

func (r *resolver) sizeof(e *Expr) presburger.Term {
	var t *ir.Type
	if e.Form == Cast && len(e.Args) == 0 {
		t = parseType(e.Text, r.records, r.target)
	} else {
		t = r.object(e).to
	}
	if stride(t) == 0 {
		reject("the size of %s is not known", t.Spelling)
	}
	return presburger.Num(t.Size)
}
