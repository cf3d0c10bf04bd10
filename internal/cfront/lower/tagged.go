package lower

import (
	"math"
	"slices"

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// record returns the struct or union that n names or defines.
func (l *lowerer) record(n *cc.StructOrUnionSpecifier) *ctype.Type {
	kind, tag := ctype.Struct, n.Token.SrcStr()
	if n.StructOrUnion.Case == cc.StructOrUnionUnion {
		kind = ctype.Union
	}
	name := n.StructOrUnion.Token.SrcStr() + " " + tag
	defines := n.Case == cc.StructOrUnionSpecifierDef
	s := l.scope.names[name]
	if !defines {
		s = l.scope.lookup(name)
	}
	if s == nil || defines && s.t.Size() >= 0 {
		if s = (&symbol{t: ctype.NewRecord(kind, tag)}); tag != "" {
			l.scope.declare(name, s)
		}
	}
	if defines {
		var fields []ctype.Field
		for list := n.StructDeclarationList; list != nil; list = list.StructDeclarationList {
			fields = l.appendFields(fields, list.StructDeclaration)
		}
		a := attributes{}.with(n.AttributeSpecifierList).with(n.AttributeSpecifierList2)
		l.types.Complete(s.t, fields, ctype.Layout{Packed: a.has("packed"), Align: l.alignment(a), Pack: l.packs[len(l.packs)-1].limit})
		s.t.Record.Transparent = a.has("transparent_union")
	}
	return s.t
}

func (l *lowerer) appendFields(fields []ctype.Field, n *cc.StructDeclaration) []ctype.Field {
	if n.Case == cc.StructDeclarationAssert {
		l.staticAssert(n.StaticAssertDeclaration)
		return fields
	}
	s := l.typeSpecifiers(n.SpecifierQualifierList)
	if n.StructDeclaratorList == nil && s.t.Record != nil && isAnonymous(s.words[0]) {
		return append(fields, ctype.Field{Type: s.t, Align: s.align})
	}
	for list := n.StructDeclaratorList; list != nil; list = list.StructDeclaratorList {
		var trailing attributes
		if list.StructDeclaratorList == nil {
			trailing = trailing.with(n.AttributeSpecifierList)
		}
		fields = append(fields, l.field(s, list.StructDeclarator, trailing))
	}
	return fields
}

func isAnonymous(word *cc.TypeSpecifier) bool {
	return word.StructOrUnionSpecifier != nil && word.StructOrUnionSpecifier.Token.Ch == 0
}

func (l *lowerer) field(s specifiers, n *cc.StructDeclarator, trailing attributes) ctype.Field {
	d := declared{specifiers: s}
	if n.Declarator != nil {
		d = l.declarator(s, n.Declarator, trailing)
	}
	if d.t.IsVariable() {
		panic(l.unsupported(n, "a member of variable size"))
	} else if d.t.Size() < 0 && d.t.Kind != ctype.Array {
		panic(l.invalid(n, "the member %s has an incomplete type", d.name))
	}
	f := ctype.Field{Name: d.name, Type: d.t, Packed: d.attributes.has("packed"), Align: max(d.align, l.alignment(d.attributes))}
	if n.ConstantExpression != nil {
		f.BitField, f.Width = true, l.integer(n.ConstantExpression)
	}
	return f
}

// enum returns the enumeration that n names or defines.
func (l *lowerer) enum(n *cc.EnumSpecifier, packed bool) *ctype.Type {
	name := "enum " + n.Token2.SrcStr()
	if s := l.scope.lookup(name); s != nil && n.EnumeratorList == nil {
		return s.t
	}
	symbols, low, high := l.enumerators(n.EnumeratorList)
	t := l.types.Enum(low, high, packed)
	if n.EnumTypeSpecifier != nil {
		t = l.typeSpecifiers(n.EnumTypeSpecifier.SpecifierQualifierList).t
	}
	for _, s := range symbols {
		if n.EnumTypeSpecifier != nil || s.t != l.types.Int {
			s.t, s.value = t, ssa.Int(t.Scalar(), s.value.Int)
		}
	}
	if n.Token2.Ch == 0 {
		return t
	}
	return l.scope.declare(name, &symbol{t: t.Named(name)}).t
}

// enumerators declares a list of enumerators, and returns them with their
// range. Each is an int if its value fits one.
func (l *lowerer) enumerators(list *cc.EnumeratorList) (symbols []*symbol, low int64, high uint64) {
	largestInt := int64(math.MaxInt64) >> (64 - l.types.IntBits)
	var value int64
	for signed := true; list != nil; list, value = list.EnumeratorList, value+1 {
		if e := list.Enumerator.ConstantExpression; e != nil {
			x := l.constant(e)
			value, signed = x.ir.Int, x.t.Signed
		}
		t := l.types.Int
		if value < 0 && !signed {
			t = l.types.ULongLong
		} else if value > largestInt || value < -largestInt-1 {
			t = l.types.LongLong
		}
		if value < 0 && signed {
			low = min(low, value)
		} else {
			high = max(high, uint64(value))
		}
		s := &symbol{kind: enumerator, t: t, value: ssa.Int(t.Scalar(), value)}
		symbols = append(symbols, l.scope.declare(list.Enumerator.Token.SrcStr(), s))
	}
	return symbols, low, high
}

// PackCall is the name under which a #pragma pack must reach this package: as
// a call with the pragma's arguments, in a static assertion. The parser keeps
// pragmas to itself, and an assertion can stand wherever the pragma can.
const PackCall = "__antiframe_pack"

// A pack is an entry in the stack of #pragma pack.
type pack struct {
	name  string
	limit int64
}

func (l *lowerer) staticAssert(n *cc.StaticAssertDeclaration) {
	e := n.ConstantExpression.(*cc.ConstantExpression).ConditionalExpression
	if call, ok := e.(*cc.PostfixExpression); ok && calleeName(call) == PackCall {
		l.pragmaPack(arguments(call.ArgumentExpressionList))
		return
	}
	fails := false
	l.attempt(e, func() { fails = l.integer(e) == 0 })
	if fails {
		panic(l.invalid(e, "a static assertion fails"))
	}
}

func (l *lowerer) pragmaPack(args []cc.ExpressionNode) {
	action, next := "", pack{limit: l.types.Pack}
	for _, e := range args {
		top := len(l.packs) - 1
		switch name, _ := e.(*cc.PrimaryExpression); {
		case name == nil || name.Case != cc.PrimaryExpressionIdent:
			next.limit = l.integer(e)
		case action == "":
			action, next.limit = word(e), l.packs[top].limit
		default:
			next.name = word(e)
		}
	}
	top := len(l.packs) - 1
	switch action {
	case "":
		l.packs[top].limit = next.limit
	case "push":
		l.packs = append(l.packs, next)
	case "pop":
		if i := slices.IndexFunc(l.packs, func(p pack) bool { return p.name == next.name }); i > 0 && next.name != "" {
			top = i
		}
		l.packs = l.packs[:max(top, 1)]
	}
}
