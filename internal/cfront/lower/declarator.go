package lower

import (
	"math"

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir"
)

// declared is one declarator, applied to its specifiers.
type declared struct {
	specifiers
	name    string
	label   string // what __asm__("...") calls it
	at      cc.Node
	atLeast int64                // n, if the type is an array [static n]
	params  *cc.DirectDeclarator // the parameter list, if the type is a function
}

// declarator works from the outside in, which is the order in which a type is built.
func (l *lowerer) declarator(s specifiers, n *cc.Declarator, a attributes) declared {
	d := declared{specifiers: s, at: n}
	if a != nil {
		d.t, d.attributes = l.resized(d.t, a), append(a, s.attributes...)
	}
	l.pointers(&d, n.Pointer)
	for part := n.DirectDeclarator; ; {
		switch part.Case {
		case cc.DirectDeclaratorIdent:
			d.name = part.Token.SrcStr()
			return d
		case cc.DirectDeclaratorDecl:
			l.pointers(&d, part.Declarator.Pointer)
			part = part.Declarator.DirectDeclarator
			continue
		case cc.DirectDeclaratorFuncParam, cc.DirectDeclaratorFuncIdent:
			d.t, d.params = l.functionType(d.t, part.ParameterTypeList), part
		default:
			l.array(&d, part.AssignmentExpression, part.Token2)
		}
		part = part.DirectDeclarator
	}
}

func (l *lowerer) abstractDeclarator(d *declared, n *cc.AbstractDeclarator) {
	if n == nil {
		return
	}
	l.pointers(d, n.Pointer)
	for part := n.DirectAbstractDeclarator; part != nil; part = part.DirectAbstractDeclarator {
		switch part.Case {
		case cc.DirectAbstractDeclaratorDecl:
			l.abstractDeclarator(d, part.AbstractDeclarator)
		case cc.DirectAbstractDeclaratorFunc:
			d.t = l.functionType(d.t, part.ParameterTypeList)
		default:
			l.array(d, part.AssignmentExpression, part.Token2)
		}
	}
}

func (l *lowerer) typeName(n *cc.TypeName) *ctype.Type {
	d := declared{specifiers: l.typeSpecifiers(n.SpecifierQualifierList)}
	l.abstractDeclarator(&d, n.AbstractDeclarator)
	return d.t
}

func (l *lowerer) pointers(d *declared, n *cc.Pointer) {
	for ; n != nil; n = n.Pointer {
		d.t, d.atLeast = l.types.PointerTo(d.t), 0
		for list := n.TypeQualifiers; list != nil; list = list.TypeQualifiers {
			d.t = d.t.Qualified(qualifierOf(list.TypeQualifier))
			d.attributes = d.attributes.with(list.TypeQualifier.AttributeSpecifierList)
		}
	}
}

// array makes an array of d. The length may be nil, and keyword may be "static".
func (l *lowerer) array(d *declared, length cc.ExpressionNode, keyword cc.Token) {
	d.t, d.atLeast = ctype.ArrayOf(d.t, -1), 0
	if length == nil {
		return
	}
	n := l.convert(l.value(length), l.types.PtrDiff).ir
	switch largest := int64(math.MaxInt64) >> (64 - l.types.PointerBits); {
	case n.Op != ir.Const:
		d.t.Count = n
	case n.Int < 0 || n.Int > largest/max(d.t.Elem.Size(), 1):
		// A const variable is not a constant to a compiler, so in a function this may be C.
		f := l.unsupported(length, "an array of negative or enormous length")
		f.invalid = l.fn == nil
		panic(f)
	default:
		if d.t.Len = n.Int; keyword.Ch == rune(cc.STATIC) {
			d.atLeast = n.Int
		}
	}
}

func (l *lowerer) functionType(result *ctype.Type, list *cc.ParameterTypeList) *ctype.Type {
	t := &ctype.Type{Kind: ctype.Func, Elem: result.Unqualified()}
	if list == nil {
		return t
	}
	t.Prototype, t.Variadic = true, list.Case == cc.ParameterTypeListVar
	l.pushScope()
	l.unevaluated(func() {
		for each := list.ParameterList; each != nil; each = each.ParameterList {
			d := l.parameter(each.ParameterDeclaration)
			if d.t.Kind == ctype.Void {
				continue
			}
			t.Params = append(t.Params, ctype.Param{Name: d.name, Type: d.t, AtLeast: d.atLeast})
			if each.ParameterList != nil {
				l.placeholder(d)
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

func (l *lowerer) parameter(n *cc.ParameterDeclaration) (d declared) {
	if d.specifiers = l.specifiers(n.DeclarationSpecifiers); n.Declarator != nil {
		d = l.declarator(d.specifiers, n.Declarator, nil)
	}
	l.abstractDeclarator(&d, n.AbstractDeclarator)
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
