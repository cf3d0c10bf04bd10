package lower

import (
	"fmt"
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

// declared is what specifiers say, and then what a declarator makes of that.
type declared struct {
	t                               *ctype.Type
	typedef, extern, static, inline bool
	register, saysSigned            bool
	inferred                        bool // auto with no type: the initialiser gives the type
	attributes                      attributes

	name    string
	label   string // what __asm__("...") calls it
	at      syntax.Node
	atLeast int64 // n, if the type is an array [static n]
}

// declarator applies one to what its specifiers say.
func (l *lowerer) declarator(d declared, n *syntax.Declarator) declared {
	d.name, d.at = n.Name, n
	d.attributes = d.attributes.with(n.Attributes)
	if n.Steps == nil || !d.attributes.has("mode") { // that is for the type which is declared, and a pointer has but one
		d.t = l.resized(d.t, d.attributes).Qualified(d.t.Qualifiers)
	}
	for i := range n.Steps {
		switch step := &n.Steps[i]; step.Kind {
		case ctype.Pointer:
			d.t, d.atLeast = qualified(l.types.PointerTo(d.t), step.Qualifiers), 0
		case ctype.Array:
			if d.t, d.atLeast = l.array(d.t, step.Length), 0; step.Static {
				d.atLeast = max(d.t.Len, 0)
			}
		default:
			d.t = l.functionType(d.t, step)
		}
		l.checkComplexity(d.t, n)
	}
	return d
}

func (l *lowerer) checkComplexity(t *ctype.Type, at syntax.Node) {
	if t.IsTooComplex() {
		panic(l.unsupported(at, fmt.Sprintf("a type of more than %d levels or %d parts", ctype.MaxDepth, ctype.MaxParts)))
	}
}

func (l *lowerer) typeName(n *syntax.TypeName) *ctype.Type {
	d := l.declarator(l.specifiers(&n.Specifiers), &n.Declarator)
	return l.realigned(d)
}

// realigned returns the type of a typedef or type name, which an attribute may align more or less than it was.
func (l *lowerer) realigned(d declared) *ctype.Type {
	if align := l.alignment(d.attributes); align > 0 {
		return d.t.Aligned(align)
	}
	return d.t
}

func isType(e syntax.Expr) bool {
	_, ok := e.(*syntax.TypeName)
	return ok
}

// unknownLength is the Count of an array outside functions, whose length is no constant that we can compute.
var unknownLength = new(ir.Instr)

// array returns an array type. The length may be nil.
func (l *lowerer) array(element *ctype.Type, length syntax.Expr) *ctype.Type {
	t := ctype.ArrayOf(element, -1)
	if length == nil {
		return t
	}
	n := l.convert(l.value(length), l.types.PtrDiff).ir
	switch {
	case n.Op != ir.Const && l.fn == nil:
		t.Count = unknownLength
	case n.Op != ir.Const:
		t.Count = n
	case n.Int < 0 || n.Int > l.types.LargestSize()/max(element.Size(), 1):
		// A const variable is not a constant to a compiler, so in a function this may be C.
		f := l.unsupported(length, "an array of negative or enormous length")
		f.invalid = l.fn == nil
		panic(f)
	default:
		t.Len = n.Int
	}
	return t
}

func (l *lowerer) functionType(result *ctype.Type, n *syntax.Step) *ctype.Type {
	t := &ctype.Type{Kind: ctype.Func, Elem: result.Unqualified(), Prototype: n.Prototype, Variadic: n.Variadic}
	if !n.Prototype {
		return t
	}
	t.Params = make([]ctype.Param, 0, len(n.Params))
	l.pushScope()
	l.unevaluated(func() {
		for i, param := range n.Params {
			if d := l.parameter(param); d.t.Kind != ctype.Void {
				t.Params = append(t.Params, ctype.Param{Name: d.name, Type: d.t, AtLeast: d.atLeast})
				if slices.ContainsFunc(n.Params[i+1:], (*syntax.TypeName).MayHoldExpression) {
					l.placeholder(d)
				}
			}
		}
	})
	l.popScope()
	return t
}

// placeholder declares a parameter outside the function's body, for the types of later ones.
func (l *lowerer) placeholder(d declared) {
	l.scope.declare(d.name, &symbol{kind: automatic, t: d.t, local: &ir.Instr{Op: ir.Undef, Type: l.pointer()}})
}

func (l *lowerer) parameter(n *syntax.TypeName) declared {
	d := l.declarator(l.specifiers(&n.Specifiers), &n.Declarator)
	d.t = l.types.Decay(d.t)
	return d
}

// passed returns the type in which a parameter of the function f arrives.
func (l *lowerer) passed(f *ctype.Type, p ctype.Param) *ctype.Type {
	switch {
	case p.Type.Record != nil && p.Type.Record.Transparent:
		return p.Type.Record.Fields[0].Type
	case !f.Prototype:
		return l.types.PromoteArgument(p.Type)
	}
	return p.Type
}
