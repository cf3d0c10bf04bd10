package lower

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

// attributes are left as syntax until one is asked for.
type attributes []syntax.Attribute

// with returns a and more. It never changes either.
func (a attributes) with(more attributes) attributes {
	if len(a) == 0 {
		return more
	}
	return append(slices.Clip(a), more...)
}

func (a attributes) find(name string) *syntax.Attribute {
	for i := range a {
		if a[i].Name == name {
			return &a[i]
		}
	}
	return nil
}

func (a attributes) has(name string) bool { return a.find(name) != nil }

// argument returns the first argument of the attribute with that name, or nil.
func (a attributes) argument(name string) syntax.Expr {
	if found := a.find(name); found != nil && found.Args != nil {
		return found.Args[0]
	}
	return nil
}

// text returns the first argument of the attribute with that name, if that is a string.
func (a attributes) text(name string) string {
	if s, ok := a.argument(name).(*syntax.String); ok {
		return strings.Join(s.Bodies, "")
	}
	return ""
}

// word returns an argument that is a bare name, such as read_only.
func word(e syntax.Expr) string {
	if name, ok := e.(*syntax.Name); ok {
		return strings.Trim(name.Text, "_")
	}
	return ""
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
func (l *lowerer) promise(s *ir.Signature, v syntax.Attribute, first int) {
	args := v.Args
	indexes := func(args []syntax.Expr) (list []int) {
		for _, e := range args {
			i := first + int(l.integer(e)) - 1
			if i < first || i >= len(s.Params) {
				panic(l.unsupported(e, "an attribute of an undeclared parameter"))
			}
			list = append(list, i)
		}
		return list
	}
	switch a := &s.Attrs; v.Name {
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
