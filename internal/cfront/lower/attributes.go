package lower

import (
	"bytes"
	"slices"

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir"
)

// attributes are GNU attributes, left as syntax until one is asked for.
type attributes []*cc.AttributeValue

// with returns a and those of list. It never changes a.
func (a attributes) with(list *cc.AttributeSpecifierList) attributes {
	a = slices.Clip(a)
	for ; list != nil; list = list.AttributeSpecifierList {
		for values := list.AttributeSpecifier.AttributeValueList; values != nil; values = values.AttributeValueList {
			a = append(a, values.AttributeValue)
		}
	}
	return a
}

// bare strips the underscores that a name in an attribute may have.
func bare(t *cc.Token) []byte { return bytes.Trim(t.Src(), "_") }

func (a attributes) find(name string) *cc.AttributeValue {
	for _, v := range a {
		if string(bare(&v.Token)) == name {
			return v
		}
	}
	return nil
}

func (a attributes) has(name string) bool { return a.find(name) != nil }

func arguments(list *cc.ArgumentExpressionList) (args []cc.ExpressionNode) {
	for ; list != nil; list = list.ArgumentExpressionList {
		args = append(args, list.AssignmentExpression)
	}
	return args
}

func argument(v *cc.AttributeValue, i int) cc.ExpressionNode {
	if args := arguments(v.ArgumentExpressionList); i < len(args) {
		return args[i]
	}
	return nil
}

// word returns an argument that is a bare name, such as read_only.
func word(e cc.ExpressionNode) string {
	if name, ok := e.(*cc.PrimaryExpression); ok {
		return string(bare(&name.Token))
	}
	return ""
}

// alignment returns the largest alignment that a asks for, or 0.
func (l *lowerer) alignment(a attributes) (align int64) {
	for _, v := range a {
		if string(bare(&v.Token)) != "aligned" {
			continue
		}
		if e := argument(v, 0); e != nil {
			align = max(align, l.integer(e))
		} else {
			align = max(align, l.types.BiggestAlign)
		}
	}
	return align
}

// resized applies the attributes that change the size of an arithmetic type.
func (l *lowerer) resized(t *ctype.Type, a attributes) *ctype.Type {
	if mode := a.find("mode"); mode != nil && t.Kind == ctype.Int {
		word := word(argument(mode, 0))
		bits := map[string]int{"QI": 8, "byte": 8, "HI": 16, "SI": 32, "DI": 64, "TI": 128}[word]
		if bits == 0 {
			bits = l.types.PointerBits
		}
		t = l.types.Integer(bits, t.Signed).Qualified(t.Qualifiers)
	}
	if size := a.find("vector_size"); size != nil && t.IsArithmetic() {
		t = ctype.VectorOf(t, l.integer(argument(size, 0)))
	}
	return t
}

func (e *entity) returnsTwice() bool {
	switch e.name {
	case "setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp", "__builtin_setjmp", "vfork", "getcontext":
		return true
	}
	return e.attributes.has("returns_twice")
}

// signature returns what callers see of the function e.
func (l *lowerer) signature(e *entity) ir.Signature {
	s := ir.Signature{Key: e.key, Name: e.name, Result: l.types.Describe(e.t.Elem), Variadic: e.t.Variadic, Static: e.static}
	if e.t.Elem.IsAggregate() {
		s.Params = append(s.Params, ir.Parameter{Name: "result", Type: l.types.Describe(l.types.PointerTo(e.t.Elem)), Hidden: true})
	}
	first := len(s.Params)
	for _, p := range e.t.Params {
		s.Params = append(s.Params, ir.Parameter{Name: p.Name, Type: l.types.Describe(l.passed(e.t, p)), AtLeast: p.AtLeast})
	}
	s.Attrs.Weak = e.attributes.has("weak")
	s.Attrs.NoReturn, s.Attrs.ReturnsTwice = e.attributes.has("noreturn"), e.returnsTwice()
	s.Attrs.Pure = first == 0 && (e.attributes.has("pure") || e.attributes.has("const"))
	for _, v := range e.attributes {
		// A promise that cannot be read is not made.
		l.attempt(e.at, func() { l.promise(&s, v, first) })
	}
	return s
}

// promise adds an attribute that names parameters to s, whose first declared
// parameter has the index first.
func (l *lowerer) promise(s *ir.Signature, v *cc.AttributeValue, first int) {
	args := arguments(v.ArgumentExpressionList)
	indexes := func(args []cc.ExpressionNode) (list []int) {
		for _, e := range args {
			i := first + int(l.integer(e)) - 1
			if i < first || i >= len(s.Params) {
				panic(l.unsupported(e, "an attribute of an undeclared parameter"))
			}
			list = append(list, i)
		}
		return list
	}
	switch a := &s.Attrs; string(bare(&v.Token)) {
	case "nonnull":
		named := indexes(args)
		for i, p := range s.Params {
			if p.Type.Kind == ir.Pointer && i >= first && (named == nil || slices.Contains(named, i)) && !slices.Contains(a.NonNull, i) {
				a.NonNull = append(a.NonNull, i)
			}
		}
	case "alloc_size":
		a.AllocSize = indexes(args)
	case "access":
		mode, named := word(args[0]), append(indexes(args[1:]), -1)
		access := ir.AccessAttribute{
			Pointer: named[0], Count: named[1],
			Read: mode == "read_only" || mode == "read_write", Write: mode == "write_only" || mode == "read_write",
		}
		if mode != "none" && !slices.Contains(a.Access, access) {
			a.Access = append(a.Access, access)
		}
	}
}
