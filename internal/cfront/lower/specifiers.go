package lower

import (
	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
)

// specifiers are what stands before the declarators of a declaration.
type specifiers struct {
	t                               *ctype.Type
	typedef, extern, static, inline bool
	inferred                        bool // auto with no type: the initialiser gives the type
	align                           int64
	attributes                      attributes

	words      []*cc.TypeSpecifier
	qualifiers ctype.Qualifiers
}

// noReturn stands for the keyword _Noreturn among attributes.
func noReturn(keyword cc.Token) *cc.AttributeValue {
	keyword.Set(nil, []byte("noreturn"))
	return &cc.AttributeValue{Token: keyword}
}

func (l *lowerer) specifiers(list *cc.DeclarationSpecifiers) (s specifiers) {
	for ; list != nil; list = list.DeclarationSpecifiers {
		s.attributes = s.attributes.with(list.AttributeSpecifierList)
		l.specifier(&s, list.TypeSpecifier, list.TypeQualifier, list.AlignmentSpecifier)
		if f := list.FunctionSpecifier; f != nil && f.Case == cc.FunctionSpecifierInline {
			s.inline = true
		} else if f != nil {
			s.attributes = append(s.attributes, noReturn(f.Token))
		}
		if storage := list.StorageClassSpecifier; storage != nil {
			s.typedef = s.typedef || storage.Case == cc.StorageClassSpecifierTypedef
			s.extern = s.extern || storage.Case == cc.StorageClassSpecifierExtern
			s.static = s.static || storage.Case == cc.StorageClassSpecifierStatic
			s.inferred = s.inferred || storage.Case == cc.StorageClassSpecifierAuto
		}
	}
	s.inferred = s.inferred && s.words == nil
	s.t = l.specifiedType(&s)
	return s
}

func (l *lowerer) typeSpecifiers(list *cc.SpecifierQualifierList) (s specifiers) {
	for ; list != nil; list = list.SpecifierQualifierList {
		l.specifier(&s, list.TypeSpecifier, list.TypeQualifier, list.AlignmentSpecifier)
	}
	s.t = l.specifiedType(&s)
	return s
}

// specifier adds to s the one of its other arguments that is not nil, if any.
func (l *lowerer) specifier(s *specifiers, word *cc.TypeSpecifier, qualifier *cc.TypeQualifier, align *cc.AlignmentSpecifier) {
	switch {
	case word != nil:
		s.words = append(s.words, word)
	case qualifier != nil:
		s.qualifiers |= qualifierOf(qualifier)
		s.attributes = s.attributes.with(qualifier.AttributeSpecifierList)
	case align != nil && align.TypeName != nil:
		s.align = max(s.align, l.typeName(align.TypeName).Align())
	case align != nil:
		s.align = max(s.align, l.integer(align.ConstantExpression))
	}
}

func qualifierOf(q *cc.TypeQualifier) ctype.Qualifiers {
	switch q.Case {
	case cc.TypeQualifierConst:
		return ctype.Const
	case cc.TypeQualifierVolatile, cc.TypeQualifierAtomic:
		return ctype.Volatile
	}
	return 0
}

func (l *lowerer) specifiedType(s *specifiers) *ctype.Type {
	var t *ctype.Type
	var longs int
	var signed, unsigned, complex bool
	for _, word := range s.words {
		switch word.Case {
		case cc.TypeSpecifierInt:
		case cc.TypeSpecifierLong:
			longs++
		case cc.TypeSpecifierSigned:
			signed = true
		case cc.TypeSpecifierUnsigned:
			unsigned = true
		case cc.TypeSpecifierComplex, cc.TypeSpecifierImaginary:
			complex = true
		default:
			t = l.typeOfWord(word, s.attributes)
		}
	}
	switch {
	case t == l.types.Double && longs > 0:
		t = l.types.LongDouble
	case t == l.types.Char && signed:
		t = l.types.SChar
	case t == nil && complex && len(s.words) == 1:
		t = l.types.Double
	case t == nil:
		t = [...]*ctype.Type{l.types.Int, l.types.Long, l.types.LongLong}[min(longs, 2)]
	}
	if unsigned {
		t = l.types.Unsigned(t)
	}
	if complex {
		t = ctype.ComplexOf(t)
	}
	return l.resized(t, s.attributes).Qualified(s.qualifiers)
}

func (l *lowerer) typeOfWord(word *cc.TypeSpecifier, a attributes) *ctype.Type {
	switch types := l.types; word.Case {
	case cc.TypeSpecifierVoid:
		return types.Void
	case cc.TypeSpecifierBool:
		return types.Bool
	case cc.TypeSpecifierChar:
		return types.Char
	case cc.TypeSpecifierShort:
		return types.Short
	case cc.TypeSpecifierInt128:
		return types.Int128
	case cc.TypeSpecifierUint128:
		return types.UInt128
	case cc.TypeSpecifierFloat16, cc.TypeSpecifierBFloat16:
		return types.Float16
	case cc.TypeSpecifierFloat, cc.TypeSpecifierFloat32, cc.TypeSpecifierDecimal32:
		return types.Float
	case cc.TypeSpecifierDouble, cc.TypeSpecifierFloat64, cc.TypeSpecifierFloat32x, cc.TypeSpecifierDecimal64:
		return types.Double
	case cc.TypeSpecifierFloat64x:
		return types.LongDouble
	case cc.TypeSpecifierStructOrUnion:
		return l.record(word.StructOrUnionSpecifier)
	case cc.TypeSpecifierEnum:
		return l.enum(word.EnumSpecifier, a.has("packed"))
	case cc.TypeSpecifierTypeName:
		if s := l.scope.lookup(word.Token.SrcStr()); s != nil && s.kind == typeName {
			return s.t
		}
		panic(l.unsupported(word, "the type "+word.Token.SrcStr()))
	case cc.TypeSpecifierTypeofExpr:
		return l.typeOf(word.ExpressionList)
	case cc.TypeSpecifierTypeofType:
		return l.typeName(word.TypeName)
	case cc.TypeSpecifierAtomic:
		return l.typeName(word.AtomicTypeSpecifier.TypeName).Qualified(ctype.Volatile)
	}
	return l.types.Float128
}
