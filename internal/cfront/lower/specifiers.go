package lower

import (
	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
)

// specifiers returns what stands before the declarators of a declaration.
func (l *lowerer) specifiers(n *syntax.Specifiers) declared {
	t := l.baseType(n.Base)
	switch {
	case t == l.types.Double && n.Longs > 0:
		t = l.types.LongDouble
	case t == l.types.Char && n.Signed:
		t = l.types.SChar
	case n.Complex && !n.SaysType():
		t = l.types.Double
	case t == nil:
		t = [...]*ctype.Type{l.types.Int, l.types.Long, l.types.LongLong}[n.Longs]
	}
	if n.Unsigned {
		if t.Kind != ctype.Int || t.IsBool() {
			panic(l.invalid(n.Base, "%s cannot be unsigned", t))
		}
		t = l.types.Unsigned(t)
	}
	if n.Complex {
		if !t.IsArithmetic() {
			panic(l.invalid(n.Base, "%s cannot be complex", t))
		}
		t = ctype.ComplexOf(t)
	}
	return declared{
		t: qualified(t, n.Qualifiers), attributes: n.Attributes, saysSigned: l.saysSigned(n), register: n.Register,
		typedef: n.Typedef, extern: n.Extern, static: n.Static, inline: n.Inline, inferred: n.Auto && !n.SaysType(),
	}
}

// saysSigned reports whether "signed" is among the words for a type, or for the typedef that names it.
func (l *lowerer) saysSigned(n *syntax.Specifiers) bool {
	if name, ok := n.Base.(*syntax.Name); ok && l.types.UnsignedBitFields {
		if s := l.scope.lookup(name.Text); s != nil {
			return s.saysSigned
		}
	}
	return n.Signed
}

// qualified adds qualifiers to t. An atomic type that one instruction can move is aligned to its size.
func qualified(t *ctype.Type, q syntax.Qualifiers) *ctype.Type {
	if !q.Atomic {
		return t.Qualified(q.Plain)
	}
	if size := t.Size(); size > t.Align() && size <= 16 && size&(size-1) == 0 {
		t = t.Aligned(size)
	}
	return t.Qualified(q.Plain | ctype.Volatile)
}

// baseType returns the type that a specifier names, or nil if there is none.
func (l *lowerer) baseType(base syntax.Node) *ctype.Type {
	switch n := base.(type) {
	case *syntax.Name:
		return l.namedType(n)
	case *syntax.Record:
		return l.record(n)
	case *syntax.Enum:
		return l.enum(n)
	case *syntax.Typeof:
		switch n.Keyword {
		case "_BitInt":
			panic(l.unsupported(n, "_BitInt"))
		case "__typeof_unqual__":
			return l.sizedTypeOf(n.X, isVariablyModified).Unqualified()
		}
		return qualified(l.sizedTypeOf(n.X, isVariablyModified), syntax.Qualifiers{Atomic: n.Keyword == "_Atomic"})
	}
	return nil
}

func (l *lowerer) namedType(n *syntax.Name) *ctype.Type {
	switch n.Text {
	case "void":
		return l.types.Void
	case "_Bool":
		return l.types.Bool
	case "char":
		return l.types.Char
	case "short":
		return l.types.Short
	case "__int128":
		return l.types.Int128
	case "float":
		return l.types.Float
	case "double":
		return l.types.Double
	}
	if s := l.scope.lookup(n.Text); s != nil && s.kind == typeName {
		return s.t
	}
	panic(l.unsupported(n, "the type "+n.Text))
}
