package lower

import (
	"cmp"
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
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
	if t.Size() >= 0 {
		panic(l.invalid(n, "%s is defined inside itself", t))
	} else if !l.types.Complete(t, fields, l.layout(n)) {
		panic(l.unsupported(n, "so large a "+n.Keyword))
	}
	makeTransparent(t, n.Attributes)
	return t
}

// makeTransparent obeys transparent_union, where compilers do not ignore it.
func makeTransparent(t *ctype.Type, a attributes) {
	if t.Kind == ctype.Union && a.has("transparent_union") && t.Record.Fields != nil && t.Record.Fields[0].Type.Kind != ctype.Array {
		t.Record.Transparent = true
	}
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
	if l.types.Packed {
		layout.Packed, layout.Pack = true, l.types.Pack
	}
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
		if d.t.Kind != ctype.Int || f.Width < 0 || f.Width > 8*d.t.Size() || f.Width == 0 && d.name != "" {
			panic(l.invalid(n, "a bit-field of %s cannot have the width %d", d.t, f.Width))
		}
		if l.types.UnsignedBitFields && d.t.Signed && !d.saysSigned && !d.t.IsEnum() {
			f.Type = l.types.Unsigned(d.t).Qualified(d.t.Qualifiers)
		}
	}
	return f
}
