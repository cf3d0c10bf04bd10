package lower

import (
	"cmp"
	"math"
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// record returns the struct or union that n names or defines.
func (l *lowerer) record(n *syntax.Record) *ctype.Type {
	if !n.Defines {
		if s := l.scope.lookup(n.Keyword + " " + n.Tag); s != nil {
			return s.t
		}
		return l.ownTag(n)
	}
	t := l.ownTag(n)
	var fields []ctype.Field
	for _, member := range n.Members {
		if declaration, ok := member.(*syntax.Declaration); ok {
			fields = l.appendFields(fields, declaration)
		} else {
			l.statement(member)
		}
	}
	l.types.Complete(t, fields, l.layout(n))
	t.Record.Transparent = attributes(n.Attributes).has("transparent_union")
	return t
}

// ownTag returns the struct or union that has the tag of n in this very scope, and declares it if need be.
func (l *lowerer) ownTag(n *syntax.Record) *ctype.Type {
	name, kind := n.Keyword+" "+n.Tag, ctype.Struct
	if s := l.scope.names[name]; s != nil && !(n.Defines && s.t.Size() >= 0) {
		return s.t
	}
	if n.Keyword == "union" {
		kind = ctype.Union
	}
	t := ctype.NewRecord(kind, n.Tag)
	if n.Tag != "" {
		l.scope.declare(name, &symbol{t: t})
	}
	return t
}

func (l *lowerer) layout(n *syntax.Record) ctype.Layout {
	a := attributes(n.Attributes)
	layout := ctype.Layout{Packed: a.has("packed"), Align: l.alignment(a), Pack: cmp.Or(n.Pack, l.types.Pack), Rule: l.types.BitFields}
	switch {
	case a.has("scalar_storage_order"):
		panic(l.unsupported(n, "scalar_storage_order"))
	case a.has("ms_struct"):
		layout.Rule = ctype.Microsoft
	case a.has("gcc_struct") && layout.Rule == ctype.Microsoft:
		layout.Rule = ctype.SystemV
	}
	return layout
}

func (l *lowerer) appendFields(fields []ctype.Field, n *syntax.Declaration) []ctype.Field {
	s := l.specifiers(&n.Specifiers)
	r, _ := n.Base.(*syntax.Record)
	if n.Declarators == nil && s.t.Record != nil && (r != nil && r.Tag == "" || l.types.TaggedAnonymous) {
		alignas := slices.DeleteFunc(slices.Clone(s.attributes), func(a syntax.Attribute) bool { return a.Name != "_Alignas" })
		return append(fields, ctype.Field{Type: s.t, Align: l.alignment(alignas)})
	}
	for _, one := range n.Declarators {
		fields = append(fields, l.field(s, one))
	}
	return fields
}

func (l *lowerer) field(s declared, n *syntax.Declarator) ctype.Field {
	d := l.declarator(s, n)
	if d.t.IsVariable() {
		panic(l.unsupported(n, "a member of variable size"))
	} else if d.t.Size() < 0 && d.t.Kind != ctype.Array {
		panic(l.invalid(n, "the member %s has an incomplete type", d.name))
	}
	f := ctype.Field{Name: d.name, Type: d.t, Packed: d.attributes.has("packed"), Align: l.alignment(d.attributes)}
	if n.Width != nil {
		f.BitField, f.Width = true, l.integer(n.Width)
	}
	return f
}

// enum returns the enumeration that n names or defines.
func (l *lowerer) enum(n *syntax.Enum) *ctype.Type {
	name := "enum " + n.Tag
	if s := l.scope.lookup(name); s != nil && n.Enumerators == nil {
		return s.t
	}
	symbols, low, high := l.enumerators(n.Enumerators)
	t := l.resized(l.types.Enum(low, high, attributes(n.Attributes).has("packed")), n.Attributes)
	if n.Underlying != nil {
		t = l.typeName(n.Underlying)
	}
	for _, s := range symbols {
		if n.Underlying != nil || s.t != l.types.Int {
			s.t, s.value = t, ssa.Int(t.Scalar(), s.value.Int)
		}
	}
	if n.Tag == "" {
		return t
	}
	return l.scope.declare(name, &symbol{t: t.Named(name)}).t
}

// enumerators declares a list of enumerators, and returns them with their
// range. Each is an int if its value fits one.
func (l *lowerer) enumerators(list []syntax.Enumerator) (symbols []*symbol, low int64, high uint64) {
	largestInt := int64(math.MaxInt64) >> (64 - l.types.IntBits)
	value, signed := int64(-1), true
	for _, n := range list {
		if value++; n.Value != nil {
			x := l.constant(n.Value)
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
		symbols = append(symbols, l.scope.declare(n.Name, s))
	}
	return symbols, low, high
}
